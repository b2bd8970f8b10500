namespace SimCluster.Fitting;

/// <summary>One period's result, in the user's units.</summary>
/// <param name="Level">What to order up to.</param>
/// <param name="Low">The lowest level that the records allow, or NaN without stock counts.</param>
/// <param name="High">The highest level that they allow, or NaN without stock counts.</param>
/// <param name="MeanDemand">The forecast's. For other algorithms it is Kaplan-Meier's, which counts none above the highest stock.</param>
/// <param name="Records">The records with stock on the shelf that the period's estimate uses.</param>
/// <param name="Informing">Those with stock above the level, which show whether it would have been enough.</param>
/// <param name="Warnings">Reasons to doubt the level.</param>
internal readonly record struct PeriodFit(
    double Level, double Low, double High, double MeanDemand, int Records, int Informing, FitWarning Warnings);

/// <summary>The levels of one series, and how far its records support them.</summary>
internal sealed record SeriesFit(SalesSeries Series, PeriodFit[] Periods, double MaxStock, double GridStep)
{
    public FitWarning Warnings => Periods.Aggregate(FitWarning.None, (all, period) => all | period.Warnings);

    public bool HasRange => !double.IsNaN(Periods[0].Low);

    public double MeanDemand =>
        Periods.Where(period => period.Records > 0).Select(period => period.MeanDemand).DefaultIfEmpty(double.NaN).Average();

    /// <summary>The share of records that ended with an empty shelf.</summary>
    public double StockOutShare { get; init; }

    /// <summary>Estimated demand less sales, per episode, at the lost-sale cost. The true figure may be higher.</summary>
    public double LostSaleCost { get; init; }

    /// <inheritdoc cref="SeriesEstimate.EffectiveSampleSize"/>
    public double EffectiveSampleSize { get; init; }

    public Lessons Lessons { get; init; } = Lessons.None;

    /// <summary>One for each coming step, as far as the horizon or the report needs.</summary>
    public Kept<Outlook> Outlook { get; init; }

    /// <summary>The levels are for the episode after the file's last. A forecast gives its model too.</summary>
    public static SeriesFit Of(SalesSeries series, SeriesEstimate estimate, FitSettings settings, Policy policy, CdfTable? forecast = null)
    {
        int[] levels = [.. policy.Levels.ToArray().Select(estimate.Capped)];
        double[]? means = forecast is { } model ? [.. levels.Select((_, period) => Mean(model.Row(period), estimate))] : null;
        int firstStep = (series.StepCount + settings.Periods - 1) / settings.Periods * settings.Periods;
        bool hasRange = estimate.KnowsStock && settings.Orders is null;
        int[]? low = hasRange ? estimate.Solve(estimate.UpperBiased()) : null;
        int[]? high = hasRange ? estimate.Solve(estimate.LowerBiased()) : null;
        int[]? unbiased = settings.Kind.Has(LearnerTraits.Confidence) ? estimate.Solve(estimate.Unbiased()) : null;
        int[] stockedAbove = StockedAbove(series, estimate, settings.Periods);
        CdfTable sales = estimate.Model(estimate.Tally.SalesAsDemand);
        int top = estimate.Grid.Steps;
        var unrounded = estimate.GridDistortsMean ? UnroundedMeans.Of(series.Records.Load(), estimate.Tally.Rows) : null;
        double lostSaleCost = 0;
        var periods = new PeriodFit[levels.Length];
        for (int period = 0; period < periods.Length; period++)
        {
            ReadOnlySpan<int> above = stockedAbove.AsSpan(period % estimate.Tally.Rows * (top + 1));
            bool isIdle = series.IsIdle(firstStep + period);
            (int level, int records) = (isIdle ? 0 : levels[period], above[0]);
            int informing = above[Math.Min(level, top)];
            (double meanDemand, double meanSales) = unrounded?[period % unrounded.Length]
                ?? (Mean(estimate.Demand.Row(period), estimate), Mean(sales.Row(period), estimate));
            lostSaleCost += estimate.Costs.LostSale[period] * Math.Max(meanDemand - meanSales, 0);
            FitWarning warnings = isIdle ? FitWarning.None
                : records == 0 ? FitWarning.NoRecords
                : Doubts(estimate, period, level, informing)
                    | (unbiased?[period] > level && RadiusOutweighsData(estimate, period, level) ? FitWarning.SetByRadius : 0);

            // The margin takes demand to stand still. Where a forecast has seen it move, the range must reach that level too.
            int reach = forecast is null ? -1 : level;
            periods[period] = new PeriodFit(
                estimate.Grid.InUnits(level),
                low is null ? double.NaN : estimate.Grid.InUnits(reach < 0 ? low[period] : Math.Min(low[period], reach)),
                high is null ? double.NaN : high[period] == top ? estimate.MaxStock : estimate.Grid.InUnits(Math.Max(high[period], reach)),
                isIdle ? 0 : means?[period] ?? (records == 0 ? double.NaN : meanDemand), records, informing, warnings);
        }

        return new SeriesFit(series, periods, estimate.MaxStock, estimate.Grid.InUnits(1))
        {
            StockOutShare = (double)series.AllRecords().Count(record => record.SoldOut) / series.Records.Length,

            // Without stock-outs the two means differ by rounding alone.
            LostSaleCost = Math.Round(lostSaleCost, 9),
            EffectiveSampleSize = hasRange ? estimate.EffectiveSampleSize() : double.NaN,
        };
    }

    /// <summary>The same with levels for a real shelf, which have no range.</summary>
    public SeriesFit WithLevels(double[] levels) =>
        this with { Periods = [.. Periods.Zip(levels, (period, level) => period with { Level = level })] };

    /// <summary>For each row of the estimate and each level up to the top, the records with stock above it.</summary>
    public static int[] StockedAbove(SalesSeries series, SeriesEstimate estimate, int periods)
    {
        int width = estimate.Grid.Steps + 1;
        int[] counts = new int[estimate.Tally.Rows * width];
        foreach (SalesRecord record in series.Records.Load().Span)
        {
            if (estimate.OnGrid(record).Stock is > 0 and int stock)
            {
                counts[(record.Step % periods % estimate.Tally.Rows * width) + stock - 1]++;
            }
        }

        for (int index = counts.Length - 2; index >= 0; index--)
        {
            counts[index] += (index + 1) % width == 0 ? 0 : counts[index + 1];
        }

        return counts;
    }

    private static FitWarning Doubts(SeriesEstimate estimate, int period, int level, int informing)
    {
        bool isCapped = estimate.Capped(level + 1) == level && estimate.LargestSales > estimate.Cap;

        // If no record reached this level, the estimate ends here only because the records do. Demand may be higher.
        int estimated = estimate.KaplanMeierLevels[period];
        bool isAtRisk = estimate.Tally.Exact(period)[estimated..].ContainsAnyExcept(0)
            || estimate.Tally.SoldOut(period)[(estimated + 1)..].ContainsAnyExcept(0);
        return isCapped ? FitWarning.AtMaxStock
            : !isAtRisk || informing == 0 ? FitWarning.StockTooLow
            : informing < FitWarnings.FewRecords ? FitWarning.FewRecords
            : FitWarning.None;
    }

    /// <summary>Whether the safety margin, which the paper calls the radius, weighs more at this level than the records do.</summary>
    private static bool RadiusOutweighsData(SeriesEstimate estimate, int period, int level) =>
        estimate.Bound.MarginOutweighs(estimate.History.AtMost(period, level), estimate.History.Revealing(period, level));

    private static double Mean(ReadOnlySpan<double> cdf, SeriesEstimate estimate)
    {
        double steps = 0;
        foreach (double atMost in cdf)
        {
            steps += 1 - atMost;
        }

        return estimate.Grid.InUnits(Math.Round(steps, 9));
    }
}
