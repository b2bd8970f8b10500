namespace SimCluster.Fitting;

/// <summary>
/// What the parts of a fit have in common: the records to learn from, the settings, and the way to make a pool's players.
/// </summary>
internal sealed record FitJob(SalesTable Table, FitSettings Settings, CancellationToken Cancellation)
{
    public bool Forecasts => Settings.Kind.Has(LearnerTraits.Forecasts);

    /// <summary>A test must not know the year of the records that it is scored on, so it knows only those before a step.</summary>
    public FleetCalendar CalendarKnowing(int steps) => new(Table, Forecasts ? steps : null, Cancellation);

    /// <summary>The fitted algorithm's players for some series, once they have read the records before a step.</summary>
    public LearningPool PoolAt(int step, int[] members, SeriesEstimate[] estimates, FleetCalendar calendar) =>
        PoolAt(step, members, estimates, calendar, Settings.Learner);

    /// <summary>The same for any learner, on the fitted algorithm's grids.</summary>
    public LearningPool PoolAt(int step, int[] members, SeriesEstimate[] estimates, FleetCalendar calendar, LearnerSettings learner)
    {
        var named = new NamedLearner(learner.Algorithm, learner, Settings.Catalog[learner.Algorithm]);
        return new LearningPool([.. members.Zip(estimates, Player)], Settings.Periods, Cancellation).ReadUpTo(step);

        SeriesPlayer Player(int index, SeriesEstimate estimate)
        {
            (SalesSeries series, StockGrid grid) = (Table.Series[index], estimate.GridOf(Settings.Kind));
            ShelfRules rules = Settings.Orders?.ShelfOf(series, estimate.Costs, grid) ?? estimate.Costs.PaperShelf;
            return new SeriesPlayer(series, grid, rules, named, calendar.For(index), step);
        }
    }
}
