namespace SimCluster.Runs;

/// <summary>The sums behind one learner's <see cref="LearnerStanding"/>.</summary>
internal sealed class StandingTally
{
    private const int WorstKept = 10;

    private readonly LogHistogram _gaps = new();
    private readonly List<WorstStanding> _worst = [];
    private Sums _sums;
    private RetailTally _retail;

    /// <summary>Demand is counted in steps of <paramref name="step"/> units, which differs between recorded series.</summary>
    public void Add(in Score score, int episodesPlayed, double step)
    {
        _gaps.Add(score.Gap);
        _retail.Add(score, step);
        _sums.EpisodesPlayed += episodesPlayed;
        _sums.Regret += score.Regret;
        _sums.AtOptimum += score.AtOptimum;
        _sums.RealisedCost += score.RealisedCost;
        _sums.StockOuts += score.StockOuts;
        _sums.Periods += score.Periods;
        _sums.Demand += score.Demand * step;
        _sums.Sales += score.Sales * step;
    }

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
        other._worst.ForEach(worst => Rank(worst.Product, worst.Location, worst.Cell, worst.Loss));
        _gaps.Add(other._gaps);
        _retail.Add(other._retail);
        _sums.EpisodesPlayed += other._sums.EpisodesPlayed;
        _sums.Regret += other._sums.Regret;
        _sums.AtOptimum += other._sums.AtOptimum;
        _sums.RealisedCost += other._sums.RealisedCost;
        _sums.StockOuts += other._sums.StockOuts;
        _sums.Periods += other._sums.Periods;
        _sums.Demand += other._sums.Demand;
        _sums.Sales += other._sums.Sales;
    }

    public LearnerStanding ToStanding(string name) => new(name)
    {
        EpisodesPlayed = _sums.EpisodesPlayed,
        TotalRegret = _sums.Regret,
        MeanRegret = _sums.Regret / _gaps.Count,
        MeanGap = _gaps.Sum / _gaps.Count,
        GapQuantiles = [.. LearnerStanding.QuantileShares.Select(_gaps.Quantile)],
        ShareAtOptimum = _sums.AtOptimum / _gaps.Count,
        MeanRealisedCost = _sums.RealisedCost / _gaps.Count,
        StockOutRate = _sums.Periods > 0 ? _sums.StockOuts / _sums.Periods : 0,
        FillRate = _sums.Demand > 0 ? _sums.Sales / _sums.Demand : 1,
        Worst = [.. _worst],
        Retail = RetailTally.Figures.ToDictionary(figure => figure.Field, figure => figure.Of(_retail)),
    };

    public GroupStanding ToStanding(string group, string learner)
    {
        LearnerStanding all = ToStanding(learner);
        return new GroupStanding(group, learner, _gaps.Count, all.MeanRegret, all.MeanGap, all.MeanRealisedCost, all.FillRate);
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([_sums]);
        _gaps.Save(writer);
        writer.Write7BitEncodedInt(_worst.Count);
        foreach (WorstStanding worst in _worst)
        {
            writer.Write(worst.Product);
            writer.Write(worst.Location);
            writer.Write(worst.Cell);
            writer.Write(worst.Loss);
        }

        writer.WriteValues([_retail]);
    }

    public static StandingTally Load(BinaryReader reader)
    {
        var tally = new StandingTally();
        reader.ReadValues(new Span<Sums>(ref tally._sums));
        tally._gaps.Load(reader);
        if (StoredBytes.FormatOf(reader) < 2)
        {
            tally._retail = new RetailTally { Ledger = Ledger.Unknown(), ProductLocations = double.NaN, MeanStock = double.NaN };
            return tally;
        }

        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            tally._worst.Add(new WorstStanding(reader.ReadString(), reader.ReadString(), reader.ReadInt32(), reader.ReadDouble()));
        }

        reader.ReadValues(new Span<RetailTally>(ref tally._retail));
        return tally;
    }

    /// <summary>Checkpoints store these fields in this order.</summary>
    internal struct Sums
    {
        public long EpisodesPlayed;
        public double Regret, AtOptimum, RealisedCost, StockOuts, Periods, Demand, Sales;
    }
}
