namespace SimCluster.Plugins;

/// <summary>
/// Plays an episode's periods for a worker that places its own orders, or that has warehouses. In each it opens every member's shelf, asks
/// the worker for each of the decisions that it makes, for all of them at once, and closes them.
/// </summary>
/// <param name="batch">The worker's learner.</param>
/// <param name="members">They all have supply.</param>
/// <param name="networks">Their shelves.</param>
/// <param name="hello">Says which methods the worker has.</param>
internal sealed class OrderRounds(Batch batch, IReadOnlyList<PlannedProductLocation> members, Networks networks, Introduction hello)
{
    private readonly Network[] _all = [.. networks.All.Select(one => one.Network)];
    private readonly ShelfPlayer[] _shops = [.. networks.All.SelectMany(one => one.Network.Shops, (_, shop) => shop.Player)];

    public Networks Networks => networks;

    private bool HasWarehouses => _all[0].Warehouse is not null;

    private double[] Stocks => [.. _all.Select(network => network.Warehouse!.Stock)];

    private double[] Asked => [.. _all.SelectMany(network => network.Asked.ToArray())];

    private ActRounds? Acts =>
        field ??= hello.Methods.Contains(Call.Act) ? new ActRounds(batch, members, _shops, hello.Columns ?? []) : null;

    private Columns Layout => field ??= new Columns(_shops.Select(shop => shop.Shelf.Rules.Terms));

    /// <summary>Returns the seconds spent in the user's methods.</summary>
    public async Task<double> Play(int episode, Func<int, ReadOnlyMemory<double>> demandOf)
    {
        networks.SetDemand(demandOf);
        double seconds = 0;
        for (int period = 0; period < _shops[0].Shelf.Rules.Costs.Periods; period++)
        {
            Array.ForEach(_all, network => network.Open(episode, period));
            bool anyOrders = _shops.Any(shop => shop.Shelf.Rules.OrdersIn(period));
            seconds += anyOrders && hello.PlacesOrders ? await AskForOrders(episode, period).ConfigureAwait(false) : 0;
            Array.ForEach(_all, network => network.Ask());

            double[]? shipments = HasWarehouses && anyOrders && hello.Methods.Contains(Call.Ship) ? new double[_shops.Length] : null;
            seconds += shipments is null ? 0 : await AskForShipments(episode, period, shipments).ConfigureAwait(false);
            foreach ((Network network, Range places) in networks.All)
            {
                if (shipments is null)
                {
                    network.Ship();
                }
                else
                {
                    network.Ship(shipments.AsSpan(places));
                }
            }

            bool restocks = HasWarehouses && hello.Methods.Contains(Call.Restock);
            double[]? orders = restocks ? new double[_all.Length] : null;
            seconds += restocks && _all.Any(network => network.Warehouse!.Rules.OrdersIn(period))
                ? await AskForRestocking(episode, period, orders!).ConfigureAwait(false)
                : 0;
            for (int index = 0; index < _all.Length; index++)
            {
                _all[index].Close(networks.DemandIn(period)[networks.All[index].Places], orders?[index]);
            }

            Acts?.NoteSales();
        }

        return seconds;
    }

    /// <summary>Gives each shelf's learner its order. The shelves must be open.</summary>
    public async Task<double> AskForOrders(int episode, int period)
    {
        if (Acts is { } acts)
        {
            return await acts.Ask(episode, period).ConfigureAwait(false);
        }

        (int[] onHand, int[] open) = (new int[_shops.Length], new int[_shops.Length * Layout.Count]);
        int[] room = new int[_shops.Max(shop => shop.Shelf.ViewLength)], wanted = new int[_shops.Length];
        for (int place = 0; place < _shops.Length; place++)
        {
            ShelfView view = _shops[place].Shelf.View(room);
            onHand[place] = view.OnHand;
            view.Due.CopyTo(open.AsSpan(place * Layout.Count));
            view.Overdue.CopyTo(open.AsSpan((place * Layout.Count) + Layout.Due));
        }

        batch.Add(new Call(Call.Order, episode, period, LeadTime: Layout.Count), onHand, open);
        double seconds = await batch.Ask(wanted, _ => SupplyTerms.LargestLevel).ConfigureAwait(false);
        for (int place = 0; place < _shops.Length; place++)
        {
            ((ExternalLearner)_shops[place].Learner).Order = wanted[place];
        }

        return seconds;
    }

    private Task<double> AskForShipments(int episode, int period, double[] shipments)
    {
        batch.AddAmounts(new Call(Call.Ship, episode, period), [.. Stocks, .. Asked]);
        return batch.AskAmounts(shipments, place => place);
    }

    private Task<double> AskForRestocking(int episode, int period, double[] orders)
    {
        var columns = new Columns(_all.Select(network => network.Warehouse!.Rules.Terms));
        batch.AddAmounts(
            new Call(Call.Restock, episode, period, LeadTime: columns.Count),
            [
                .. Stocks, .. _all.SelectMany(network => network.Warehouse!.OpenOrders(columns.Due, columns.Count - columns.Due)), .. Asked,
                .. _all.SelectMany(network => network.Positions()),
            ]);
        return batch.AskAmounts(orders, index => networks.All[index].Places.Start.Value);
    }

    /// <summary>Open orders have a column for each period of the longest lead time, and then one for each of the longest delay.</summary>
    private sealed class Columns
    {
        public Columns(IEnumerable<SupplyTerms> all)
        {
            Due = all.Max(terms => terms.OpenOrders - terms.Late.Longest);
            Count = Due + all.Max(terms => terms.Late.Longest);
        }

        public int Due { get; }

        public int Count { get; }
    }
}
