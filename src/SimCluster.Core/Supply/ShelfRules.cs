namespace SimCluster.Core.Supply;

/// <summary>All that is fixed about a shelf, and that its shop knows. Alike product-locations share one.</summary>
/// <param name="terms">In whole steps of the grid, as the planner needs them.</param>
/// <param name="costs">Per step of the grid.</param>
internal sealed class ShelfRules(SupplyTerms terms, InventoryCosts costs)
{
    private readonly bool[] _ordersIn = [.. Enumerable.Range(0, costs.Periods).Select(terms.OrdersIn)];

    public SupplyTerms Terms => terms;

    public InventoryCosts Costs => costs;

    /// <inheritdoc cref="SupplyTerms.IsReliable"/>
    public bool IsReliable { get; } = terms.IsReliable;

    /// <summary>The real size of a pack, which on a grid need not be a whole number of steps.</summary>
    public double Pack { get; init; } = terms.PackSize;

    /// <summary>Whether any quantity at all can be ordered, as in the paper.</summary>
    public bool IsDivisible { get; init; }

    /// <summary>The real capacity, which is infinite if there is none.</summary>
    public double Capacity { get; init; } = terms.Capacity ?? double.PositiveInfinity;

    /// <summary>The real size of the least order, in whole packs.</summary>
    public double LeastOrder { get; init; } = terms.LeastOrder;

    /// <summary>Null if a delivery can come on any day.</summary>
    public Closures? Closures { get; init; }

    /// <summary>The cost of a step of stock that is left when the product is delisted.</summary>
    public double WriteOffCost { get; init; }

    /// <summary>
    /// Whether all comes on time, nothing expires, and packs and the capacity are the whole steps of <see cref="Terms"/>.
    /// </summary>
    public bool IsWhole => IsReliable && terms.ShelfLife is null && Closures is null
        && Pack == terms.PackSize && LeastOrder == terms.LeastOrder && Capacity == (terms.Capacity ?? double.PositiveInfinity);

    /// <summary>The costs that orders are planned with. They differ from those that are paid only behind a warehouse.</summary>
    public InventoryCosts PlanningCosts { get => field ?? costs; private init; }

    public Planner Planner => field ??= new Planner(terms, PlanningCosts);

    /// <summary>
    /// The same shelf behind a warehouse. A unit that it does not ask for is held there instead, until the warehouse can order less, so
    /// it plans with a lower holding cost than it pays. Not all of the difference counts, since stock in a shop serves no other shop.
    /// </summary>
    /// <param name="warehouse">In the user's units.</param>
    /// <param name="step">The user's units in a step of this shelf's grid.</param>
    public ShelfRules Behind(WarehouseSetup warehouse, double step)
    {
        double wait = (double)costs.Periods / (terms.OrderPeriods?.Count ?? costs.Periods);
        double share = 0.7 * step * Math.Min(warehouse.LongestWait / wait, 1);
        double[] holding = [.. costs.Holding.ToArray().Select((own, period) =>
            own - Math.Min(share * warehouse.Rules.Costs.Holding[period], 0.4 * own))];
        return new ShelfRules(terms with { WarehouseWait = warehouse.LongestWait }, costs)
        {
            PlanningCosts = new InventoryCosts(holding, costs.LostSale),
            Pack = Pack,
            LeastOrder = LeastOrder,
            Capacity = Capacity,
            Closures = Closures,
            WriteOffCost = WriteOffCost,
        };
    }

    public bool OrdersIn(int period) => _ordersIn[period];

    /// <summary>The same, but false if the order could not be delivered.</summary>
    public bool OrdersIn(int episode, int period) =>
        _ordersIn[period] && Closures?.Refuses((episode * _ordersIn.Length) + period + terms.LeadTime) != true;

    /// <summary>The planner for one episode's orders, which knows of any closure that they must allow for.</summary>
    public Planner PlannerFor(int episode) => Closures?.PlannerFrom(this, episode * costs.Periods, extraChance: null) ?? Planner;

    public int[] LevelsUnder(CdfTable model)
    {
        int[] levels = new int[costs.Periods];
        Planner.Levels(model, levels);
        return levels;
    }

    /// <summary>The real quantity that a rule's order in whole steps stands for: the nearest packs, if a pack is over a step.</summary>
    public double QuantityOf(int order) => Pack > 1 && order > 0 ? Pack * Math.Max(Math.Round(order / Pack), 1) : order;
}
