using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>One learner's shelf in a network.</summary>
/// <param name="Player">It keeps the shelf and the score.</param>
/// <param name="Step">The user's units in a step of its grid.</param>
/// <param name="Opens">The first episode that it plays.</param>
internal readonly record struct Shop(ShelfPlayer Player, double Step, int Opens = 0)
{
    /// <summary>In the user's units, like <see cref="Position"/>.</summary>
    public double Pack { get; } = Player.Shelf.Rules.Pack * Step;

    public double Position => Player.Shelf.Position * Step;
}

/// <summary>
/// Shops that go through each period together, with their warehouse if they have one. A period is <see cref="Open"/>, an <c>Ask</c>, a
/// <c>Ship</c> and <see cref="Close"/>, and its caller may make any of the decisions. After an episode's last period, each shop's
/// product-location must still be given that episode to play, which then only ends it.
/// </summary>
internal sealed class Network(Shop[] shops, int periods, Warehouse? warehouse = null)
{
    private readonly double[] _asked = new double[shops.Length], _shipped = new double[shops.Length];

    public Shop[] Shops => shops;

    public Warehouse? Warehouse => warehouse;

    public int Episode { get; private set; }

    public int Period { get; private set; }

    /// <summary>What each shop has asked for in this period, in the user's units and in whole packs.</summary>
    public ReadOnlySpan<double> Asked => _asked;

    /// <summary>What each is sent.</summary>
    public ReadOnlySpan<double> Shipped => _shipped;

    public bool IsOpen(int shop) => Episode >= shops[shop].Opens;

    public bool MayOrder(int shop) => IsOpen(shop) && shops[shop].Player.Shelf.Rules.OrdersIn(Episode, Period);

    /// <summary>Each shop's stock and open orders, with what it has just been sent.</summary>
    public double[] Positions() => [.. shops.Select((shop, place) => shop.Position + _shipped[place])];

    /// <summary>Plays a period in which the learner decides everything.</summary>
    public void Play(int episode, int period, ReadOnlySpan<double> demand)
    {
        Open(episode, period);
        Ask();
        Ship();
        Close(demand);
    }

    /// <summary>Deliveries arrive, at the warehouse and in the shops.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int episode, int period)
    {
        (Episode, Period) = (episode, period);
        warehouse?.Open(episode, period);
        foreach (ref readonly Shop shop in shops.AsSpan())
        {
            if (episode >= shop.Opens)
            {
                shop.Player.Open(episode);
            }
        }
    }

    /// <summary>The shops whose order day it is ask for what their controllers want.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Ask()
    {
        if (warehouse?.Rule is PlannedWarehouse planned)
        {
            planned.Ask(this, _asked);
            return;
        }

        for (int shop = 0; shop < shops.Length; shop++)
        {
            _asked[shop] = Allowed(shop, IsOpen(shop) ? shops[shop].Player.Wanted(Episode) : 0);
        }
    }

    /// <summary>They ask for these quantities instead, each in steps of its grid. The warehouse must not be one that plans.</summary>
    public void Ask(ReadOnlySpan<double> wanted)
    {
        for (int shop = 0; shop < shops.Length; shop++)
        {
            _asked[shop] = Allowed(shop, MayOrder(shop) ? wanted[shop] : 0);
        }
    }

    /// <summary>The warehouse sends what its rule decides. With no warehouse, all that was asked for is ordered.</summary>
    public void Ship()
    {
        _asked.CopyTo(_shipped, 0);
        warehouse?.Rule.Ship(this, _shipped);
        Send();
    }

    /// <summary>It sends these quantities instead, in the user's units.</summary>
    public void Ship(ReadOnlySpan<double> chosen)
    {
        chosen.CopyTo(_shipped);
        Settle(_shipped);
        Send();
    }

    /// <summary>Cuts a user's shipments to whole packs that the shops may take, and then to the warehouse's stock.</summary>
    public void Settle(Span<double> shipments)
    {
        for (int shop = 0; shop < shops.Length; shop++)
        {
            Shelf shelf = shops[shop].Player.Shelf;
            double most = MayOrder(shop) ? Math.Min(shipments[shop], (shelf.Rules.Capacity - shelf.Position) * shops[shop].Step) : 0;
            shipments[shop] = shops[shop].Pack * Math.Max(Math.Floor((most / shops[shop].Pack) + Shelf.Rounding), 0);
        }

        Rationing.InProportion(shops, warehouse?.Stock ?? double.PositiveInfinity, shipments);
    }

    /// <summary>The warehouse orders, by its rule unless an order is given. Then the shops sell, throw away and pay.</summary>
    /// <param name="demand">Each shop's, in steps of its grid, or NaN with no record.</param>
    /// <param name="warehouseOrder">In the user's units.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(ReadOnlySpan<double> demand, double? warehouseOrder = null)
    {
        double wanted = warehouse is null ? 0 : warehouseOrder ?? warehouse.Rule.Order(this);
        bool hasRecords = false;
        for (int place = 0; place < shops.Length; place++)
        {
            ref readonly Shop shop = ref shops[place];
            if (Episode >= shop.Opens)
            {
                double ordered = shop.Step == 1 ? _shipped[place] : shop.Player.Shelf.Rules.Pack * Math.Round(_shipped[place] / shop.Pack);
                shop.Player.CloseWith(Episode, ordered, demand[place]);
                hasRecords |= !double.IsNaN(demand[place]);
            }
        }

        warehouse?.Close(Period, wanted, counts: hasRecords);
        if (warehouse is not null && Period == periods - 1)
        {
            WarehouseShare share = warehouse.EndEpisode(shops.Length);
            foreach (ref readonly Shop shop in shops.AsSpan())
            {
                shop.Player.Charge(share);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Allowed(int shop, double wanted) => shops[shop].Player.Shelf.Allowed(wanted) * shops[shop].Step;

    private void Send() => warehouse?.Send(asked: Shelf.Sum(_asked), shipped: Shelf.Sum(_shipped));
}
