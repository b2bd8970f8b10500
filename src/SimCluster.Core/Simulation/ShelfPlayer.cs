using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>
/// A learner on a real shelf, in a run, a replay, a backtest or tonight's orders. It goes through time a period at a time, either by
/// playing demand on its own shelf or by reading another shelf's records.
/// </summary>
internal sealed class ShelfPlayer : Player
{
    /// <summary>A learner is trapped if after so many episodes its levels are under this share of what the truth calls for.</summary>
    private const double FewestEpisodesTrapped = 20, TrappedShare = 0.8;

    private readonly ShelfRules _rules;
    private readonly double[] _quantities;
    private readonly Observation[] _seen;

    /// <summary>The periods of the present episode that have ended.</summary>
    private int _period;
    private Supplier _supplier;
    private WarehouseShare _warehouse;

    /// <summary>
    /// With the exact <paramref name="optimum"/> it has path regret: what each order adds to all future costs, over the best.
    /// </summary>
    public ShelfPlayer(ShelfRules rules, ILearner learner, IController controller, SupplyOptimum? optimum = null)
        : base(learner)
    {
        (_rules, Controller, Optimum) = (rules, controller, optimum);
        (_quantities, _seen) = (new double[Shelf.LengthFor(rules.Terms)], new Observation[rules.Costs.Periods]);
        Totals.Gap = double.NaN;
        ClearTotals();
        if (learner.Begin(0))
        {
            Replan(0);
        }
    }

    public Shelf Shelf => new(_rules, _quantities);

    public IController Controller { get; }

    /// <summary>Decides which deliveries are late or short.</summary>
    public RandomSource Luck { get; init; }

    /// <summary>Its share of the Stopwatch ticks that its network took to play the last episode's periods.</summary>
    public long TimeInNetwork { get; set; }

    /// <summary>Those of the period that it last closed, not rounded. They are NaN with no record, and are not saved.</summary>
    public double LastSales { get; private set; } = double.NaN;

    public override WarehouseShare Warehouse => _warehouse;

    private SupplyOptimum? Optimum { get; }

    private Span<WarehouseShare> StoredShare => _rules.Terms.WarehouseWait > 0 ? new(ref _warehouse) : [];

    /// <summary>Plays whatever periods of the episode are left, and ends it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Play(int episode, ReadOnlySpan<double> demand, Span<Observation> seen, bool isTimed = false)
    {
        long spent = isTimed ? TimeInNetwork : 0;
        if (_period > 0 || isTimed || Trace is not null || !Controller.TryPlay(Shelf, demand, seen, ref Totals, Optimum))
        {
            while (_period < demand.Length)
            {
                Open(episode);
                spent += Close(episode, demand[_period], isTimed);
            }

            _seen.CopyTo(seen);
        }

        long started = StartTiming(isTimed);
        Totals.Episodes += EndEpisode(episode, seen) ? 1 : 0;
        return spent + TimeSince(started);
    }

    /// <summary>The first half of the next period, up to its decision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(int episode) => Step.Open(Shelf, _supplier = Supplier.In(_rules, Luck, episode, _period));

    /// <summary>What the controller asks for in the period that is open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Wanted(int episode) => _rules.OrdersIn(episode, _period) ? Controller.Wanted(episode, _period, Shelf) : 0;

    /// <summary>The second half, from the decision on. Returns the time spent on deciding, if that is timed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Close(int episode, double demand, bool isTimed = false)
    {
        long started = StartTiming(isTimed);
        double wanted = Wanted(episode);
        long spent = TimeSince(started);
        CloseWith(episode, Shelf.Allowed(wanted), demand);
        return spent;
    }

    /// <summary>The same with a quantity that has been settled, and that the shelf can take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlayedPeriod CloseWith(int episode, double ordered, double demand)
    {
        Shelf shelf = Shelf;
        if (Optimum is not null && _rules.OrdersIn(episode, _period) && !double.IsNaN(demand))
        {
            AddRegret(shelf, (int)ordered);
        }

        PlayedPeriod played = Step.Close(shelf, _supplier, _period, ordered, demand, ref Totals);
        Trace?.Add(((long)episode * _seen.Length) + _period + 1, played.Seen, played.Ordered);
        LastSales = double.IsNaN(demand) ? demand : played.Sales;
        EndPeriod(played.Seen);
        return played;
    }

    /// <summary>Pays its share of an episode at its warehouse.</summary>
    public void Charge(in WarehouseShare share)
    {
        _warehouse.Add(share);
        Totals.RealisedCost += share.Cost;
    }

    /// <summary>Learns from the next records of a shelf that someone else ran. They may end the episode, but not pass its end.</summary>
    public void Read(int episode, ReadOnlySpan<Observation> records)
    {
        if (_period + records.Length < _seen.Length)
        {
            foreach (Observation record in records)
            {
                EndPeriod(record);
            }

            return;
        }

        records.CopyTo(_seen.AsSpan(_period));
        EndEpisode(episode, _seen);
    }

    public override void Replan(int episode)
    {
        if (Learner is not IHoldsModel)
        {
            Learner.Replan();
        }
    }

    public override FinalLevels LevelsFor(int episode) => Controller.LevelsFor(episode);

    /// <summary>The same, judged against the levels that the true demand calls for.</summary>
    public FinalLevels LevelsFor(int episode, Func<int, int[]> bestLevels)
    {
        FinalLevels levels = LevelsFor(episode);
        return levels with
        {
            IsTrapped = Score.Episodes >= FewestEpisodesTrapped && Learner is IHoldsModel && MissesMuchDemand(_rules.Costs)
                && Total(levels.Settled) < TrappedShare * Total(bestLevels(episode)),
        };

        static double Total(int[] levels) => levels.Sum(level => (double)level);
    }

    public override void ClearTotals()
    {
        base.ClearTotals();
        (Totals.Regret, _warehouse) = (Optimum is null ? double.NaN : 0, default);
    }

    /// <summary>Only between episodes.</summary>
    public override void Save(BinaryWriter writer)
    {
        Shelf.Save(writer);
        writer.WriteValues([Score]);
        writer.WriteValues<WarehouseShare>(StoredShare);
        Learner.Policy.Save(writer);
        Learner.Save(writer);
    }

    public override void Load(BinaryReader reader)
    {
        Shelf.Load(reader);
        Totals = Score.Load(reader);
        reader.ReadValues(StoredShare);
        Learner.Policy.Load(reader);
        Learner.Load(reader);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRegret(Shelf shelf, int ordered) =>
        Totals.Regret += Optimum!.Advantage(_period, shelf.View(stackalloc int[shelf.ViewLength]), ordered);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndPeriod(Observation seen)
    {
        _seen[_period++] = seen;
        if (_period < _seen.Length)
        {
            Controller.Notice(_period - 1, seen);
        }
    }

    /// <summary>Says whether the episode had a record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndEpisode(int episode, ReadOnlySpan<Observation> seen)
    {
        bool hasRecords = !seen[0].IsMissing || seen.ContainsAnyExcept(Observation.Missing);
        _period = 0;
        Controller.EndEpisode();
        if (hasRecords)
        {
            Learner.Observe(seen);
        }

        if ((Learner.Begin(episode + 1) || hasRecords) && !SharesAfter(episode))
        {
            Replan(episode + 1);
        }

        return hasRecords;
    }
}
