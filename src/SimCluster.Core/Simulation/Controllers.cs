using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>Turns a real shelf into an order. A user's learner that chooses its own orders is a controller too.</summary>
internal interface IController
{
    /// <summary>The quantity wanted in a period in which an order may be placed, in steps. The shelf rounds it up to whole packs.</summary>
    double Wanted(int episode, int period, Shelf shelf);

    /// <summary>The order-up-to levels that come closest to what it would do in an episode.</summary>
    FinalLevels LevelsFor(int episode);

    /// <summary>Takes the record of a period that is not the last of its episode.</summary>
    void Notice(int period, Observation seen)
    {
    }

    void EndEpisode()
    {
    }

    /// <summary>Plays a whole episode with the same result as the plain step, if it has a quicker way to.</summary>
    bool TryPlay(Shelf shelf, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score, SupplyOptimum? optimum) => false;
}

/// <summary>A controller that orders what the planner makes of a model. A warehouse plans with those too.</summary>
internal interface IPlanningController : IController
{
    /// <summary>The demand to expect from the start of the present episode.</summary>
    CdfTable ModelOf(int episode);

    /// <summary>The order that is wanted, and what less would cost. It lasts until the next call.</summary>
    OrderCurve Price(int episode, int period, Shelf shelf);
}

/// <summary>
/// Orders up to the learner's levels whenever the inventory position is at or below the reorder point. Before a closure it raises both in
/// step with the longer wait, as a buyer would by hand.
/// </summary>
internal sealed class LevelController(Policy policy, IReadOnlyList<int>? reorderPoints = null) : IController
{
    private readonly int[] _reorderPoints = reorderPoints as int[] ?? [.. reorderPoints ?? []];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Wanted(int episode, int period, Shelf shelf)
    {
        double position = shelf.Position;
        double stretch = shelf.Rules.Closures?.Stretch(shelf.Rules, (episode * shelf.Rules.Costs.Periods) + period) ?? 1;
        return _reorderPoints.Length == 0 || position <= (stretch * _reorderPoints[period]) + Shelf.Rounding
            ? (stretch * policy.Levels[period]) - position
            : 0;
    }

    public bool TryPlay(Shelf shelf, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score, SupplyOptimum? optimum) =>
        WholeShelfEpisode.TryPlay(shelf, policy.Levels, _reorderPoints, demand, seen, ref score, optimum);

    public FinalLevels LevelsFor(int episode) => new(policy.Levels.ToArray(), policy.Levels.ToArray());
}

/// <summary>Follows a rule that knows the true demand, which is the same in every episode.</summary>
internal class RuleController(SupplySetup supply, IOrderRule rule) : IController
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Wanted(int episode, int period, Shelf shelf) =>
        shelf.Rules.QuantityOf(rule.Order(period, shelf.View(stackalloc int[shelf.ViewLength])));

    public FinalLevels LevelsFor(int episode) => new(supply.InformedLevels, supply.InformedLevels);
}

/// <summary>Follows the planner with the true demand, which is the same in every episode.</summary>
internal sealed class InformedController(SupplySetup supply) : RuleController(supply, supply.Informed), IPlanningController
{
    private readonly RememberedOrders _planner = supply.Planned;

    public CdfTable ModelOf(int episode) => _planner.Model;

    public OrderCurve Price(int episode, int period, Shelf shelf) => _planner.Price(period, shelf.View(stackalloc int[shelf.ViewLength]));
}
