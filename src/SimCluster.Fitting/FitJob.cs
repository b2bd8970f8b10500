namespace SimCluster.Fitting;

/// <summary>
/// What the parts of a fit have in common: the records to learn from, the settings, and the way to make a pool's players.
/// </summary>
internal sealed record FitJob(SalesTable Table, FitSettings Settings, CancellationToken Cancellation)
{
    /// <summary>Its players order as if a lost sale cost so many times as much.</summary>
    public double LostSaleWeight { get; init; } = 1;

    public bool Forecasts => Settings.Kind.Has(LearnerTraits.Forecasts);

    /// <summary>A test must not know the year of the records that it is scored on, so it knows only those before a step.</summary>
    public FleetCalendar CalendarKnowing(int steps) =>
        new(Table, Forecasts ? steps : null, Cancellation, Math.Max(Settings.Horizon, Settings.Orders?.LongestCover(Table) ?? 0));

    /// <summary>The fitted algorithm's players for some series, once they have read the records before a step.</summary>
    public LearningPool PoolAt(int step, int[] members, SeriesEstimate[] estimates, FleetCalendar calendar)
    {
        var named = new NamedLearner(Settings.Learner.Algorithm, Settings.Learner, Settings.Kind);
        return new LearningPool([.. members.Zip(estimates, Player)], Settings.Periods, Cancellation).ReadUpTo(step);

        SeriesPlayer Player(int index, SeriesEstimate estimate)
        {
            (SalesSeries series, StockGrid grid) = (Table.Series[index], estimate.GridOf(Settings.Kind));
            ShelfRules rules = Settings.Orders?.ShelfOf(series, estimate.Costs, grid) ?? estimate.Costs.PaperShelf;
            ShelfRules? planned = LostSaleWeight == 1 ? null : Settings.Orders!.ShelfOf(
                series, new(estimate.Costs.Holding, [.. estimate.Costs.LostSale.ToArray().Select(cost => LostSaleWeight * cost)]), grid);
            return new SeriesPlayer(series, grid, rules, named, calendar.For(index), step, planned);
        }
    }
}
