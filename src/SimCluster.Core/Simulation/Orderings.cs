using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>How one learner's orders are chosen on a real shelf. A learner that chooses them by itself implements this.</summary>
internal interface IOrdering
{
    /// <summary>Comes before an episode's first period. Its periods then follow on one thread, with no other learner's between.</summary>
    void Begin(int episode)
    {
    }

    /// <summary>The quantity wanted in a period in which an order may be placed, in steps. The shelf rounds it up to whole packs.</summary>
    double Wanted(int period, RealShelf shelf);

    /// <summary>Plays a whole episode with the same result as asking it period by period, if it has a quicker way to.</summary>
    bool TryPlay(SupplySetup supply, RealShelf shelf, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score) => false;

    /// <summary>The order-up-to levels that come closest to what it would do in an episode.</summary>
    FinalLevels LevelsFor(int episode);
}

/// <summary>Orders up to the learner's levels whenever the inventory position is at or below the reorder point.</summary>
internal sealed class OrderingByLevels(Policy policy, IReadOnlyList<int>? reorderPoints) : IOrdering
{
    private readonly int[] _reorderPoints = reorderPoints as int[] ?? [.. reorderPoints ?? []];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Wanted(int period, RealShelf shelf)
    {
        double position = shelf.Position;
        return _reorderPoints.Length == 0 || position <= _reorderPoints[period] + RealShelf.Rounding ? policy.Levels[period] - position : 0;
    }

    public bool TryPlay(SupplySetup supply, RealShelf shelf, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score) =>
        WholeShelfEpisode.TryPlay(supply, shelf, policy.Levels, _reorderPoints, demand, seen, ref score);

    public FinalLevels LevelsFor(int episode) => new(policy.Levels.ToArray(), policy.Levels.ToArray());
}

/// <summary>Follows a rule that knows the true demand, which is the same in every episode.</summary>
internal sealed class OrderingByRule(SupplySetup supply, IOrderRule rule) : IOrdering
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Wanted(int period, RealShelf shelf) =>
        supply.QuantityOf(rule.Order(period, shelf.View(stackalloc int[shelf.ViewLength])));

    public FinalLevels LevelsFor(int episode) => new(supply.InformedLevels, supply.InformedLevels);
}

/// <summary>Gives the planner a model for each episode.</summary>
/// <param name="supply">The shelf.</param>
/// <param name="modelOf">The model to order from in an episode.</param>
/// <param name="settledModel">The best estimate, if that is another one.</param>
internal sealed class OrderingByModel(SupplySetup supply, Func<int, CdfTable> modelOf, Func<CdfTable>? settledModel = null) : IOrdering
{
    private CdfTable _model;
    private bool _hasOrdered;

    public void Begin(int episode) => (_model, _hasOrdered) = (modelOf(episode), false);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Wanted(int period, RealShelf shelf)
    {
        int order = supply.Planner.Order(_model, period, shelf.View(stackalloc int[shelf.ViewLength]), isSameModel: _hasOrdered);
        _hasOrdered = true;
        return supply.QuantityOf(order);
    }

    public FinalLevels LevelsFor(int episode)
    {
        int[] next = supply.LevelsUnder(modelOf(episode));
        return new(next, settledModel is null ? next : supply.LevelsUnder(settledModel()));
    }
}
