namespace SimCluster.Runs;

/// <summary>One learner's tally at the end of a tick, with the spread of its gaps and its worst product-locations.</summary>
internal sealed class StandingTally(Tally sums, long episodesPlayed, LogHistogram gaps, List<WorstStanding> worst)
{
    private const int WorstKept = 10;

    private readonly LogHistogram _gaps = gaps;
    private readonly List<WorstStanding> _worst = worst;
    private Tally _sums = sums;
    private long _episodesPlayed = episodesPlayed;

    public StandingTally()
        : this(default, 0, new LogHistogram(), [])
    {
    }

    public Tally Sums => _sums;

    /// <inheritdoc cref="Tally.Of"/>
    public void Add(in Score score, int episodes, double step)
    {
        _sums.Add(score, step);
        _gaps.Add(score.Gap);
        _episodesPlayed += episodes;
    }

    public void Add(in WarehouseShare share) => _sums.Add(share);

    /// <summary>Keeps a product-location if it is among the worst. Of equals, the earliest are kept.</summary>
    public void Rank(string product, string location, int cell, double loss)
    {
        if (loss > (_worst.Count < WorstKept ? 0 : _worst[^1].Loss))
        {
            _worst.Insert(_worst.FindLastIndex(worse => worse.Loss >= loss) + 1, new WorstStanding(product, location, cell, loss));
            _worst.RemoveRange(Math.Min(_worst.Count, WorstKept), Math.Max(_worst.Count - WorstKept, 0));
        }
    }

    public void Add(StandingTally other)
    {
        other._worst.ForEach(one => Rank(one.Product, one.Location, one.Cell, one.Loss));
        _sums.Add(other._sums);
        _gaps.Add(other._gaps);
        _episodesPlayed += other._episodesPlayed;
    }

    public LearnerStanding ToStanding(string name) => new(name)
    {
        Metrics = LearnerMetrics.All.Where(metric => metric.Is(MetricTraits.Live)).ToDictionary(one => one.Name, one => one.Of!(_sums)),
        EpisodesPlayed = _episodesPlayed,
        GapQuantiles = [.. LearnerStanding.QuantileShares.Select(_gaps.Quantile)],
        Worst = [.. _worst],
    };

    public GroupStanding ToStanding(string group, string learner)
    {
        LearnerStanding all = ToStanding(learner);
        return new GroupStanding(group, learner, _gaps.Count, all.MeanRegret, all.MeanGap, all.MeanRealisedCost, all.FillRate)
        {
            MeanStock = all.Of("mean_stock"),
            WasteShare = all.Of("waste_share"),
            WarehouseCost = all.Of("mean_warehouse_cost"),
            WarehouseStock = all.Of("mean_warehouse_stock"),
            WarehouseFillRate = all.Of("warehouse_fill_rate"),
        };
    }

    public void Save(BinaryWriter writer)
    {
        _gaps.Save(writer);
        _sums.Save(writer);
        writer.Write(_episodesPlayed);
        writer.Write7BitEncodedInt(_worst.Count);
        foreach (WorstStanding one in _worst)
        {
            writer.Write(one.Product);
            writer.Write(one.Location);
            writer.Write(one.Cell);
            writer.Write(one.Loss);
        }
    }

    public static StandingTally Load(BinaryReader reader)
    {
        if (StoredBytes.FormatOf(reader) < 3)
        {
            return OldTallies.ReadStanding(reader);
        }

        var loaded = new LogHistogram();
        loaded.Load(reader);
        return new StandingTally(Tally.Load(reader), reader.ReadInt64(), loaded, LoadWorst(reader));
    }

    public static List<WorstStanding> LoadWorst(BinaryReader reader) =>
    [
        .. Enumerable.Range(0, reader.Read7BitEncodedInt())
            .Select(_ => new WorstStanding(reader.ReadString(), reader.ReadString(), reader.ReadInt32(), reader.ReadDouble())),
    ];
}
