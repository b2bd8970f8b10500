using SimCluster.Fitting;

namespace SimCluster.Plugins;

/// <summary>A user's learner in a fit. It is called by the same code as in a run.</summary>
internal sealed class FitWorker(WorkerPool pool, NamedLearner learner) : IOwnLearner
{
    public NamedLearner Learner => learner;

    public IOwnBatch Start(IReadOnlyList<OwnShelf> shelves, int episodes, CancellationToken cancellation)
    {
        PlannedProductLocation[] members = [.. shelves.Select(shelf => Planned(shelf, episodes))];
        var batch = new Batch(pool, members);
        try
        {
            Introduction hello = Wait(batch.Introduce(), cancellation);
            Wait(Task.Run(() => Open(hello), cancellation), cancellation);
            return new OwnBatch(batch, members, [.. shelves.Select(shelf => shelf.Series.Player)], hello, cancellation);
        }
        catch
        {
            batch.Dispose();
            throw;
        }

        Task<double> Open(Introduction hello)
        {
            hello.RequireDecisions(learner.Name, hasSupply: true);
            batch.Add(new Call(Call.Start) { Task = new BatchTask(members, learner: 0) });
            return batch.Send();
        }
    }

    /// <summary>A fit works on plain threads, and reports the first of its mistakes in order.</summary>
    private static T Wait<T>(Task<T> answer, CancellationToken cancellation)
    {
        try
        {
            return answer.WaitAsync(cancellation).GetAwaiter().GetResult();
        }
        catch (LearnerFailedException failure)
        {
            throw new BadInputException(WorkerOptions.BindingFlag, failure.Message);
        }
    }

    /// <summary>Nobody knows a real shop's true demand, so the setup has none. Only its terms and its calendar are read.</summary>
    private PlannedProductLocation Planned(OwnShelf shelf, int episodes)
    {
        (SeriesPlayer series, ShelfRules rules) = (shelf.Series, shelf.Series.Player.Shelf.Rules);
        var none = DemandModel.FromWeights([.. Enumerable.Repeat<double[]>([1, 0], rules.Costs.Periods)]);
        var setup = new ProductLocationSetup(new(none, rules.Costs), new ModelSampler(none), series.Grid, [learner], episodes)
        {
            SupplySetup = new SupplySetup(none, rules),
            StepsForUsers = shelf.MaxStock,
            Calendar = series.Calendar,
            Opens = shelf.Opens,
        };
        var key = new ProductLocationKey(series.Series.Product, series.Series.Location, ProductIndex: 0, LocationIndex: 0);
        return new PlannedProductLocation(key, series.Player.Luck, setup);
    }

    private sealed class OwnBatch : IOwnBatch
    {
        private readonly Batch _batch;
        private readonly ShelfPlayer[] _players;
        private readonly Announcements _announcements;
        private readonly OrderRounds _rounds;
        private readonly CancellationToken _cancellation;
        private readonly int[] _stock, _sales, _levels;
        private readonly int _periods;

        public OwnBatch(Batch batch, PlannedProductLocation[] members, ShelfPlayer[] players, Introduction hello, CancellationToken stop)
        {
            (_batch, _players, _cancellation) = (batch, players, stop);
            (_periods, PlacesOrders) = (members[0].Setup.Periods, hello.PlacesOrders);
            _announcements = new Announcements(batch, members, hello.Methods);
            _rounds = new OrderRounds(batch, members, new Networks(members, learner: 0, place => players[place]), hello);
            int values = players.Length * _periods;
            (_stock, _sales, _levels) = (new int[values], new int[values], new int[values]);
            Array.ForEach(players, player => ((ExternalLearner)player.Learner).PlacesOrders = PlacesOrders);
        }

        public bool PlacesOrders { get; }

        public void Begin(int episode)
        {
            _announcements.AddFor(episode);
            if (!PlacesOrders)
            {
                _batch.Add(new Call(Call.Levels, episode));
                Wait(_batch.Ask(_levels, _ => SupplyTerms.LargestLevel), _cancellation);
                for (int place = 0; place < _players.Length; place++)
                {
                    _players[place].Learner.Policy.SetLevels(Row(_levels, place));
                }
            }
        }

        public void Play(int episode, Func<int, ReadOnlyMemory<double>> demandOf) => Wait(_rounds.Play(episode, demandOf), _cancellation);

        public void Observe(int episode)
        {
            for (int place = 0; place < _players.Length; place++)
            {
                ((ExternalLearner)_players[place].Learner).TakeRecords(Row(_stock, place), Row(_sales, place));
            }

            _batch.Add(new Call(Call.Observe, episode), _stock, _sales);
            Wait(_batch.Send(), _cancellation);
        }

        public void Decide(int episode, int period)
        {
            if (PlacesOrders && _players.Any(player => player.Shelf.Rules.OrdersIn(period)))
            {
                Wait(_rounds.AskForOrders(episode, period), _cancellation);
            }
        }

        public void Dispose() => _batch.Dispose();

        private Span<int> Row(int[] values, int place) => values.AsSpan(place * _periods, _periods);
    }
}
