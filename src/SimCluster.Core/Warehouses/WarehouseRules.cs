namespace SimCluster.Core.Simulation;

/// <summary>Makes a warehouse's two decisions. Both are asked for in every period. Quantities are in the user's units.</summary>
internal interface IWarehouseRule
{
    /// <summary>Cuts what the shops have asked for down to the warehouse's stock.</summary>
    void Ship(Network network, Span<double> shipments) => Rationing.InProportion(network.Shops, network.Warehouse!.Stock, shipments);

    /// <summary>
    /// What to order, if this is an order day. The shipments have left the warehouse, and are not in the shops' books yet.
    /// </summary>
    double Order(Network network);

    void Save(BinaryWriter writer)
    {
    }

    void Load(BinaryReader reader)
    {
    }
}

/// <summary>A learner that may bring its own rule for its product's warehouse.</summary>
internal interface IBringsWarehouseRule
{
    /// <summary>Null if it has none.</summary>
    IWarehouseRule? WarehouseRule { get; }
}

internal static class WarehouseRules
{
    public static IWarehouseRule For(LearnerSettings settings, Shop[] shops, WarehouseSetup warehouse) =>
        (shops[0].Player.Learner as IBringsWarehouseRule)?.WarehouseRule
        ?? (shops[0].Player.Controller is IPlanningController ? new PlannedWarehouse(shops, warehouse.Rules)
            : settings.WarehouseLevels is { } levels ? new ChainLevel(levels)
            : new AverageOfRequests(settings, shops, warehouse.Rules));
}

/// <summary>Orders up to a level that counts all the stock and open orders of the warehouse and its shops.</summary>
internal sealed class ChainLevel(IReadOnlyList<double> levels) : IWarehouseRule
{
    public double Order(Network network)
    {
        double position = network.Warehouse!.Shelf.Position + Shelf.Sum(network.Shipped);
        for (int shop = 0; shop < network.Shops.Length; shop++)
        {
            position += network.IsOpen(shop) ? network.Shops[shop].Position : 0;
        }

        return levels[network.Period] - position;
    }
}

/// <summary>What most chains do: the warehouse runs a shop's moving average, and takes what the shops ask for as its sales.</summary>
internal sealed class AverageOfRequests(LearnerSettings settings, Shop[] shops, ShelfRules rules) : IWarehouseRule
{
    private readonly MovingAverageLearner _average = new(settings, new LearningTask(rules.Costs, MaxStock: 0, 1) { Supply = rules.Terms });
    private readonly Observation[] _asked = new Observation[rules.Costs.Periods];

    /// <summary>The learner counts in whole numbers, so these are of the smallest pack.</summary>
    private readonly double _unit = shops.Min(shop => shop.Pack);

    public double Order(Network network)
    {
        // Until it has an average, it orders what the shops ask for.
        double asked = Shelf.Sum(network.Asked), level = _average.Policy.Levels[network.Period] * _unit;
        int counted = (int)Math.Round(asked / _unit);
        _asked[network.Period] = new Observation(Stock: counted, Sales: counted);
        if (network.Period == _asked.Length - 1)
        {
            _average.Observe(_asked);
            _average.Replan();
        }

        return (level > 0 ? level : asked) - network.Warehouse!.Shelf.Position;
    }

    public void Save(BinaryWriter writer) => _average.Save(writer);

    public void Load(BinaryReader reader)
    {
        _average.Load(reader);
        _average.Replan();
    }
}
