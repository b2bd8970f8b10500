using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>Runs a warehouse from its shops' own models of demand. docs/supply-method.md has the method.</summary>
internal sealed class PlannedWarehouse(Shop[] shops, ShelfRules rules) : IWarehouseRule
{
    private readonly ShopOutlook[] _outlooks = [.. shops.Select(shop => new ShopOutlook(shop))];
    private readonly OrderCurve?[] _curves = new OrderCurve?[shops.Length];
    private readonly Needs _needs = new(rules);
    private ChainSurprises _surprises = new(shops.Length);

    /// <summary>What one shop wants, in steps of its grid. It is asked about every shop in turn, in every period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Wanted(Network network, int shop)
    {
        if (shop == 0)
        {
            _needs.Start(network.Period, _surprises.Outflow, _surprises.DemandPerPeriod);
        }

        if (!network.IsOpen(shop))
        {
            return 0;
        }

        (ShelfPlayer player, int episode, int period) = (shops[shop].Player, network.Episode, network.Period);
        OrderCurve? curve = _curves[shop] =
            network.MayOrder(shop) ? ((IPlanningController)player.Controller).Price(episode, period, player.Shelf) : null;
        double wanted = curve is null ? 0 : player.Shelf.Allowed(player.Shelf.Rules.QuantityOf(curve.Best));
        _outlooks[shop].Add(episode, period, curve is null ? null : wanted * shops[shop].Step, _needs, ref _surprises);
        return wanted;
    }

    public void Ship(Network network, Span<double> shipments)
    {
        _surprises.EndPeriod();
        _needs.Finish(_surprises.VarianceRatio);
        Shelf shelf = network.Warehouse!.Shelf;
        _needs.Project(shelf, sent: 0, unmet: Math.Max(Shelf.Sum(shipments) - shelf.OnHand, 0));
        Rationing.WhereItSavesMost(shops, _curves, shelf.OnHand, _needs.WorthOfKeeping, shipments);
        for (int shop = 0; shop < shops.Length; shop++)
        {
            _outlooks[shop].Receive(shipments[shop]);
        }

        // Sales that its own shortage loses must not pass for a fall in demand, or it would order less and lose more.
        _surprises.Add(left: _needs[0].Lost(_needs[0].Mean - Shelf.Sum(shipments)), mean: 0, variance: 0);
    }

    public double Order(Network network)
    {
        if (!rules.OrdersIn(network.Episode, network.Period))
        {
            return 0;
        }

        double sent = Shelf.Sum(network.Shipped);
        _needs.Project(network.Warehouse!.Shelf, sent, unmet: Shelf.Sum(network.Asked) - sent);
        return new WarehouseOrder(rules, _needs, network.Period).Best(room: rules.Capacity - network.Warehouse.Shelf.Position);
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
