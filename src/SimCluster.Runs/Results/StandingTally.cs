namespace SimCluster.Runs;

/// <summary>The sums behind one learner's <see cref="LearnerStanding"/>.</summary>
internal sealed class StandingTally
{
    private readonly LogHistogram _gaps = new();
    private Sums _sums;

    /// <summary>Demand is counted in steps of <paramref name="step"/> units, which differs between recorded series.</summary>
    public void Add(in Score score, int episodesPlayed, double step)
    {
        _gaps.Add(score.Gap);
        _sums.EpisodesPlayed += episodesPlayed;
        _sums.Regret += score.Regret;
        _sums.AtOptimum += score.Gap == 0 ? 1 : 0;
        _sums.RealisedCost += score.RealisedCost;
        _sums.StockOuts += score.StockOuts;
        _sums.Periods += score.Periods;
        _sums.Demand += score.Demand * step;
        _sums.Sales += score.Sales * step;
    }

    public void Add(StandingTally other)
    {
        _gaps.Add(other._gaps);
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
    };

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([_sums]);
        _gaps.Save(writer);
    }

    public static StandingTally Load(BinaryReader reader)
    {
        var tally = new StandingTally();
        reader.ReadValues(new Span<Sums>(ref tally._sums));
        tally._gaps.Load(reader);
        return tally;
    }

    /// <summary>Checkpoints store these fields in this order.</summary>
    internal struct Sums
    {
        public long EpisodesPlayed;
        public double Regret, AtOptimum, RealisedCost, StockOuts, Periods, Demand, Sales;
    }
}
