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

    /// <summary>The most periods that any order has to last for.</summary>
    public int LongestCover(SalesTable table)
    {
        var terms =
            new SupplyTerms { LeadTime = (int)table.Series.Max(series => TermsOf(series).LeadTime ?? 0), OrderPeriods = OrderPeriods };
        return Enumerable.Range(0, table.PeriodsPerEpisode).Max(period => terms.PeriodsToCover(period, table.PeriodsPerEpisode));
    }

    /// <summary>A series' shelf. Its true demand is unknown and is never asked for, so the setup holds none.</summary>
    public SupplySetup ShelfOf(SalesSeries series, InventoryCosts costs, StockGrid grid)
    {
        SeriesSupply terms = TermsOf(series);
        if ((terms.PackSize ?? 1) > terms.Capacity)
        {
            throw new BadInputException(
                "--pack-size",
                $"A pack of {terms.PackSize ?? 1} is more than the capacity of {terms.Capacity} for {series.Name}. Change one.");
        }

        var none = DemandModel.FromWeights([.. Enumerable.Repeat<double[]>([1, 0], costs.Periods)]);
        return terms.On(new InventoryProblem(none, costs.PerStep(grid.Step)), grid, OrderPeriods, SellsNewestFirst, isSolved: false);
    }
}
