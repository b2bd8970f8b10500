using MathNet.Numerics.Distributions;

namespace SimCluster.Fitting;

/// <summary>The fitted algorithm's orders against the incumbent's, over all series.</summary>
internal sealed record Backtest(BacktestSpan Span, SeriesOutcome[] BySeries)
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
