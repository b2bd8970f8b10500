namespace SimCluster.Fitting;

/// <summary>
/// Does for one pool of series all that needs a learner to be kept: forecasts, levels for a real shelf, orders and backtests.
/// </summary>
internal sealed class PoolFitter
{
    private readonly SalesTable _table;
    private readonly OneOffSales _oneOffs;
    private readonly SoldOutDemand? _demand;
    private readonly FitSettings _settings;
    private readonly CancellationToken _cancellation;
    private readonly FleetCalendar? _calendar, _earlierCalendar;

    public PoolFitter(SalesTable recorded, OneOffSales oneOffs, FitSettings settings, int firstHeldOut, CancellationToken cancellation)
    {
        SalesTable table = oneOffs.Rest;
        (_table, _oneOffs, _settings, _cancellation) = (table, oneOffs, settings, cancellation);
        Span = settings.Orders?.BacktestEpisodes > 0 ? BacktestSpan.Of(table, settings) : null;
        _demand = Span is null ? null : new SoldOutDemand(recorded, cancellation);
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

        LearningPool pool = PoolOf(members, estimates, _calendar);
        int episodes = _settings.EpisodesIn(_table);
        pool.ReadUpTo(episodes, _cancellation);
        return [.. pool.Members.Select((learner, place) =>
        {
            SeriesEstimate estimate = estimates[place];
            CdfTable? model = learner.HasRecords ? learner.ModelFrom(episodes, terms: null) : null;
            var fit = SeriesFit.Of(learner.Series, estimate, _settings, PolicyOf(model, estimate), _calendar is null ? null : model);
            if (_settings.Orders?.ShelfOf(learner.Series, estimate.Costs, learner.Grid) is not { } supply)
            {
                return (fit, null);
            }

            int[] levels = learner.HasRecords
                ? supply.LevelsUnder(learner.ModelFrom(episodes, supply.Terms))
                : new int[_settings.Periods];
            return (
                fit.WithLevels([.. levels.Select(level => learner.Grid.InUnits(level))]),
                _settings.Orders.Position is null
                    ? null
                    : SeriesOrder.Of(learner, supply, _settings, _table.StepCount, _oneOffs.LastStepOf(members[place])));
        })];
    }

    /// <summary>The levels that a forecast would have given before the held-out episodes, on those estimates' grids.</summary>
    public Policy[] HeldOutPolicies(int[] members, SeriesEstimate[] earlierEstimates, int firstHeldOut)
    {
        LearningPool pool = PoolOf(members, earlierEstimates, _earlierCalendar);
        int episode = firstHeldOut / _settings.Periods;
        pool.ReadUpTo(episode, _cancellation);
        return [.. pool.Members.Zip(earlierEstimates, (learner, estimate) =>
            PolicyOf(learner.HasRecords ? learner.ModelFrom(episode, terms: null) : null, estimate))];
    }

    public SeriesOutcome[] Backtest(int[] members, SeriesEstimate[] estimates)
    {
        LearningPool pool = PoolOf(members, estimates, _earlierCalendar);
        BacktestSpan span = Span!.Value;
        SeriesBacktest[] tests = [.. pool.Members.Select((learner, place) =>
            new SeriesBacktest(learner, _demand!.Of(members[place], seed: 1), estimates[place], _settings, span))];
        for (int episode = span.FirstEpisode; episode < _settings.EpisodesIn(_table); episode++)
        {
            pool.ReadUpTo(episode, _cancellation);
            Array.ForEach(tests, test => test.Play(episode));
        }

        return [.. tests.Select(test => test.Finish())];
    }

    private static Policy PolicyOf(CdfTable? model, SeriesEstimate estimate)
    {
        var policy = new Policy(estimate.Costs.Periods, 0);
        if (model is { } known)
        {
            policy.SetLevels([.. estimate.Solve(known).Select(estimate.Capped)]);
        }

        return policy;
    }

    private LearningPool PoolOf(int[] members, SeriesEstimate[] estimates, FleetCalendar? calendar)
    {
        LearnerKind kind = _settings.Kind;
        return new LearningPool([.. members.Zip(estimates, Learner)], _settings.EpisodesIn(_table));

        SeriesLearner Learner(int index, SeriesEstimate estimate) => new(
            _table.Series[index], estimate.GridOf(kind), _settings.Periods,
            calendar?.LearnerFor(index, _settings.Learner, estimate.TaskOf(kind)) ?? kind.Make(_settings.Learner, estimate.TaskOf(kind)));
    }
}
