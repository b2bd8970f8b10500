namespace SimCluster.Fitting;

/// <summary>
/// Learns from all the records. It gives each series' levels for the next whole episode, and its order if there is a position.
/// </summary>
internal sealed class LevelFitter(FitJob job, OneOffSales oneOffs)
{
    private readonly FleetCalendar _calendar = job.CalendarKnowing(job.Table.StepCount);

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

    public (SeriesFit Fit, SeriesOrder? Order)[] Fit(int[] members, SeriesEstimate[] estimates)
    {
        (SalesTable table, FitSettings settings, _) = job;
        if (!job.Forecasts && settings is { Orders: null, Horizon: 0 })
        {
            return [(SeriesFit.Of(table.Series[members[0]], estimates[0], settings, estimates[0].PolicyOf(settings.Kind)), null)];
        }

        return [.. job.PoolAt(table.StepCount, members, estimates, _calendar).Members.Select((player, place) => (
            LevelsOf(player, estimates[place]) with
            {
                Lessons = Lessons.Of(player, _calendar, members[place]),
                Outlook = Outlook.Of(player, settings.Periods, table.StepCount, settings.Horizon),
            },
            settings.Orders?.Position is null ? null
                : SeriesOrder.Of(player, settings, table.StepCount, oneOffs.LastStepOf(members[place]))))];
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
        return fit.WithLevels([.. levels.Select(level => player.Grid.InUnits(level))]);
    }
}
