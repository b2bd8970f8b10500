using MathNet.Numerics.Distributions;

namespace SimCluster.Fitting;

/// <summary>One series' backtest.</summary>
/// <param name="Series">Whose it is.</param>
/// <param name="Fitted">What the fitted algorithm's orders came to.</param>
/// <param name="CostByBlock">Their cost in each stretch of the scored episodes.</param>
/// <param name="Intervals">How many of its 80% intervals could be checked, and how many held.</param>
/// <param name="EstimatedDemand">The part of the scored demand that no record shows.</param>
internal sealed record SeriesOutcome(
    SalesSeries Series, Tally Fitted, double[] CostByBlock, (int All, int Held) Intervals, double EstimatedDemand)
{
    /// <summary>What the rival's orders came to.</summary>
    public Tally Incumbent { get; private init; }

    public double[] SavingByBlock { get; private init; } = [];

    /// <summary>Those that were scored.</summary>
    public int Records => (int)Fitted.Periods;

    public double Saving => Incumbent.Cost - Fitted.Cost;

    /// <summary>Less than half a cent is no difference.</summary>
    public bool IsWorse => Saving <= -0.005;

    public SeriesOutcome Against(TestedShelf rival) =>
        this with { Incumbent = rival.Tally, SavingByBlock = [.. rival.CostByBlock.Zip(CostByBlock, (theirs, ours) => theirs - ours)] };
}

/// <summary>The fitted algorithm's orders against the rival's, over all series.</summary>
internal sealed record Backtest(BacktestSpan Span, Rival Rival, SeriesOutcome[] BySeries)
{
    /// <summary>
    /// With fewer groups than this, an interval is too wide to mean much, so the other way of grouping is used if it has more.
    /// </summary>
    private const int EnoughGroups = 4;

    public Tally Fitted { get; } = Tally.Sum(BySeries.Select(series => series.Fitted));

    public Tally Incumbent { get; } = Tally.Sum(BySeries.Select(series => series.Incumbent));

    public long Records => BySeries.Sum(series => (long)series.Records);

    /// <summary>The part of the tested demand that no record shows, because the shelf had sold out.</summary>
    public double EstimatedDemand => BySeries.Sum(series => series.EstimatedDemand);

    public double Saving => Incumbent.Cost - Fitted.Cost;

    /// <summary>The saving's 95% interval. No rule can save more than the rival's whole cost.</summary>
    public (double Low, double High) SavingInterval => (Saving - Margin, Math.Min(Saving + Margin, Incumbent.Cost));

    /// <summary>How long the scored episodes last, or null if the sales have no dates.</summary>
    public double? Years { get; init; }

    /// <summary>What its stock costs less than the rival's, if it is set to the rival's fill rate. It is NaN if it cannot be.</summary>
    public double SavingAtEqualFill { get; init; }

    /// <summary>False for a user's own learner, which gives none.</summary>
    public bool HasIntervals { get; init; } = true;

    /// <summary>The share of the 80% intervals that held the demand.</summary>
    public double IntervalCoverage =>
        BySeries.Sum(series => (double)series.Intervals.Held) / BySeries.Sum(series => (double)series.Intervals.All);

    /// <summary>
    /// Half the width of the saving's 95% interval, or NaN if there is too little to tell. Other products and other weeks would both give
    /// another saving, so it is worked out over products and over stretches of time, and the wider is taken.
    /// </summary>
    public double Margin
    {
        get
        {
            double share = Incumbent.Cost > 0 ? Saving / Incumbent.Cost : 0;
            double[][] groupings =
            [
                [.. BySeries.Where(series => series.Records > 0).GroupBy(series => series.Series.Product)
                    .Select(product => product.Sum(series => ((1 - share) * series.Incumbent.Cost) - series.Fitted.Cost))],
                [.. Enumerable.Range(0, Span.Blocks)
                    .Select(block => BySeries.Sum(series => series.SavingByBlock[block]) - (Saving / Span.Blocks))],
            ];
            int fewest = Math.Clamp(groupings.Max(deviations => deviations.Length), 2, EnoughGroups);
            return groupings.Where(deviations => deviations.Length >= fewest).Select(MarginOfTotal).DefaultIfEmpty(double.NaN).Max();
        }
    }

    private static double MarginOfTotal(double[] deviations) => StudentT.InvCDF(0, 1, deviations.Length - 1, 0.975)
        * Math.Sqrt(deviations.Sum(deviation => deviation * deviation) * deviations.Length / (deviations.Length - 1));
}
