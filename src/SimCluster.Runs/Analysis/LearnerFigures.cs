namespace SimCluster.Runs;

/// <summary>A named number of summary.json. It is NaN where the run has none.</summary>
internal sealed record Metric(string Name, double Value);

/// <summary>How one learner did over the product-locations of a <see cref="Scoreboard"/>.</summary>
internal sealed class LearnerFigures
{
    private static readonly Interval Unknown = new(double.NaN, double.NaN, double.NaN);
    private static readonly int[] RegretPercents = [50, 90, 99], AllPercents = [.. Enumerable.Range(0, 101)];

    private readonly Func<LearnerCurve>? _readCurve;
    private readonly double[] _regrets;
    private readonly int _fleetSize;
    private readonly Scoring _scoring;

    /// <summary>A sweep's cells together have no curve. They are no sample of anything, so they get no intervals either.</summary>
    public LearnerFigures(RunPlan plan, int index, FleetResults fleet, Range places, GroupTally[] groups, Func<LearnerCurve>? readCurve)
    {
        (Index, Name, _readCurve, _scoring) = (index, plan.LearnerNames[index], readCurve, plan.Scoring);
        Sums = Tally.Sum(groups.Select(group => group.Learners[index]));
        LearnerCurve? curve = Curve;
        Scoring scoring = plan.Scoring;
        int count = places.End.Value - places.Start.Value;
        _fleetSize = count / plan.Repeats;
        (Regret, FinalGap, RealisedCost) = (Mean(Figure.Regret), Mean(Figure.Gap), Mean(Figure.RealisedCost));
        Ranked = scoring.Ranked switch { Figure.Regret => Regret, Figure.Gap => FinalGap, _ => RealisedCost };
        Slope = scoring.Exact == Figure.Regret ? curve?.Slope ?? double.NaN : double.NaN;
        EffectiveSampleSize = Quantiles.Median(fleet.EffectiveSampleSize[index], places);
        Percentiles = count == fleet.Count ? Quantiles.At(fleet.Of(scoring.Exact)[index], places, AllPercents) : [];
        _regrets = double.IsNaN(Regret.Mean) ? Array.ConvertAll(RegretPercents, _ => double.NaN)
            : Percentiles.Length > 0 && scoring.Exact == Figure.Regret ? Array.ConvertAll(RegretPercents, percent => Percentiles[percent])
            : Quantiles.At(fleet.Regret[index], places, RegretPercents);

        Interval Mean(Figure figure)
        {
            Interval mean = !scoring.MayHave(figure) ? Unknown
                : figure == scoring.Exact && curve is { Count: > 0 } ? curve[curve.Count - 1].Headline
                : fleet.Mean(places, part => fleet.Of(figure)[index][part]).Interval;
            return curve is null ? Unknown with { Mean = mean.Mean } : mean;
        }
    }

    public int Index { get; }

    public string Name { get; }

    public Tally Sums { get; }

    public LearnerCurve? Curve => _readCurve?.Invoke();

    /// <summary>It is NaN where the run's scoring has no such figure, as are the others.</summary>
    public Interval Regret { get; }

    public Interval FinalGap { get; }

    public Interval RealisedCost { get; }

    /// <summary>The one of those three that ranks learners in this kind of run.</summary>
    public Interval Ranked { get; }

    public double Slope { get; }

    /// <summary>The median.</summary>
    public double EffectiveSampleSize { get; }

    /// <summary>These are of the exact figure. Only the scoreboard of the whole run has them.</summary>
    public double[] Percentiles { get; }

    public IReadOnlyList<Metric> Metrics => [.. LearnerMetrics.All.Select(metric => new Metric(metric.Name, this[metric.Name]))];

    /// <summary>One of <see cref="LearnerMetrics"/>. The tally gives all but the quantiles, and the means that have an interval.</summary>
    public double this[string metric] => metric switch
    {
        "mean_regret" => Regret.Mean,
        "regret_ci_low" => Regret.Low,
        "regret_ci_high" => Regret.High,
        "total_regret" => Regret.Mean * _fleetSize,
        "median_regret" => _regrets[0],
        "p90_regret" => _regrets[1],
        "p99_regret" => _regrets[2],
        "regret_slope" => Slope,
        "mean_final_gap" => FinalGap.Mean,
        "final_gap_ci_low" => FinalGap.Low,
        "final_gap_ci_high" => FinalGap.High,
        "mean_realised_cost" => RealisedCost.Mean,
        "realised_cost_ci_low" => RealisedCost.Low,
        "realised_cost_ci_high" => RealisedCost.High,
        "median_effective_sample_size" => EffectiveSampleSize,
        _ => _scoring.ValueOf(LearnerMetrics.Named(metric), Sums),
    };
}
