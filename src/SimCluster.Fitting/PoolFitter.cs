namespace SimCluster.Fitting;

/// <summary>
/// Does for one pool of series all that needs a learner to be kept: forecasts, levels for a real shelf, orders and backtests.
/// </summary>
internal sealed class PoolFitter
{
    private readonly SalesTable _table;
    private readonly FitSettings _settings;
    private readonly CancellationToken _cancellation;
    private readonly FleetCalendar? _calendar, _earlierCalendar;

    public PoolFitter(SalesTable table, FitSettings settings, int firstHeldOut, CancellationToken cancellation)
    {
        (_table, _settings, _cancellation) = (table, settings, cancellation);
        Span = settings.Orders?.BacktestEpisodes > 0 ? BacktestSpan.Of(table, settings) : null;
        if (settings.Kind.Has(LearnerTraits.Forecasts))
        {
            // A test must not see the year of the records that it is scored on.
            int horizon = table.StepCount + (settings.Orders?.LongestCover(table) ?? 0) + (3 * settings.Periods);
            int tested = Span?.FirstEpisode * settings.Periods ?? firstHeldOut;
            _calendar = new FleetCalendar(table, table.StepCount, horizon, cancellation);
            _earlierCalendar = tested < table.StepCount ? new FleetCalendar(table, tested, horizon, cancellation) : null;
        }
    }

    public BacktestSpan? Span { get; }

    public bool HasYear => _calendar?.HasYear ?? false;

    /// <summary>Each member's levels for the next whole episode, and its order if there is a position.</summary>
    public (SeriesFit Fit, SeriesOrder? Order)[] Fit(int[] members, SeriesEstimate[] estimates)
    {
        if (_calendar is null && _settings.Orders is null)
        {
            return [(SeriesFit.Of(_table.Series[members[0]], estimates[0], _settings, estimates[0].PolicyOf(_settings.Kind)), null)];
        }

        var pool = new LearningPool(_table, members, estimates, _settings, _calendar);
        int episodes = _settings.EpisodesIn(_table);
        pool.ReadUpTo(episodes, _cancellation);
        return [.. pool.Members.Zip(estimates, (learner, estimate) =>
        {
            var fit = SeriesFit.Of(learner.Series, estimate, _settings, PolicyOf(learner, estimate, episodes));
            if (_settings.Orders?.ShelfOf(learner.Series, estimate.Costs, learner.Grid) is not { } supply)
            {
                return (fit, null);
            }

            int[] levels = learner.HasRecords
                ? supply.LevelsUnder(learner.ModelFrom(episodes, supply.Terms))
                : new int[_settings.Periods];
            return (
                fit.WithLevels([.. levels.Select(level => learner.Grid.InUnits(level))]),
                _settings.Orders.Position is null ? null : SeriesOrder.Of(learner, supply, _settings, _table.StepCount));
        })];
    }

    /// <summary>The levels that a forecast would have given before the held-out episodes, on those estimates' grids.</summary>
    public Policy[] HeldOutPolicies(int[] members, SeriesEstimate[] earlierEstimates, int firstHeldOut)
    {
        var pool = new LearningPool(_table, members, earlierEstimates, _settings, _earlierCalendar);
        int episode = firstHeldOut / _settings.Periods;
        pool.ReadUpTo(episode, _cancellation);
        return [.. pool.Members.Zip(earlierEstimates, (learner, estimate) => PolicyOf(learner, estimate, episode))];
    }

    public SeriesOutcome[] Backtest(int[] members, SeriesEstimate[] estimates)
    {
        var pool = new LearningPool(_table, members, estimates, _settings, _earlierCalendar);
        BacktestSpan span = Span!.Value;
        SeriesBacktest[] tests =
            [.. pool.Members.Zip(estimates, (learner, estimate) => new SeriesBacktest(learner, estimate, _settings, span))];
        for (int episode = span.FirstEpisode; episode < _settings.EpisodesIn(_table); episode++)
        {
            pool.ReadUpTo(episode, _cancellation);
            Array.ForEach(tests, test => test.Play(episode));
        }

        return [.. tests.Select(test => test.Finish())];
    }

    /// <summary>A forecast's grid has the same step as the series' own, but goes higher than any level may.</summary>
    private static Policy PolicyOf(SeriesLearner learner, SeriesEstimate estimate, int episode)
    {
        var policy = new Policy(estimate.Costs.Periods, 0);
        if (learner.HasRecords)
        {
            policy.SetLevels(
                [.. estimate.Solve(learner.ModelFrom(episode, terms: null)).Select(level => Math.Min(level, estimate.Grid.Steps))]);
        }

        return policy;
    }
}
