namespace SimCluster.Runs;

/// <summary>A named number of summary.json. It is NaN where the run has none.</summary>
internal sealed record Metric(string Name, double Value);

/// <summary>How one learner did over the product-locations of a <see cref="Scoreboard"/>.</summary>
internal sealed class LearnerFigures
{
    private static readonly Interval Unknown = new(double.NaN, double.NaN, double.NaN);
    private static readonly int[] RegretPercents = [50, 90, 99, 100], AllPercents = [.. Enumerable.Range(0, 101)];

    private readonly Func<LearnerCurve>? _readCurve;
    private readonly double[] _regrets;
    private readonly double _largestGap;
    private readonly int _fleetSize;
    private readonly Scoring _scoring;

    /// <summary>A sweep's cells together have no curve. They are no sample of anything, so they get no intervals either.</summary>
    public LearnerFigures(RunPlan plan, int index, FleetTally tally, Range places, GroupTally[] groups, Func<LearnerCurve>? readCurve)
    {
        var sums = LearnerTally.Sum(groups.Select(group => group.Learners[index]));
        (Index, Name, Sums, _readCurve) = (index, plan.LearnerNames[index], sums, readCurve);
        LearnerCurve? curve = Curve;
        Scoring scoring = plan.Scoring;
        int count = places.End.Value - places.Start.Value;
        _fleetSize = count / plan.Repeats;
        (Regret, FinalGap, RealisedCost) = (Mean(Figure.Regret), Mean(Figure.Gap), Mean(Figure.RealisedCost));
        Ranked = scoring.Ranked switch { Figure.Regret => Regret, Figure.Gap => FinalGap, _ => RealisedCost };
        Slope = scoring.Exact == Figure.Regret ? curve?.Slope ?? double.NaN : double.NaN;

        _largestGap = FleetColumn.Parts(places).Aggregate(0.0, (most, part) => Math.Max(most, tally.Gap[index][part].ToArray().Max()));
        bool hasLevels = !groups.Any(group => group.HasRealShelf);
        ShareAtOptimum = hasLevels ? (double)tally.Gap[index].Count(places, 0) / count : double.NaN;
        FillRate = scoring.Keep(Figure.Shelf, LearnerTally.FillRate(sums.Retail.Sales, sums.Retail.Demand));
        StockOutRate = scoring.Keep(Figure.Shelf, sums.StockOuts / sums.Retail.Periods);
        EpisodesAtMaxStock = hasLevels ? scoring.Keep(Figure.Shelf, sums.EpisodesAtMaxStock / count) : double.NaN;
        ShareAtMaxStock = hasLevels ? scoring.Keep(Figure.Shelf, sums.EpisodesAtMaxStock / sums.Episodes) : double.NaN;
        ServiceLevelAsked = scoring.Keep(Figure.Shelf, groups.Sum(group => group.ServiceLevels) / count);
        ShareTrapped = scoring.Keep(Figure.Shelf, sums.Trapped / count);
        _scoring = scoring;
        EffectiveSampleSize = Quantiles.Median(tally.EffectiveSampleSize[index], places);
        Percentiles = count == tally.Count ? Quantiles.At(tally.Of(scoring.Exact)[index], places, AllPercents) : [];
        _regrets = double.IsNaN(Regret.Mean) ? Array.ConvertAll(RegretPercents, _ => double.NaN)
            : Percentiles.Length > 0 && scoring.Exact == Figure.Regret ? Array.ConvertAll(RegretPercents, percent => Percentiles[percent])
            : Quantiles.At(tally.Regret[index], places, RegretPercents);

        Interval Mean(Figure figure)
        {
            Interval mean = !scoring.MayHave(figure) ? Unknown
                : figure == scoring.Exact && curve is { Count: > 0 } ? curve[curve.Count - 1].Headline
                : tally.Mean(places, part => tally.Of(figure)[index][part]).Interval;
            return curve is null ? Unknown with { Mean = mean.Mean } : mean;
        }
    }

    public int Index { get; }

    public string Name { get; }

    public LearnerTally Sums { get; }

    public LearnerCurve? Curve => _readCurve?.Invoke();

    /// <summary>It is NaN where the run's scoring has no such figure, as are the others.</summary>
    public Interval Regret { get; }

    public Interval FinalGap { get; }

    public Interval RealisedCost { get; }

    /// <summary>The one of those three that ranks learners in this kind of run.</summary>
    public Interval Ranked { get; }

    public double Slope { get; }

    public double ShareAtOptimum { get; }

    public double FillRate { get; }

    public double StockOutRate { get; }

    public double EpisodesAtMaxStock { get; }

    public double ShareAtMaxStock { get; }

    public double ServiceLevelAsked { get; }

    public double ShareTrapped { get; }

    /// <summary>The median.</summary>
    public double EffectiveSampleSize { get; }

    /// <summary>These are of the exact figure. Only the scoreboard of the whole run has them.</summary>
    public double[] Percentiles { get; }

    public IReadOnlyList<Metric> Metrics =>
    [
        new("mean_regret", Regret.Mean),
        new("regret_ci_low", Regret.Low),
        new("regret_ci_high", Regret.High),
        new("total_regret", Regret.Mean * _fleetSize),
        new("median_regret", _regrets[0]),
        new("p90_regret", _regrets[1]),
        new("p99_regret", _regrets[2]),
        new("max_regret", _regrets[3]),
        new("regret_slope", Slope),
        new("mean_final_gap", FinalGap.Mean),
        new("final_gap_ci_low", FinalGap.Low),
        new("final_gap_ci_high", FinalGap.High),
        new("max_final_gap", _largestGap),
        new("share_at_optimum", ShareAtOptimum),
        new("mean_realised_cost", RealisedCost.Mean),
        new("realised_cost_ci_low", RealisedCost.Low),
        new("realised_cost_ci_high", RealisedCost.High),
        new("fill_rate", FillRate),
        new("stock_out_rate", StockOutRate),
        new("mean_episodes_at_max_stock", EpisodesAtMaxStock),
        new("share_at_max_stock", ShareAtMaxStock),
        new("median_effective_sample_size", EffectiveSampleSize),
        .. RetailTally.Figures.Select(figure => new Metric(figure.Field, Retail(figure.Field))),
        new("service_level_asked", ServiceLevelAsked),
        new("share_trapped", ShareTrapped),
    ];

    /// <summary>A figure of <see cref="RetailTally"/>, by its name in summary.json.</summary>
    public double Retail(string name) => _scoring.Keep(Figure.Shelf, Sums.Retail[name]);
}
