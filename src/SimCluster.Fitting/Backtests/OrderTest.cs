namespace SimCluster.Fitting;

/// <summary>The backtest of a fit: both rules read the records up to the test, and then order for themselves.</summary>
internal sealed class OrderTest
{
    /// <summary>The seed that a scenario has by default, so that a replay of the file meets the same demand.</summary>
    private const int Seed = 1;

    /// <summary>Two settings need no more series than this to be chosen on.</summary>
    private const int MostSeriesTuned = 150;

    /// <summary>The search for an equal fill rate plays about so many series again, but never fewer than so many pools.</summary>
    private const int SeriesReplayed = 1000, FewestPools = 30;

    private readonly FitJob _job;
    private readonly BacktestSpan _span;
    private readonly FleetCalendar _calendar;
    private readonly SoldOutDemand _demand;
    private readonly LevelsFile? _current;
    private readonly (TestedSeries Series, SeriesOutcome Outcome)[] _played;

    /// <summary>
    /// One-off sales are not learned from, but they were demand all the same, so that comes from the records as they were.
    /// </summary>
    public OrderTest(FitJob job, SalesTable recorded, NoteBook notes)
    {
        (_job, _span, _current) =
            (job, BacktestSpan.Of(job.Table, job.Settings), job.Settings.Orders!.Current?.Invoke(job.Settings.Periods));
        _current?.MatchTo([.. job.Table.Series.Select(series => series.Key)]);
        SalesSeries[] unlisted = [.. job.Table.Series.Where(series => !series.Records.IsEmpty && _current?.Lists(series.Key) == false)];
        if (_current is not null && !job.Table.Series.Any(series => _current.Lists(series.Key)))
        {
            throw new BadInputException(
                "--current", $"No row names a series of the sales, such as {unlisted[0].Name}. Spell the names alike.");
        }

        notes.Count("warning_not_in_current", unlisted.Length, "Series that your table of levels lacks",
            $"They are left out of the backtest. One is {unlisted.FirstOrDefault()?.Name}.");
        (_calendar, _demand) = (job.CalendarKnowing(_span.FirstScored), new SoldOutDemand(recorded, job.Cancellation));
        _played = new (TestedSeries, SeriesOutcome)[job.Table.Series.Count];
    }

    private bool IsOfOwnLearner => _job.Settings.Orders!.OwnLearner is not null;

    /// <summary>Plays the fitted algorithm in one pool of series.</summary>
    public void Play(int[] members, SeriesEstimate[] estimates)
    {
        foreach ((int index, TestedShelf shelf) in members.Zip(IsOfOwnLearner ? [] : PlayOut(_job, members, estimates)))
        {
            Keep(index, shelf);
        }
    }

    /// <summary>Plays the user's own learner in its place, in all the series.</summary>
    public void PlayOwnLearner() => new OwnPlay(_job, _calendar).Backtest(_span, Tested, Keep);

    /// <summary>Plays the rival, once every pool has been played.</summary>
    public Backtest Total()
    {
        if (_played.All(each => each.Outcome.Records == 0))
        {
            throw new BadInputException("--backtest", "No series has records both before and in those episodes. Try another number.");
        }

        Rival rival = _current is null ? BestAverage() : new TableRival(_current);
        SeriesOutcome[] outcomes = InParallel(_played, each => each.Outcome.Against(rival.Play(each.Series, _span)));
        return new Backtest(_span, rival, outcomes)
        {
            Years = (Math.Min(_span.End, _job.Table.SalesEnd) - _span.FirstScored) / _job.Table.Dates.StepsPerYear,
            SavingAtEqualFill = IsOfOwnLearner ? double.NaN : SavingAtEqualFill(outcomes),
            HasIntervals = !IsOfOwnLearner,
        };
    }

    private AverageRival BestAverage()
    {
        AverageSetting[] candidates = AverageSetting.Candidates(_job.Settings.Orders!.Window, _job.Settings.Orders.Safety);
        BacktestSpan? before = candidates.Length > 1 ? _span.Before(_job.Settings.Periods) : null;
        TestedSeries[] shuffled = [.. _played.Select(each => each.Series).Where(series => series.Demand.Length > 0)];
        new Random(Seed).Shuffle(shuffled);
        return new AverageRival(shuffled.GroupBy(AverageRival.KeepingOf).OrderBy(goods => goods.Key).ToDictionary(goods => goods.Key, Best))
        {
            IsTuned = before is not null,
        };

        AverageSetting Best(IGrouping<Keeping, TestedSeries> goods)
        {
            TestedSeries[] sample =
                [.. goods.Where(series => before is not null && series.FirstEpisode < _span.FirstEpisode).Take(MostSeriesTuned)];
            double[] costs = InParallel(candidates, setting =>
            {
                var rival = new AverageRival(new Dictionary<Keeping, AverageSetting> { [goods.Key] = setting });
                return sample.Sum(series => rival.Play(series, before!.Value).Tally.Cost);
            });
            return candidates[costs.IndexOf(costs.Min())];
        }
    }

    /// <summary>In a large chain this comes from a sample, and is scaled up by demand.</summary>
    private double SavingAtEqualFill(SeriesOutcome[] outcomes)
    {
        int[][] pools =
            [.. LearningPool.Partition(_job.Table, _job.Settings.Kind).Where(pool => pool.Any(index => outcomes[index].Records > 0))];
        new Random(Seed).Shuffle(pools);
        pools = [.. pools.Take(Math.Max((int)((long)pools.Length * SeriesReplayed / outcomes.Length), FewestPools))];
        SeriesOutcome[] sample = [.. pools.SelectMany(pool => pool).Select(index => outcomes[index])];
        Tally rival = Tally.Sum(sample.Select(series => series.Incumbent));
        double cost = EqualFill.StockCostAt(rival.FillRate, Tally.Sum(sample.Select(series => series.Fitted)), weight =>
            Tally.Sum(InParallel(pools, pool => Tally.Sum(Replay(pool, weight).Select(shelf => shelf.Tally)))));
        double saving = EqualFill.StockCost(rival) - cost, demand = outcomes.Sum(series => series.Fitted.Demand);
        return rival.Demand > 0 ? saving * demand / rival.Demand : saving;
    }

    private TestedShelf[] Replay(int[] members, double lostSaleWeight)
    {
        SeriesEstimate[] estimates = [.. members.Select(index => SeriesEstimate.Checked(_job.Table.Series[index], _job.Settings))];
        return PlayOut(_job with { LostSaleWeight = lostSaleWeight }, members, estimates);
    }

    private TestedShelf[] PlayOut(FitJob job, int[] members, SeriesEstimate[] estimates)
    {
        int periods = job.Settings.Periods;
        LearningPool pool = job.PoolAt(_span.FirstEpisode * periods, members, estimates, _calendar);
        TestedShelf[] shelves = [.. pool.Members.Zip(members, (player, index) =>
            new TestedShelf(player, Tested(index, player), _span) { ChecksIntervals = job.LostSaleWeight == 1 })];
        while (pool.Episode < _span.End / periods)
        {
            pool.Advance(place => shelves[place].Pass(pool.Episode));
        }

        return shelves;
    }

    private TestedSeries Tested(int index, SeriesPlayer player)
    {
        int kept = (_span.Before(_job.Settings.Periods) ?? _span).FirstEpisode * _job.Settings.Periods;
        bool isTested = player.Series.Fault is null && _current?.Lists(player.Series.Key) != false;
        return new TestedSeries(player.Series, player.Grid, player.Player.Shelf.Rules, isTested ? _demand.Of(index, Seed)[kept..] : []);
    }

    private void Keep(int index, TestedShelf shelf) => _played[index] =
        (shelf.Tested, new SeriesOutcome(shelf.Tested.Series, shelf.Tally, shelf.CostByBlock, shelf.Intervals, shelf.EstimatedDemand));

    private TResult[] InParallel<T, TResult>(T[] items, Func<T, TResult> work)
    {
        var results = new TResult[items.Length];
        InOrder.ForEach(items.Length, index => results[index] = work(items[index]), _job.Cancellation);
        return results;
    }
}
