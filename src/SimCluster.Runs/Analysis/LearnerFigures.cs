namespace SimCluster.Runs;

/// <summary>A named number of summary.json. It is NaN where the run has none.</summary>
internal sealed record Metric(string Name, double Value);

/// <summary>How one learner did over the product-locations of a <see cref="Scoreboard"/>.</summary>
internal sealed class LearnerFigures
{
    private static readonly Interval Unknown = new(double.NaN, double.NaN, double.NaN);

    /// <summary>A sweep's cells together have no curve. They are no sample of anything, so they get no intervals either.</summary>
    public LearnerFigures(RunPlan plan, int index, FleetTally tally, Range places, LearnerTally sums, LearnerCurve? curve)
    {
        (Index, Name, Sums, Curve) = (index, plan.LearnerNames[index], sums, curve);
        Scoring scoring = plan.Scoring;
        ReadOnlySpan<double> gaps = tally.Gap[index].AsSpan(places);
        (Regret, FinalGap, RealisedCost) = (Mean(Figure.Regret), Mean(Figure.Gap), Mean(Figure.RealisedCost));
        Ranked = scoring.Ranked switch { Figure.Regret => Regret, Figure.Gap => FinalGap, _ => RealisedCost };
        Slope = scoring.Keep(Figure.Regret, curve?.Slope ?? double.NaN);

        double largestGap = 0, atOptimum = 0;
        foreach (double gap in gaps)
        {
            largestGap = Math.Max(largestGap, gap);
            atOptimum += gap == 0 ? 1 : 0;
        }

        ShareAtOptimum = atOptimum / gaps.Length;
        FillRate = scoring.Keep(Figure.Shelf, LearnerTally.FillRate(sums.Sales, sums.Demand));
        StockOutRate = scoring.Keep(Figure.Shelf, sums.StockOuts / sums.Periods);
        EpisodesAtMaxStock = scoring.Keep(Figure.Shelf, sums.EpisodesAtMaxStock / gaps.Length);
        ShareAtMaxStock = scoring.Keep(Figure.Shelf, sums.EpisodesAtMaxStock / sums.Episodes);
        EffectiveSampleSize = new Quantiles(tally.EffectiveSampleSize[index].AsSpan(places)).AtPercent(50);
        var regrets = new Quantiles(scoring.Has(Figure.Regret) ? tally.Regret[index].AsSpan(places) : []);
        if (gaps.Length == tally.Count)
        {
            Percentiles = (scoring.Exact == Figure.Regret ? regrets : new Quantiles(gaps)).Percentiles();
        }

        Metrics =
        [
            new("mean_regret", Regret.Mean),
            new("regret_ci_low", Regret.Low),
            new("regret_ci_high", Regret.High),
            new("total_regret", Regret.Mean * gaps.Length),
            new("median_regret", regrets.AtPercent(50)),
            new("p90_regret", regrets.AtPercent(90)),
            new("p99_regret", regrets.AtPercent(99)),
            new("max_regret", regrets.AtPercent(100)),
            new("regret_slope", Slope),
            new("mean_final_gap", FinalGap.Mean),
            new("final_gap_ci_low", FinalGap.Low),
            new("final_gap_ci_high", FinalGap.High),
            new("max_final_gap", largestGap),
            new("share_at_optimum", ShareAtOptimum),
            new("mean_realised_cost", RealisedCost.Mean),
            new("realised_cost_ci_low", RealisedCost.Low),
            new("realised_cost_ci_high", RealisedCost.High),
            new("fill_rate", FillRate),
            new("stock_out_rate", StockOutRate),
            new("mean_episodes_at_max_stock", EpisodesAtMaxStock),
            new("share_at_max_stock", ShareAtMaxStock),
            new("median_effective_sample_size", EffectiveSampleSize),
        ];

        Interval Mean(Figure figure)
        {
            Interval mean = !scoring.Has(figure) ? Unknown
                : figure == scoring.Exact && curve is { Count: > 0 } ? curve[curve.Count - 1].Headline
                : tally.Mean(tally.Of(figure)[index].AsSpan(places), places.Start.Value);
            return curve is null ? Unknown with { Mean = mean.Mean } : mean;
        }
    }

    public int Index { get; }

    public string Name { get; }

    public LearnerTally Sums { get; }

    public LearnerCurve? Curve { get; }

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

    /// <summary>The median.</summary>
    public double EffectiveSampleSize { get; }

    /// <summary>These are of the exact figure. Only the scoreboard of the whole run has them.</summary>
    public double[] Percentiles { get; } = [];

    public IReadOnlyList<Metric> Metrics { get; }
}
