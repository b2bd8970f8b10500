using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>A learner's levels as a run leaves them, in steps of the grid.</summary>
/// <param name="Next">Those of the next episode.</param>
/// <param name="Settled">Those to use if it need not explore any more.</param>
/// <param name="IsTrapped">Whether it holds too little, and shows no sign of finding that out.</param>
internal readonly record struct FinalLevels(int[] Next, int[] Settled, bool IsTrapped = false);

/// <summary>A learner that chooses its own stock, with its shelf and its score. Each way of scoring has its own kind of player.</summary>
internal abstract class Player(ILearner learner)
{
    private Score _score;

    public ILearner Learner => learner;

    public Score Score => _score;

    /// <summary>Its share of what its warehouse has done, which is nothing if it has none. The score's cost includes this one's.</summary>
    public virtual WarehouseShare Warehouse => default;

    /// <summary>Null unless the report draws this product-location.</summary>
    public ShelfTrace? Trace { get; init; }

    /// <summary>The episodes from one sharing to the next, or 0 if it learns alone.</summary>
    public int ShareEvery { get; init; }

    protected ref Score Totals => ref _score;

    /// <summary>Plays one episode and learns from it. <paramref name="seen"/> receives its records.</summary>
    /// <returns>The learner's own time in Stopwatch ticks, or 0 if it was not timed.</returns>
    public abstract long Play(int episode, ReadOnlySpan<double> demand, Span<Observation> seen, bool isTimed = false);

    /// <summary>Brings the policy for an episode up to date, after the learner has learned something between episodes.</summary>
    public abstract void Replan(int episode);

    /// <summary>Gives the learner its pool's totals, after so many episodes, and lets it replan.</summary>
    public virtual void Borrow(int episode, ReadOnlySpan<double> pooled)
    {
        ((ISharingLearner)learner).Borrow(pooled);
        Replan(episode);
    }

    /// <summary>Lets an episode pass before the one in which the product-location opens.</summary>
    public void Wait(int episode, int opens)
    {
        learner.Begin(episode + 1);
        if (episode + 1 == opens && !SharesAfter(episode))
        {
            Replan(episode + 1);
        }
    }

    /// <summary>The levels for this episode, which has not been played.</summary>
    public abstract FinalLevels LevelsFor(int episode);

    /// <summary>Takes all that has been played out of the score. The learner and the shelf stay as they are.</summary>
    public virtual void ClearTotals() => _score = new Score { Gap = _score.Gap };

    public abstract void Save(BinaryWriter writer);

    public abstract void Load(BinaryReader reader);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static long StartTiming(bool isTimed) => isTimed ? Stopwatch.GetTimestamp() : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static long TimeSince(long started) => started == 0 ? 0 : Stopwatch.GetTimestamp() - started;

    /// <summary>If so, the learner does not replan until it has borrowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool SharesAfter(int episode) => ShareEvery > 0 && (episode + 1) % ShareEvery == 0;

    /// <summary>Whether it has met clearly less demand than its costs call for. A shelf that seldom sells out hides nothing.</summary>
    protected bool MissesMuchDemand(InventoryCosts costs) => _score.Sales < 0.9 * costs.CriticalRatios.Lowest * _score.Demand;
}
