namespace SimCluster.Core.Supply;

/// <summary>A real shelf with its true demand: all that is fixed about it. Alike product-locations share one.</summary>
/// <param name="problem">Demand and costs, per step of the grid.</param>
/// <param name="terms">In whole steps, as the planner needs them.</param>
internal sealed class SupplySetup(InventoryProblem problem, SupplyTerms terms)
{
    private readonly bool[] _ordersIn = [.. Enumerable.Range(0, problem.Costs.Periods).Select(terms.OrdersIn)];
    private readonly Lazy<SupplyOptimum> _optimum = new(() => SupplyOptimum.Solve(problem.Demand, problem.Costs, terms));
    private IOrderRule? _informed;
    private int[]? _informedLevels;

    public SupplyTerms Terms => terms;

    public InventoryCosts Costs => problem.Costs;

    /// <summary>The real size of a pack, which on a grid need not be a whole number of steps.</summary>
    public double Pack { get; init; } = terms.PackSize;

    /// <summary>The real capacity, which is infinite if there is none.</summary>
    public double Capacity { get; init; } = terms.Capacity ?? double.PositiveInfinity;

    /// <summary>Whether nothing expires, and packs and the capacity are the whole steps that <see cref="Terms"/> has.</summary>
    public bool IsWhole => terms.ShelfLife is null && Pack == terms.PackSize && Capacity == (terms.Capacity ?? double.PositiveInfinity);

    /// <summary>Whether the run can afford the exact optimum, and so has path regret.</summary>
    public bool IsSolved { get; init; }

    /// <summary>Null unless <see cref="IsSolved"/>. The first to ask waits for the solve.</summary>
    public SupplyOptimum? Optimum => IsSolved ? _optimum.Value : null;

    /// <summary>Whether the solve is done.</summary>
    public bool HasOptimum => _optimum.IsValueCreated;

    public Planner Planner { get; } = new(terms, problem.Costs);

    /// <summary>The planner with the true demand.</summary>
    public IOrderRule Informed => _informed ??= Planner.For(problem.Demand.Cdf);

    /// <summary>The order-up-to levels that come closest to <see cref="Informed"/>.</summary>
    public int[] InformedLevels => _informedLevels ??= LevelsUnder(problem.Demand.Cdf);

    public bool OrdersIn(int period) => _ordersIn[period];

    public int[] LevelsUnder(CdfTable model)
    {
        int[] levels = new int[Costs.Periods];
        Planner.Levels(model, levels);
        return levels;
    }

    /// <summary>The real quantity that a rule's order in whole steps stands for: the nearest packs, if a pack is over a step.</summary>
    public double QuantityOf(int order) => Pack > 1 && order > 0 ? Pack * Math.Max(Math.Round(order / Pack), 1) : order;
}
