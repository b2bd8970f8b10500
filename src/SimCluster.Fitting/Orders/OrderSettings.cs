namespace SimCluster.Fitting;

/// <summary>The real shelf that a fit is for. Its terms apply to each series that gets none from a cost file.</summary>
internal sealed record OrderSettings(SeriesSupply Terms)
{
    /// <summary>Counted from 0, or null for all.</summary>
    public int[]? OrderPeriods { get; init; }

    public bool SellsNewestFirst { get; init; }

    /// <summary>Without it there are levels, but no orders.</summary>
    public PositionFile? Position { get; init; }

    public int BacktestEpisodes { get; init; }

    /// <summary>The rule that a backtest compares with.</summary>
    public LearnerSettings Incumbent { get; init; } = new("moving-average");

    public static bool CanOrder(LearnerKind kind) =>
        kind.Make(
            new LearnerSettings(kind.Name), new LearningTask(InventoryCosts.Constant(1, 1, 1), 1, 1) { IsOffline = true }) is IHoldsModel;

    public SeriesSupply TermsOf(SalesSeries series) => (series.Supply ?? SeriesSupply.None).Or(Terms);

    /// <summary>Refuses terms that do not suit a file's periods or its series' own terms.</summary>
    public void Check(SalesTable table)
    {
        if (OrderPeriods?.Max() >= table.PeriodsPerEpisode)
        {
            throw new BadInputException(
                "--order-periods",
                $"Give periods from 1 to {table.PeriodsPerEpisode}, or set --periods. Period 1 is the file's first date.");
        }

        if (table.Series.FirstOrDefault(series => TermsOf(series) is { ShelfLife: not null, WasteCost: null }) is { } perishable)
        {
            throw new BadInputException(
                "--waste-cost", $"{perishable.Name} has a shelf life, so its orders depend on what a unit that expires costs you. "
                + "Give that here or in the cost file's column waste. It is usually what you paid for the unit, and it may be 0.");
        }
    }

    /// <summary>The most periods that any order has to last for.</summary>
    public int LongestCover(SalesTable table)
    {
        var terms =
            new SupplyTerms { LeadTime = (int)table.Series.Max(series => TermsOf(series).LeadTime ?? 0), OrderPeriods = OrderPeriods };
        return Enumerable.Range(0, table.PeriodsPerEpisode).Max(period => terms.PeriodsToCover(period, table.PeriodsPerEpisode));
    }

    public ShelfRules ShelfOf(SalesSeries series, InventoryCosts costs, StockGrid grid)
    {
        SeriesSupply terms = TermsOf(series);
        if ((terms.PackSize ?? 1) > terms.Capacity)
        {
            throw new BadInputException(
                "--pack-size",
                $"A pack of {terms.PackSize ?? 1} is more than the capacity of {terms.Capacity} for {series.Name}. Change one.");
        }

        return terms.On(costs.PerStep(grid.Step), grid, OrderPeriods, SellsNewestFirst);
    }
}
