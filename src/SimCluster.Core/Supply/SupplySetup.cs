namespace SimCluster.Core.Supply;

/// <summary>A real shelf with its true demand, and what can be worked out from the two. Alike product-locations share one.</summary>
internal sealed class SupplySetup(DemandModel demand, ShelfRules rules)
{
    private readonly Lazy<SupplyOptimum> _optimum = new(() => SupplyOptimum.Solve(demand, rules.Costs, rules.Terms));

    public ShelfRules Rules => rules;

    /// <summary>Whether the run can afford the exact optimum, and so has path regret.</summary>
    public bool IsSolved { get; init; }

    /// <summary>Null unless <see cref="IsSolved"/>. The first to ask waits for the solve.</summary>
    public SupplyOptimum? Optimum => IsSolved ? _optimum.Value : null;

    /// <summary>Whether the solve is done.</summary>
    public bool HasOptimum => _optimum.IsValueCreated;

    /// <summary>The planner with the true demand.</summary>
    public RememberedOrders Planned => field ??= rules.Planner.For(demand.Cdf);

    /// <summary>The same, unless the shelf stands alone and is small enough for its optimum.</summary>
    public IOrderRule Informed => field ??= rules.Terms is { WarehouseWait: 0, IsReliable: true }
        && SmallOptimum.For(new SupplyProblem(demand, rules.Costs, rules.Terms), () => Optimum) is { } exact ? exact : Planned;

    /// <summary>The order-up-to levels that come closest to <see cref="Informed"/>.</summary>
    public int[] InformedLevels => field ??= rules.LevelsUnder(demand.Cdf);
}
