using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>
/// A learner on a real shelf. A policy has no gap of its own there, because what an order costs depends on the state of the shelf.
/// Its regret is path regret: what each order adds to all future costs, over the best order in that state.
/// </summary>
internal sealed class SupplyPlayer : Player
{
    /// <summary>A learner is trapped if after so many episodes its levels are under this share of what the truth calls for.</summary>
    private const double FewestEpisodesTrapped = 20, TrappedShare = 0.8;

    private readonly SupplySetup _supply;
    private readonly SupplyOptimum? _optimum;
    private readonly IOrdering _ordering;

    public SupplyPlayer(ProductLocationSetup setup, ILearner learner, NamedLearner named)
        : base(setup, learner)
    {
        (_supply, _optimum) = (setup.SupplySetup!, setup.SupplySetup!.Optimum);
        Shelf = new RealShelf(_supply, setup.Opening.Steps);
        _ordering = learner switch
        {
            IOrdering own => own,
            IHoldsModel holder => new OrderingByModel(_supply, _ => holder.Model(), holder is IExplores bent ? bent.SettledModel : null),
            _ when !named.Kind.Has(LearnerTraits.OptimalLevels) => new OrderingByLevels(learner.Policy, named.Settings.ReorderPoints),
            _ when named.Kind.Has(LearnerTraits.NeedsOptimum) => new OrderingByRule(_supply, _optimum!),
            _ when setup.Movement is not null => new OrderingByModel(_supply, setup.TrueModelFrom),
            _ => new OrderingByRule(_supply, _supply.Informed),
        };
        Totals.Gap = double.NaN;
        ClearTotals();
        if (Announce(0))
        {
            Replan(0);
        }
    }

    public RealShelf Shelf { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Play(int episode, ReadOnlySpan<double> demand, Span<Observation> seen, bool isTimed = false)
    {
        ref Score score = ref Totals;
        (int periodsBefore, long started) = (score.Periods, StartTiming(isTimed));
        _ordering.Begin(episode);
        long spent = TimeSince(started);
        if (isTimed || Trace is not null || !_ordering.TryPlay(_supply, Shelf, demand, seen, ref score))
        {
            spent += PlayPeriods(episode, demand, seen, isTimed);
        }

        started = StartTiming(isTimed);
        bool hasRecords = score.Periods > periodsBefore;
        if (hasRecords)
        {
            score.Episodes++;
            Learner.Observe(seen);
        }

        if ((Announce(episode + 1) || hasRecords) && !SharesAfter(episode))
        {
            Replan(episode + 1);
        }

        return spent + TimeSince(started);
    }

    public override void Replan(int episode)
    {
        if (Learner is not IHoldsModel)
        {
            Learner.Replan();
        }
    }

    public override FinalLevels LevelsFor(int episode)
    {
        FinalLevels levels = _ordering.LevelsFor(episode);
        return levels with
        {
            IsTrapped = Score.Episodes >= FewestEpisodesTrapped && Learner is IHoldsModel && MissesMuchDemand
                && Total(levels.Settled) < TrappedShare * Total(Setup.BestLevels(episode)),
        };

        static double Total(int[] levels) => levels.Sum(level => (double)level);
    }

    public override void ClearTotals()
    {
        base.ClearTotals();
        Totals.Regret = _optimum is null ? double.NaN : 0;
    }

    public override void Save(BinaryWriter writer)
    {
        Shelf.Save(writer);
        writer.WriteValues([Score]);
        Learner.Policy.Save(writer);
        Learner.Save(writer);
    }

    public override void Load(BinaryReader reader)
    {
        Shelf.Load(reader);
        Totals = Score.Load(reader);
        Learner.Policy.Load(reader);
        Learner.Load(reader);
    }

    /// <summary>Returns the time spent on choosing orders, if that is timed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long PlayPeriods(int episode, ReadOnlySpan<double> demand, Span<Observation> seen, bool isTimed)
    {
        ref Score score = ref Totals;
        Span<int> view = stackalloc int[Shelf.ViewLength];
        long spent = 0;
        for (int period = 0; period < demand.Length; period++)
        {
            double ordered = 0;
            if (_supply.OrdersIn(period))
            {
                long started = StartTiming(isTimed);
                ordered = Shelf.Allowed(_ordering.Wanted(period, Shelf));
                spent += TimeSince(started);
                if (_optimum is not null && !double.IsNaN(demand[period]))
                {
                    score.Regret += _optimum.Advantage(period, Shelf.View(view), (int)ordered);
                }
            }

            seen[period] = Shelf.Play(period, ordered, demand[period], ref score);
            Trace?.Add(((long)episode * demand.Length) + period + 1, seen[period], ordered);
        }

        return spent;
    }
}
