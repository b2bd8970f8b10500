namespace SimCluster.Fitting;

/// <summary>Takes a user's learner through the records, a batch of series at a time, to tonight's orders or through a backtest.</summary>
internal sealed class OwnPlay(FitJob job, FleetCalendar calendar)
{
    /// <summary>As in a run's shard.</summary>
    private const int MostInBatch = 256;

    private const int RecentRecords = 28;

    private readonly IOwnLearner _own = job.Settings.Orders!.OwnLearner!;
    private readonly int _periods = job.Settings.Periods, _episodes = job.Settings.EpisodesIn(job.Table);

    /// <summary>What it wants tonight for each series, in steps of its grid, once <paramref name="stock"/> has filled the shelf.</summary>
    public Dictionary<SeriesKey, double> Tonight(Action<SeriesPlayer> stock)
    {
        (int now, double[] wanted) = (job.Table.StepCount, new double[job.Table.Series.Count]);
        (int last, int period) = Math.DivRem(now, _periods);
        ForEachBatch(readsUpTo: now, (members, players) =>
        {
            using IOwnBatch batch = Start(players, now, opens: _ => 0);
            for (int episode = 0; episode < last; episode++)
            {
                batch.Begin(episode);
                Array.ForEach(players, player => player.Read(episode, _periods));
                batch.Observe(episode);
            }

            // Levels are set before their episode, as in a run. An order can still use the episode's first records.
            batch.Begin(last);
            Array.ForEach(period > 0 ? players : [], player => player.Read(last, period));
            if (period > 0 && batch.PlacesOrders)
            {
                batch.Observe(last);
            }

            foreach (SeriesPlayer player in players)
            {
                stock(player);
                ((ExternalLearner)player.Player.Learner).Sold =
                    player.Series.Records.Load().Span is [.., var latest] && latest.Step == now - 1
                        ? player.Grid.InSteps(latest.Sales)
                        : double.NaN;
            }

            batch.Decide(last, period);
            foreach ((int index, SeriesPlayer player) in members.Zip(players))
            {
                wanted[index] = player.Player.Wanted(last);
            }
        });
        return job.Table.Series.Zip(wanted, (series, steps) => (series.Key, steps)).ToDictionary();
    }

    /// <summary>Gives each series' shelf to <paramref name="take"/> when it has been played to the end.</summary>
    public void Backtest(BacktestSpan span, Func<int, SeriesPlayer, TestedSeries> tested, Action<int, TestedShelf> take)
    {
        int start = span.FirstEpisode * _periods;
        ForEachBatch(readsUpTo: start, (members, players) =>
        {
            TestedShelf[] shelves = [.. members.Zip(players, (index, player) => new TestedShelf(player, tested(index, player), span))];
            using IOwnBatch batch = Start(players, start, opens: place => shelves[place].FirstEpisode);
            for (int episode = 0; episode < span.End / _periods; episode++)
            {
                batch.Begin(episode);
                foreach ((TestedShelf shelf, SeriesPlayer player) in shelves.Zip(players).Where(one => one.First.FirstEpisode == episode))
                {
                    shelf.StockUp(batch.PlacesOrders ? UsualNeed(player, episode) : player.Player.LevelsFor(episode).Settled[0]);
                }

                if (shelves.Any(shelf => shelf.FirstEpisode <= episode))
                {
                    batch.Play(
                        episode, place => shelves[place].FirstEpisode <= episode ? shelves[place].DemandIn(episode) : new double[_periods]);
                }

                Array.ForEach(shelves, shelf => shelf.Pass(episode));
                batch.Observe(episode);
            }

            members.Zip(shelves).ToList().ForEach(one => take(one.First, one.Second));
        });
    }

    /// <summary>A learner with no levels opens with what the latest sales would take until its second delivery.</summary>
    private double UsualNeed(SeriesPlayer player, int episode) => player.Player.Shelf.Rules.Terms.PeriodsToCover(0, _periods)
        * player.Grid.InSteps(SalesBefore(player, episode * _periods).TakeLast(RecentRecords).DefaultIfEmpty().Average());

    private static IEnumerable<double> SalesBefore(SeriesPlayer player, int step) =>
        player.Series.AllRecords().TakeWhile(record => record.Step < step).Select(record => record.Sales);

    /// <summary>A grid comes from all the sales, so its size would tell a backtest's learner of the future.</summary>
    private IOwnBatch Start(SeriesPlayer[] players, int readsUpTo, Func<int, int> opens) => _own.Start(
        [
            .. players.Select((player, place) => new OwnShelf(
                player, opens(place), 2 * (player.Grid.LevelOf(SalesBefore(player, readsUpTo).DefaultIfEmpty().Max()) + 5))),
        ],
        _episodes, job.Cancellation);

    private void ForEachBatch(int readsUpTo, Action<int[], SeriesPlayer[]> work)
    {
        int[][] batches = [.. Enumerable.Range(0, job.Table.Series.Count).Chunk(MostInBatch)];
        InOrder.ForEach(batches.Length, batch => work(batches[batch], [.. batches[batch].Select(PlayerOf)]), job.Cancellation);

        SeriesPlayer PlayerOf(int index)
        {
            SalesSeries series = job.Table.Series[index];
            var estimate = SeriesEstimate.Checked(series, job.Settings);
            StockGrid grid = estimate.GridOf(job.Settings.Kind);
            ShelfRules rules = job.Settings.Orders!.ShelfOf(series, estimate.Costs, grid);
            return new SeriesPlayer(series, grid, rules, _own.Learner, calendar.For(index), readsUpTo);
        }
    }
}
