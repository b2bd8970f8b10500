namespace SimCluster.Fitting;

/// <summary>The algorithms, fitted to the episodes before <paramref name="FirstStep"/> and scored from there on.</summary>
/// <param name="FirstStep">The first step held out.</param>
/// <param name="Algorithms">Those that every series allows, so that all are scored on the same records.</param>
/// <param name="BySeries">For each series, a score per algorithm. Empty for a series with nothing to learn from, or to score.</param>
internal sealed record Holdout(int FirstStep, IReadOnlyList<string> Algorithms, HoldoutScore[][] BySeries)
{
    /// <summary>Each algorithm's total, with the cheapest first. A cost that is a range counts as its middle.</summary>
    public IReadOnlyList<(string Algorithm, HoldoutScore Score)> Totals { get; } =
    [
        .. Algorithms
            .Select((name, index) =>
                (name, Score: BySeries.Aggregate(default(HoldoutScore), (sum, one) => sum + one.ElementAtOrDefault(index))))
            .OrderBy(total => total.Score.LowCost + total.Score.HighCost),
    ];
}

internal sealed record FitResult(
    SalesTable Table, FitSettings Settings, SeriesFit[] Series, Holdout? Holdout, IReadOnlyList<SalesNote> Notes)
{
    /// <summary>One for each series, if a position was given.</summary>
    public SeriesOrder[] Orders { get; init; } = [];

    /// <summary>One for each product, if there is a warehouse. The other orders are then its shipments.</summary>
    public SeriesOrder[] WarehouseOrders { get; init; } = [];

    public SupplierOrder[] BySupplier => field ??= SupplierOrder.Of([.. Orders, .. WarehouseOrders]);

    public Backtest? Backtest { get; init; }

    public int Episodes => Settings.EpisodesIn(Table);

    public long Records => Series.Sum(fit => (long)fit.Series.Records.Length);

    /// <summary>Each warning that some level has, with the number of levels and of series.</summary>
    public IReadOnlyList<(FitWarning Warning, long Levels, int Series)> Warnings { get; } =
    [
        .. FitWarnings.All
            .Select(warning => (
                warning,
                Levels: Series.Sum(fit => (long)fit.Periods.Count(period => (period.Warnings & warning) != 0)),
                Series.Count(fit => (fit.Warnings & warning) != 0)))
            .Where(count => count.Levels > 0),
    ];

    /// <summary>
    /// Series whose levels the records cannot settle come first. Within each group, those that lose most, then those that sell most.
    /// </summary>
    public IEnumerable<SeriesFit> ToLookAtFirst(int count) => Series
        .OrderByDescending(fit => (fit.Warnings & (FitWarning.StockTooLow | FitWarning.AtMaxStock)) != 0)
        .ThenByDescending(fit => fit.LostSaleCost)
        .ThenByDescending(fit => fit.MeanDemand)
        .Take(count);
}
