namespace SimCluster.Core.Simulation;

/// <summary>All that is fixed about a product's warehouse, in the user's units.</summary>
/// <param name="Rules">The terms of its own supplier, and its costs. A shipment that it misses costs it nothing.</param>
/// <param name="OpeningStock">With which the run starts.</param>
internal sealed record WarehouseSetup(ShelfRules Rules, double OpeningStock)
{
    /// <summary>The periods from its noticing a need until the stock is there, at most.</summary>
    public int LongestWait =>
        Rules.Terms.Late.Longest
        + Enumerable.Range(0, Rules.Costs.Periods).Max(day => Rules.Terms.PeriodsToCover(day, Rules.Costs.Periods));
}

/// <summary>One learner's warehouse for one product. It is a shelf whose customers are the shops.</summary>
internal sealed class Warehouse
{
    /// <summary>They meet in every period, so they must all be in one process's memory at once.</summary>
    public const int MostShops = 5000;

    /// <summary>The most that a user's learner may ship or order at once.</summary>
    public const double LargestQuantity = 1e12;

    private readonly double[] _quantities;
    private readonly RandomSource _luck;
    private Supplier _supplier;
    private Score _episode;
    private (double Asked, double Shipped) _sent;

    public Warehouse(WarehouseSetup setup, IWarehouseRule rule, RandomSource luck)
    {
        (Rules, Rule, _luck, _quantities) = (setup.Rules, rule, luck, new double[Shelf.LengthFor(setup.Rules.Terms)]);
        Shelf.ByAge[0] = setup.OpeningStock;
    }

    public ShelfRules Rules { get; }

    public IWarehouseRule Rule { get; }

    public Shelf Shelf => new(Rules, _quantities);

    /// <summary>With this period's delivery, and without what has been sent.</summary>
    public double Stock => Shelf.OnHand;

    /// <summary>What it has paid that its shops have yet to be charged.</summary>
    public double CostOfEpisode => _episode.RealisedCost;

    /// <summary>
    /// So many entries by the periods until they are due, of which the first is 0, and then so many by how overdue they are.
    /// </summary>
    public double[] OpenOrders(int due, int overdue) =>
        [0, .. Enumerable.Range(1, due - 1).Concat(Enumerable.Range(0, overdue).Select(late => -late))
            .Select(ahead => Shelf.OnOrder(ahead))];

    public void Open(int episode, int period)
    {
        Step.Open(Shelf, _supplier = Supplier.In(Rules, _luck, episode, period));
        Shelf.Unload();
    }

    public void Send(double asked, double shipped)
    {
        Shelf.Sell(shipped);
        _sent = (asked, shipped);
    }

    /// <summary>Orders, throws away and pays. A period in which no shop has a record counts for nothing.</summary>
    public void Close(int period, double wanted, bool counts)
    {
        double ordered = Rules.OrdersIn(period) ? Shelf.Allowed(wanted) : 0;
        Step.Close(Shelf, _supplier, period, ordered, demand: counts ? 0 : double.NaN, ref _episode);
        _episode.Demand += counts ? _sent.Asked : 0;
        _episode.Sales += counts ? _sent.Shipped : 0;
    }

    /// <summary>Returns each shop's share of what the episode came to.</summary>
    public WarehouseShare EndEpisode(int shops)
    {
        (Score all, _episode) = (_episode, default);
        return new WarehouseShare
        {
            HoldingCost = all.Ledger.HoldingCost / shops,
            OrderCost = all.Ledger.OrderCost / shops,
            WasteCost = all.Ledger.WasteCost / shops,
            Stock = all.Ledger.Stock / shops,
            Wasted = all.Ledger.Wasted / shops,
            Orders = all.Ledger.Orders / shops,
            Asked = all.Demand / shops,
            Shipped = all.Sales / shops,
            Periods = all.Periods,
        };
    }

    /// <summary>Only between episodes.</summary>
    public void Save(BinaryWriter writer)
    {
        Shelf.Save(writer);
        Rule.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        Shelf.Load(reader);
        Rule.Load(reader);
    }
}
