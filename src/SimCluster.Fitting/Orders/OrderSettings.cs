namespace SimCluster.Fitting;

/// <summary>The real shelf that a fit is for. Its terms apply to each series that gets none from a cost file.</summary>
internal sealed record OrderSettings(SeriesSupply Terms)
{
    /// <summary>Counted from 0, or null for all.</summary>
    public int[]? OrderPeriods { get; init; }

    /// <summary>The same as weekdays, which stay put when an export starts on another date.</summary>
    public Weekdays? OrderDays { get; init; }

    public bool SellsNewestFirst { get; init; }

    /// <summary>Without it there are levels, but no orders.</summary>
    public PositionFile? Position { get; init; }

    /// <summary>The location that supplies all the others, if there is one.</summary>
    public string? Warehouse { get; init; }

    /// <summary>Gives a product's, once the files have been read.</summary>
    public Func<string, WarehouseSetup?>? WarehouseOf { get; init; }

    /// <summary>Set if the user's own program places the orders. The algorithm then only forecasts.</summary>
    public IOwnLearner? OwnLearner { get; init; }

    public int BacktestEpisodes { get; init; }

    /// <summary>
    /// Reads the user's own levels for episodes of so many periods. Without them, a backtest's rival is a moving average.
    /// </summary>
    public Func<int, LevelsFile>? Current { get; init; }

    /// <summary>The moving average's episodes, if the user has fixed them. The same goes for its safety stock.</summary>
    public int? Window { get; init; }

    public double? Safety { get; init; }

    public static bool CanOrder(LearnerKind kind) =>
        kind.Make(
            new LearnerSettings(kind.Name), new LearningTask(InventoryCosts.Constant(1, 1, 1), 1, 1) { IsOffline = true }) is IHoldsModel;

    public SeriesSupply TermsOf(SalesSeries series) => series.TermsAmong(Terms);

    /// <summary>The same for a file that has been read, once it is checked against the file's periods.</summary>
    public OrderSettings For(SalesTable table)
    {
        int[]? periods = OrderDays is { } days && table.Dates.Weekless is null ? table.Dates.PeriodsOn(days) : OrderPeriods;
        string? mistake = OrderDays is not null && table.Dates.Weekless is { } why ? $"Give numbers of periods, since {why}."
            : periods is [] ? "There are never sales on those weekdays. Name others."
            : periods?.Max() >= table.PeriodsPerEpisode
            ? $"Give weekdays, or periods from 1 to {table.PeriodsPerEpisode}. Period 1 is the file's first date."
            : null;
        return mistake is null ? this with { OrderPeriods = periods } : throw new BadInputException("--order-periods", mistake);
    }

    /// <summary>What is wrong with a series' terms, where its own meet those that are given for all.</summary>
    public Mistake? FaultOf(SalesSeries series) => TermsOf(series) switch
    {
        { ShelfLife: not null, WasteCost: null } => new Mistake(
            "--waste-cost", null, $"{series.Name} has a shelf life, so its orders depend on what a unit that expires costs you. "
            + "Give that here, or in the cost file's column waste or unit_cost. It is usually what you paid, and it may be 0."),
        var terms when Math.Max(terms.PackSize ?? 1, terms.MinOrder ?? 0) is var least && least > terms.Capacity => new Mistake(
            "--supply-capacity", null,
            $"A pack or least order of {least} is more than the capacity of {terms.Capacity} for {series.Name}. Change one."),
        _ => null,
    };

    /// <summary>The most periods that any order usually has to last for.</summary>
    public int LongestCover(SalesTable table) => table.Series.Select(TermsOf).Max(terms => (int)(terms.LeadTime ?? 0)
        + (terms.OrderPeriodsAmong(table.PeriodsPerEpisode, OrderPeriods) is [var first, ..] days
            ? days.Zip([.. days[1..], first + table.PeriodsPerEpisode], (day, next) => next - day).Max()
            : 1));

    public ShelfRules ShelfOf(SalesSeries series, InventoryCosts costs, StockGrid grid)
    {
        ShelfRules rules =
            (series.Fault is null ? TermsOf(series) : SeriesSupply.None).On(costs.PerStep(grid.Step), grid, OrderPeriods, SellsNewestFirst);
        return WarehouseOf?.Invoke(series.Product) is { } warehouse ? rules.Behind(warehouse, grid.Step) : rules;
    }
}
