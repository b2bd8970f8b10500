using System.Diagnostics;

namespace SimCluster.Plugins;

/// <summary>Runs a plug-in's learner. It checks and copies its levels, so that no slip of the plug-in's can make a score wrong.</summary>
internal sealed class GuardedLearner : ILearner, IController, IBringsWarehouseRule
{
    private readonly string _name;
    private readonly ILearner _learner;
    private readonly LearningTask _task;
    private readonly int _highestLevel;
    private int _episode;
    private bool _hasNews;

    public GuardedLearner(string name, LearningTask task, Func<ILearner> create)
    {
        (_name, _task, Policy) = (name, task, new Policy(task.Periods, 0));
        _highestLevel = task.Supply is null ? task.MaxStock : SupplyTerms.LargestLevel;
        try
        {
            _learner = create();
            TakeLevels();
        }
        catch (Exception failure) when (IsPlugins(failure))
        {
            throw Blamed(failure, "its constructor");
        }
    }

    public Policy Policy { get; }

    public IWarehouseRule? WarehouseRule => _learner is IRunsWarehouse own ? new GuardedWarehouse(this, own) : null;

    public void Observe(ReadOnlySpan<Observation> episode)
    {
        try
        {
            _learner.Observe(episode);
            (_hasNews, _episode) = (true, _episode + 1);
        }
        catch (Exception failure) when (IsPlugins(failure))
        {
            throw Blamed(failure, nameof(Observe));
        }
    }

    public bool Begin(int episode)
    {
        try
        {
            _episode = episode;
            _hasNews |= _learner.Begin(episode) || _learner is IPromotionListener;
            IEnumerable<int> inView = Enumerable.Range(episode, _task.Supply?.EpisodesInView(_task.Periods) ?? 1);
            (_learner as IPromotionListener)?.Announce(episode, [.. inView.Select(ahead => _task.Calendar.Promotes(ahead, _task.Periods))]);
            return true;
        }
        catch (Exception failure) when (IsPlugins(failure))
        {
            throw Blamed(failure, _learner is IPromotionListener ? nameof(IPromotionListener.Announce) : nameof(Begin));
        }
    }

    public bool Replan()
    {
        try
        {
            _ = _hasNews && _learner.Replan();
            _hasNews = false;
            return TakeLevels();
        }
        catch (Exception failure) when (IsPlugins(failure))
        {
            throw Blamed(failure, nameof(Replan));
        }
    }

    public double Wanted(int episode, int period, Shelf shelf)
    {
        if (_learner is not IPlacesOrders buyer)
        {
            return Policy.Levels[period] - shelf.Position;
        }

        try
        {
            ShelfView view = shelf.View(stackalloc int[shelf.ViewLength]);
            int wanted = buyer.Order(period, view.OnHand, view.Open);
            return wanted >= 0 && wanted <= _highestLevel
                ? wanted
                : throw Failed($"It ordered {wanted} in period {period + 1}. Order from 0 to {_highestLevel}.");
        }
        catch (Exception failure) when (IsPlugins(failure))
        {
            throw Blamed(failure, nameof(IPlacesOrders.Order));
        }
    }

    public FinalLevels LevelsFor(int episode) => new(Policy.Levels.ToArray(), _learner is IPlacesOrders ? [] : Policy.Levels.ToArray());

    /// <summary>With its length, so that a plug-in which reads too much or too little is caught, and harms no other learner.</summary>
    public void Save(BinaryWriter writer)
    {
        try
        {
            byte[] state = StoredBytes.Pack(_learner.Save);
            writer.Write(_hasNews);
            writer.WriteValues([_episode, state.Length]);
            writer.Write(state);
        }
        catch (Exception failure) when (IsPlugins(failure))
        {
            throw Blamed(failure, nameof(Save));
        }
    }

    public void Load(BinaryReader reader)
    {
        (_hasNews, _episode) = (reader.ReadBoolean(), reader.ReadInt32());
        using BinaryReader state = new StoredBytes(reader.ReadBytes(reader.ReadInt32())).Reader();
        try
        {
            _learner.Policy.SetLevels(Policy.Levels);
            _learner.Load(state);
        }
        catch (Exception failure) when (IsPlugins(failure))
        {
            throw Blamed(failure, "Load. If its saved state no longer fits it, `resume --repair` replays it from the start");
        }

        if (state.BaseStream.CanRead && state.BaseStream.Position < state.BaseStream.Length)
        {
            throw Failed("Load read less than Save had written.");
        }
    }

    private static bool IsPlugins(Exception failure) => failure is not (LearnerFailedException or OutOfMemoryException);

    private bool TakeLevels()
    {
        ReadOnlySpan<int> levels = _learner.Policy.Levels;
        return levels.Length != Policy.Levels.Length ? throw Failed($"Its policy has {levels.Length} periods. Give {Policy.Levels.Length}.")
            : levels.IndexOfAnyExceptInRange(0, _highestLevel) is >= 0 and int period
                ? throw Failed($"It gave the level {levels[period]} for period {period + 1}. Give levels from 0 to {_highestLevel}.")
            : Policy.SetLevels(levels);
    }

    private LearnerFailedException Blamed(Exception failure, string member)
    {
        IEnumerable<StackFrame> own = new StackTrace(failure, fNeedFileInfo: true).GetFrames()
            .TakeWhile(frame => frame.GetMethod()?.Module != typeof(GuardedLearner).Module);
        return Failed($"It threw {failure.GetType().Name} in {member}.", $"{failure.Message}\n{new StackTrace(own)}");
    }

    private LearnerFailedException Failed(string sentence, string? details = null) =>
        new($"The learner {Wording.Quote(_name)} failed in episode {_episode + 1}. {sentence}", details);

    private sealed class GuardedWarehouse(GuardedLearner guard, IRunsWarehouse own) : IWarehouseRule
    {
        public void Ship(Network network, Span<double> shipments)
        {
            try
            {
                own.Ship(network.Period, network.Warehouse!.Stock, shipments);
            }
            catch (Exception failure) when (IsPlugins(failure))
            {
                throw guard.Blamed(failure, nameof(IRunsWarehouse.Ship));
            }

            foreach (double shipment in shipments)
            {
                Checked(shipment, "shipped", network);
            }

            network.Settle(shipments);
        }

        public double Order(Network network)
        {
            (Warehouse warehouse, SupplyTerms terms) = (network.Warehouse!, network.Warehouse!.Rules.Terms);
            try
            {
                double[] due = warehouse.OpenOrders(terms.LeadTime, terms.Late.Longest);
                return terms.OrdersIn(network.Period)
                    ? Checked(own.Restock(network.Period, warehouse.Stock, due, network.Asked, network.Positions()), "ordered", network)
                    : 0;
            }
            catch (Exception failure) when (IsPlugins(failure))
            {
                throw guard.Blamed(failure, nameof(IRunsWarehouse.Restock));
            }
        }

        private double Checked(double quantity, string verb, Network network) => quantity is >= 0 and <= Warehouse.LargestQuantity
            ? quantity
            : throw guard.Failed($"Its warehouse {verb} {quantity} in period {network.Period + 1}. Give a quantity from 0 to 1e12.");
    }
}
