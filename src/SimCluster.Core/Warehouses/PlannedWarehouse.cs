using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>Runs a warehouse from its shops' own models of demand. docs/methods.md has the method.</summary>
internal sealed class PlannedWarehouse(Shop[] shops, ShelfRules rules) : IWarehouseRule
{
    private readonly ShopOutlook[] _outlooks = [.. shops.Select(shop => new ShopOutlook(shop))];
    private readonly OrderCurve?[] _curves = new OrderCurve?[shops.Length];
    private ChainSurprises _surprises = new(shops.Length);

    /// <summary>What the shops will ask for, once they have all been added.</summary>
    public Needs Needs { get; } = new(rules);

    /// <summary>Writes what each shop asks for. Each prices its order once, and the same prices later share out the stock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Ask(Network network, Span<double> asked)
    {
        (int episode, int period) = (network.Episode, network.Period);
        Start(episode, period);
        for (int shop = 0; shop < shops.Length; shop++)
        {
            Shelf shelf = shops[shop].Player.Shelf;
            OrderCurve? curve =
                network.MayOrder(shop) ? ((IPlanningController)shops[shop].Player.Controller).Price(episode, period, shelf) : null;
            asked[shop] = curve is null ? 0 : shelf.Allowed(shelf.Rules.QuantityOf(curve.Best)) * shops[shop].Step;
            if (network.IsOpen(shop))
            {
                Add(shop, episode, period, curve, asked[shop]);
            }
        }
    }

    public void Start(int episode, int period) => Needs.Start(episode, period, _surprises.Outflow, _surprises.DemandPerPeriod);

    /// <summary>Takes one shop's request, with no curve if this is not its order day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int shop, int episode, int period, OrderCurve? curve, double asked) =>
        _outlooks[shop].Add(episode, period, (_curves[shop] = curve) is null ? null : asked, Needs, ref _surprises);

    public void Ship(Network network, Span<double> shipments) => Ship(network.Warehouse!.Shelf, shipments);

    /// <summary>Follows the last shop's request. The shelf is the warehouse's.</summary>
    public void Ship(Shelf shelf, Span<double> shipments)
    {
        _surprises.EndPeriod();
        Needs.Finish(_surprises.VarianceRatio);
        Needs.Project(shelf, sent: 0, unmet: Math.Max(Shelf.Sum(shipments) - shelf.OnHand, 0));
        Rationing.WhereItSavesMost(shops, _curves, shelf.OnHand, Needs.WorthOfKeeping, shipments);
        for (int shop = 0; shop < shops.Length; shop++)
        {
            _outlooks[shop].Receive(shipments[shop]);
        }

        // Sales that its own shortage loses must not pass for a fall in demand, or it would order less and lose more.
        _surprises.Add(left: Needs[0].Lost(Needs[0].Mean - Shelf.Sum(shipments)), mean: 0, variance: 0);
    }

    public double Order(Network network) => !rules.OrdersIn(network.Episode, network.Period) ? 0
        : Choices(network.Warehouse!.Shelf, network.Period, Shelf.Sum(network.Shipped))
            .Best(room: rules.Capacity - network.Warehouse.Shelf.Position).Quantity;

    /// <summary>Its possible orders on an order day, once so much has left the shelf.</summary>
    public WarehouseOrder Choices(Shelf shelf, int period, double sent)
    {
        Needs.Project(shelf, sent, unmet: Needs[0].Mean - sent);
        return new WarehouseOrder(rules, Needs, period);
    }

    /// <summary>Learns from a period that the shops have only read: what those with stock sold in all, and what they expected.</summary>
    public void Read(double sales, double mean, double variance)
    {
        _surprises.Add(sales, mean, variance);
        _surprises.EndPeriod();
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([_surprises]);
        Array.ForEach(_outlooks, outlook => outlook.Save(writer));
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadValues(new Span<ChainSurprises>(ref _surprises));
        Array.ForEach(_outlooks, outlook => outlook.Load(reader));
    }
}
