namespace SimCluster.Fitting;

/// <summary>
/// Learns from all the records. It gives each series' levels for the next whole episode, and its order if there is a position.
/// </summary>
internal sealed class LevelFitter(FitJob job, OneOffSales oneOffs)
{
    /// <summary>The report draws at least so many steps of each forecast, and as many more as an order covers, up to the most.</summary>
    private const int FewestStepsShown = 14, MostStepsShown = 56;

    private readonly FleetCalendar _calendar = job.CalendarKnowing(job.Table.StepCount);
    private readonly int _stepsAhead = Math.Max(
        job.Settings.Horizon, Math.Clamp(job.Settings.Orders?.LongestCover(job.Table) ?? 0, FewestStepsShown, MostStepsShown));

    /// <summary>Null without a position.</summary>
    public OrderMaker? Orders { get; } = job.Settings.Orders?.Position is null ? null : new OrderMaker(job.Table, job.Settings);

    public FleetCalendar Calendar => _calendar;

    public bool HasYear => _calendar.HasYear;

    /// <summary>The best levels on the paper's shelf under a player's model, or none if it has no records.</summary>
    public static Policy PolicyUnder(CdfTable? model, SeriesEstimate estimate)
    {
        var policy = new Policy(estimate.Costs.Periods, 0);
        if (model is { } known)
        {
            policy.SetLevels([.. estimate.Solve(known).Select(estimate.Capped)]);
        }

        return policy;
    }

    public (SeriesFit Fit, SeriesOrder? Order, SeriesPlayer? Player)[] Fit(int[] members, SeriesEstimate[] estimates)
    {
        (SalesTable table, FitSettings settings, _) = job;
        if (!job.Forecasts && settings is { Orders: null, Horizon: 0 })
        {
            return [(SeriesFit.Of(table.Series[members[0]], estimates[0], settings, estimates[0].PolicyOf(settings.Kind)), null, null)];
        }

        return [.. job.PoolAt(table.StepCount, members, estimates, _calendar).Members.Select((player, place) =>
        {
            SalesSeries own = oneOffs.Rest.Series[members[place]];
            Outlook[] outlook = Outlook.Of(player, settings.Periods, table.StepCount, _stepsAhead);
            SeriesFit fit = LevelsOf(player, estimates[place]) with
            {
                Series = own,
                Lessons = Lessons.Of(player, _calendar, members[place]),
                Outlook = table.Spill.Keep<Outlook>(outlook),
            };
            return (fit, Orders?.For(own, player, outlook, oneOffs.LastStepOf(members[place])), (SeriesPlayer?)player);
        })];
    }

    private SeriesFit LevelsOf(SeriesPlayer player, SeriesEstimate estimate)
    {
        int episode = job.Settings.EpisodesIn(job.Table);
        using var buffer = ModelBuffer.Rent();
        CdfTable? model = player.HasRecords ? player.Model(episode, buffer, isByPeriod: true) : null;
        var fit = SeriesFit.Of(player.Series, estimate, job.Settings, PolicyUnder(model, estimate), job.Forecasts ? model : null);
        if (job.Settings.Orders is null)
        {
            return fit;
        }

        int[] levels =
            player.HasRecords ? player.Player.Shelf.Rules.LevelsUnder(player.Model(episode, buffer)) : new int[fit.Periods.Length];
        return fit.WithLevels([.. levels.Select(level => player.Series.Fault is null ? player.Grid.InUnits(level) : double.NaN)]);
    }
}
