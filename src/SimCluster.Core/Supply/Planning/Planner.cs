using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// Turns any demand model into orders. It keeps nothing of its own, so one planner serves many product-locations and threads, and
/// a model needs no preparing. A model has one row, or a multiple of the episode's periods: the row for a period that is some way
/// ahead is <c>(period + ahead) % Rows</c>.
/// </summary>
internal sealed class Planner(SupplyTerms terms, InventoryCosts costs)
{
    [ThreadStatic]
    private static Workspace? t_workspace;

    private readonly int[] _waits =
        [.. Enumerable.Range(0, costs.Periods).Select(period => terms.PeriodsToCover(period, costs.Periods) - terms.LeadTime)];

    public SupplyTerms Terms => terms;

    public InventoryCosts Costs => costs;

    /// <summary>The quantity to order, in whole packs that fit. Of two equally good orders, it is the smaller.</summary>
    /// <param name="model">The demand to expect.</param>
    /// <param name="period">The present one, from 0.</param>
    /// <param name="shelf">The stock and the open orders.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Order(CdfTable model, int period, ShelfView shelf)
    {
        int room = terms.Capacity is { } capacity ? capacity - shelf.Position : int.MaxValue, smallest = terms.LeastOrder;
        if (room < smallest)
        {
            return 0;
        }

        Workspace work = Start(model, period);
        ReadOnlySpan<double> cover = Weigh(work, shelf, mayRound: model.IsForecast);
        Decision decision = work.Decision;
        int step = decision.Demand.Step, stride = terms.PackSize * Math.Max(step / (2 * terms.PackSize), 1), best = 0;
        long largest = Math.Min((long)decision.Top * step, room / terms.PackSize * terms.PackSize);
        if (smallest == 1 && step == 1 && !decision.ReachesNextOrder && terms.Short.Chance == 0)
        {
            return Cheapest(cover[..((int)largest + 1)]);
        }

        double least = CostOf(0, work, cover);
        for (long order = Math.Max(stride, smallest); order < largest + stride; order += stride)
        {
            // A stride is whole packs, so only the last order needs cutting down to them.
            int quantity = (int)(order <= largest ? order : largest / terms.PackSize * terms.PackSize);
            double cost = CostOf(quantity, work, cover);
            if (cost < least - costs.Tie)
            {
                (best, least) = (quantity, cost);
            }
        }

        return best;
    }

    /// <summary>The same, with what each smaller order would cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public OrderCurve Price(CdfTable model, int period, ShelfView shelf, OrderCurve curve)
    {
        int best = Order(model, period, shelf), step = best == 0 ? 1 : t_workspace!.Decision.Demand.Step;
        Span<double> costs = curve.Reset(best, step);
        if (best > 0)
        {
            (Workspace work, costs[0]) = (t_workspace!, terms.OrderCost);
            double ofNothing = CostOf(0, work, work.Cover.Costs);
            for (int point = 1; point < costs.Length; point++)
            {
                costs[point] = CostOf(point * step, work, work.Cover.Costs) - ofNothing;
            }
        }

        return curve;
    }

    /// <summary>What each of some orders, in rising order, is expected to cost over ordering nothing. It may be less than 0.</summary>
    public double[] CostsOf(IReadOnlyList<int> orders, CdfTable model, int period, ShelfView shelf)
    {
        Workspace work = Start(model, period, reach: Math.Max(orders[^1], 1));
        double[] cover = [.. Weigh(work, shelf, mayRound: false)];
        return [.. orders.Select(order => CostOf(order, work, cover) - CostOf(0, work, cover))];
    }

    /// <summary>
    /// Good order-up-to levels on the inventory position. A period with no order gets the level it would need if it had one.
    /// </summary>
    public void Levels(CdfTable model, Span<int> levels)
    {
        for (int period = 0; period < levels.Length; period++)
        {
            Workspace work = Start(model, period);
            levels[period] = PositionLevel.For(work.Decision, work.Shelf.Stock);
        }

        // A level cannot see that a pack or an order costs more than it earns, but the planner can.
        Span<int> nothing = stackalloc int[terms.Ages + terms.LeadTime];
        for (int period = 0; period < levels.Length; period++)
        {
            if (terms.OrdersIn(period) && Order(model, period, new ShelfView(nothing[..terms.Ages], nothing[terms.Ages..])) == 0)
            {
                levels[period] = 0;
            }
        }
    }

    /// <summary>What the model expects if so much is ordered. The shelf may also show a delivery that comes with the order's.</summary>
    public OrderOutlook Outlook(CdfTable model, int period, ShelfView shelf, int order)
    {
        Workspace work = StartOutlook(model, period);
        return OrderOutlook.Of(work.Decision, work.Shelf, shelf, order);
    }

    public void Start(Decision decision, CdfTable model, int period, SupplyTerms? otherTerms = null, int reach = 0)
    {
        decision.Demand.Start(model, period);
        decision.Start(otherTerms ?? terms, costs, _waits, period, reach);
    }

    /// <inheritdoc cref="Decision.ReachesNextOrder"/>
    public bool LooksAhead(CdfTable model, int period) => Start(model, period).Decision.ReachesNextOrder;

    /// <summary>This planner as a rule, for a model that never changes. It remembers its answers, so share it where you can.</summary>
    public RememberedOrders For(CdfTable model) => new(this, model);

    /// <summary>Works out the costs of the order's own cover, by the size of the order on the planning grid, and those after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Weigh(Workspace work, ShelfView shelf, bool mayRound)
    {
        ReadOnlySpan<double> cover = work.Cover.Price(shelf);
        if (work.Decision.ReachesNextOrder)
        {
            int expiry = work.Cover.LastExpiry;
            work.Curves = mayRound ? work.Rounded.For(this, work.Decision, expiry) : work.Later.Solve(expiry);
        }

        return cover;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOf(int order, Workspace work, ReadOnlySpan<double> cover)
    {
        double inFull = CostOfDelivery(order, order > 0 ? terms.OrderCost : 0, work, cover), chance = terms.Short.Chance;
        return chance == 0 || order == 0 ? inFull
            : inFull + (chance * (CostOfDelivery((int)terms.Short.Brought(order, terms.PackSize), terms.OrderCost, work, cover) - inFull));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double CostOfDelivery(int quantity, double orderCost, Workspace work, ReadOnlySpan<double> cover)
    {
        int step = work.Decision.Demand.Step;
        double point = step == 1 ? quantity : (double)quantity / step;
        int below = Math.Min(double.ConvertToIntegerNative<int>(point), cover.Length - 2);
        return orderCost + cover[below] + ((point - below) * (cover[below + 1] - cover[below]))
            + (work.Decision.ReachesNextOrder ? work.Curves.At((work.Cover.Usable * step) + quantity, ordered: quantity > 0) : 0);
    }

    /// <summary>The search in <see cref="Order"/>, where every quantity has its own cost and ordering is free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cheapest(ReadOnlySpan<double> cover)
    {
        (int best, double toBeat, double tie) = (0, -costs.Tie, costs.Tie);
        for (int quantity = 1; quantity < cover.Length; quantity++)
        {
            if (cover[quantity] < toBeat)
            {
                (best, toBeat) = (quantity, cover[quantity] - tie);
            }
        }

        return best;
    }

    private Workspace Start(CdfTable model, int period, SupplyTerms? otherTerms = null, int reach = 0)
    {
        Workspace work = t_workspace ??= new Workspace();
        Start(work.Decision, model, period, otherTerms, reach);
        return work;
    }

    /// <summary>Large packs and lots make the planning grid coarse. They must not change a forecast, so this ignores them.</summary>
    private Workspace StartOutlook(CdfTable model, int period) =>
        Start(model, period, terms with { PackSize = 1, MinOrder = 0, OrderCost = 0 });

    private sealed class Workspace
    {
        public Workspace()
        {
            Shelf = new ShelfProjection(Decision.Demand);
            Cover = new CoverCosts(Decision, Shelf);
            Later = new LaterCosts(Decision);
        }

        public Decision Decision { get; } = new();

        public ShelfProjection Shelf { get; }

        public CoverCosts Cover { get; }

        public LaterCosts Later { get; }

        public RoundedForecasts Rounded { get; } = new();

        public LaterCurves Curves { get; set; }
    }
}
