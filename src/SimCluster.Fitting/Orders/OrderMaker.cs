using System.Collections.Concurrent;

namespace SimCluster.Fitting;

/// <summary>
/// Puts each series' position on the shelf of a player that has read every record, and takes the order that it then places.
/// </summary>
internal sealed class OrderMaker(SalesTable table, FitSettings settings)
{
    private const int RecentRecords = 28, MostOptions = 48;

    /// <summary>An order that is overdue by more days than this is taken to have been forgotten.</summary>
    private const int LongestDelay = 28;

    /// <summary>Every order keeps its terms, and most have the same as many others.</summary>
    private readonly ConcurrentDictionary<SeriesSupply, SeriesSupply> _sharedTerms = [];
    private readonly int _now = table.StepCount;
    private readonly OrderWarning _ofAll = OrderNotes.AreSalesOld(table) ? OrderWarning.OldSales : 0;
    private Dictionary<SeriesKey, double>? _ownOrders;

    /// <param name="series">With its own records alone.</param>
    /// <param name="player">It may also have read borrowed ones.</param>
    /// <param name="byPeriod">Its forecast.</param>
    /// <param name="lastOneOff">The step of the last sale that was set aside before it read.</param>
    public SeriesOrder For(SalesSeries series, SeriesPlayer player, Outlook[] byPeriod, long? lastOneOff)
    {
        (StockGrid grid, ShelfPosition? position) = (player.Grid, settings.Orders!.Position!.For(series));
        SeriesSupply terms = _sharedTerms.GetOrAdd(settings.Orders.TermsOf(series), own => own);
        var blank = new SeriesOrder(series, terms, WarningsOn(series, player, lastOneOff), OrderReason.NoPosition);
        if ((series.Fault ?? position?.Fault) is { } fault)
        {
            return blank with { Warnings = OrderWarning.BadRow, Reason = OrderReason.BadRow, Fault = fault };
        }

        if (position is null)
        {
            return blank with { Warnings = blank.Warnings | OrderWarning.NoPosition };
        }

        Shelf shelf = player.Player.Shelf;
        (double onHand, OrderWarning warnings) = ShelfStock.Fill(shelf, position.Lots, series, grid);
        (double Quantity, int Ahead)[] open = OpenOrdersOf(blank, player);
        SeriesOrder known = blank with
        {
            Warnings = blank.Warnings | warnings | (position.Open.Any(order => order.DueStep < _now) ? OrderWarning.Overdue : 0),
            Reason = OrderReason.NoRecords,
            Order = 0,
            OnHand = onHand,
            OnOrder = open.Sum(order => order.Quantity),
        };
        return player.HasRecords ? Planned(known with { EarlyShortfall = ShortfallBefore(known, byPeriod, open) }, player, open) : known;
    }

    /// <summary>Its orders then stand in place of the planner's. Stock that comes after the lead time is shown at the end of it.</summary>
    public void AskOwnLearner(OwnPlay own) => _ownOrders = own.Tonight(player =>
    {
        Shelf shelf = player.Player.Shelf;
        if (player.Series.Fault is null && settings.Orders!.Position!.For(player.Series) is { Fault: null } position)
        {
            ShelfStock.Fill(shelf, position.Lots, player.Series, player.Grid);
            var order = new SeriesOrder(player.Series, settings.Orders.TermsOf(player.Series), OrderWarning.None, OrderReason.OwnLearner);
            foreach ((double quantity, int ahead) in OpenOrdersOf(order, player))
            {
                ShelfStock.Expect(shelf, ShelfStock.InSteps(quantity, player.Grid), ahead);
            }
        }
    });

    public static OpenOrder[] StillExpected(ShelfPosition position, SalesTable table) =>
        [.. position.Open.Where(order => table.StepCount - order.DueStep <= Math.Max(table.Dates.StepsIn(LongestDelay), 2))];

    public static double InUnits(double steps, ShelfRules rules, SeriesOrder order) =>
        (double)((decimal)Math.Round(steps / rules.Pack) * (decimal)(order.Terms.PackSize ?? 1));

    /// <summary>Orders from the planner's up to one that would reach the least order value alone. The first few are a pack apart.</summary>
    public static List<double> SizesFrom(double ordered, SeriesOrder order, Shelf shelf)
    {
        (Listing listing, double pack) = (order.Series.Listing, shelf.Rules.Pack);
        double most = Math.Min(listing.MinOrderValue!.Value / listing.UnitCost!.Value / (order.Terms.PackSize ?? 1), 1e6 / pack);
        List<double> sizes = [ordered];
        for (double packs = 1; sizes.Count < MostOptions && sizes[^1] < most * pack; packs = Math.Ceiling(packs * 1.15))
        {
            double size = shelf.Allowed(Math.Max(ordered + (packs * pack), sizes[^1] + pack));
            if (size <= sizes[^1])
            {
                break;
            }

            sizes.Add(size);
        }

        return sizes;
    }

    /// <summary>What less than a planned order would cost, or null if nothing can be ordered tonight.</summary>
    public OrderCurve? CurveOf(SeriesOrder order, SeriesPlayer player)
    {
        using OrderQuestion question = QuestionOf(player, OpenOrdersOf(order, player));
        return OrderReasons.ToWait(player.Series, player.Player.Shelf.Rules, question.Cover) is null ? question.Curve() : null;
    }

    /// <summary>A planned order, of which the warehouse sends only so many units.</summary>
    public SeriesOrder CutTo(double shipped, SeriesOrder order, SeriesPlayer player)
    {
        double steps = shipped / player.Grid.Step, units = InUnits(steps, player.Player.Shelf.Rules, order);
        if (units >= order.Order)
        {
            return order;
        }

        using OrderQuestion question = QuestionOf(player, OpenOrdersOf(order, player));
        double chance = question.Outlook((int)Math.Round(steps)).StockOutChance;
        return order with { Reason = OrderReason.Rationed, Needed = order.Order, Order = units, StockOutChance = chance };
    }

    /// <summary>
    /// One that is overdue comes in the next period, unless its supplier's delays are known. It then has its delay, below 0.
    /// </summary>
    private (double Quantity, int Ahead)[] OpenOrdersOf(SeriesOrder order, SeriesPlayer player)
    {
        int longest = player.Player.Shelf.Rules.Terms.Late.Longest;
        return [.. StillExpected(settings.Orders!.Position!.For(order.Series)!, table).Select(open => (open.Quantity,
            open.DueStep >= _now || _now - open.DueStep < longest ? open.DueStep - _now : Math.Min(order.ArrivalStep - _now, 1)))];
    }

    private OrderQuestion QuestionOf(SeriesPlayer player, (double Quantity, int Ahead)[] open) =>
        new(player, [.. open.Select(order => (ShelfStock.InSteps(order.Quantity, player.Grid), order.Ahead))], _now);

    private SeriesOrder Planned(SeriesOrder known, SeriesPlayer player, (double Quantity, int Ahead)[] open)
    {
        (StockGrid grid, SalesSeries series, ShelfRules rules) = (player.Grid, player.Series, player.Player.Shelf.Rules);
        using OrderQuestion question = QuestionOf(player, open);

        // All that is on order takes up room, however late it comes.
        player.Player.Shelf.Delivery = ShelfStock.InSteps(known.OnOrder, grid);
        OrderReason? toWait = OrderReasons.ToWait(series, rules, question.Cover);
        double ordered =
            toWait is null ? player.Player.Shelf.Allowed(_ownOrders?[series.Key] ?? rules.QuantityOf(question.Order())) : 0;
        OrderOutlook outlook = question.Outlook((int)Math.Round(ordered));
        SeriesOrder order = known with
        {
            Order = InUnits(ordered, rules, known),
            OnOrder = open.Where(each => each.Ahead < question.Cover).Sum(each => each.Quantity),
            PeriodsCovered = question.Cover,
            Demand = new DemandRange(outlook.MeanDemand * grid.Step, grid.InUnits(outlook.Low), grid.InUnits(outlook.High)),
            UsualSales = Enumerable.Range(_now, question.Cover).Count(step => !series.IsIdle(step))
                * known.Series.AllRecords().TakeLast(RecentRecords).Select(record => record.Sales).DefaultIfEmpty(double.NaN).Average(),
            StockOnArrival = outlook.StockOnArrival * grid.Step,
            StockOutChance = outlook.StockOutChance,
            StockOutChanceWithout = ordered > 0 ? question.Outlook(0).StockOutChance : outlook.StockOutChance,
        };
        if (toWait is { } reason)
        {
            return order with { Reason = reason };
        }

        order = order with
        {
            Needed = _ownOrders is not null || rules.Terms is { LeastOrder: 1, OrderCost: 0, Capacity: null } ? order.Order
                : grid.InUnits(question.OrderIf(terms => terms with { PackSize = 1, MinOrder = 0, OrderCost = 0, Capacity = null })),
            Options = series.Listing.MinOrderValue > 0 ? OptionsFrom(ordered, order, question, player.Player.Shelf) : [],
        };
        return order with { Reason = _ownOrders is not null ? OrderReason.OwnLearner : OrderReasons.For(order, question, player) };
    }

    private static OrderOption[] OptionsFrom(double ordered, SeriesOrder order, OrderQuestion question, Shelf shelf)
    {
        (List<double> sizes, ShelfRules rules) = (SizesFrom(ordered, order, shelf), shelf.Rules);
        double chance = order.StockOutChance;
        return [.. sizes.Zip(question.CostsOf([.. sizes.Select(size => (int)Math.Round(size))]), Option)];

        OrderOption Option(double size, double cost) => new(
            InUnits(size, rules, order), cost, chance = chance < 1e-4 ? chance : question.Outlook((int)Math.Round(size)).StockOutChance);
    }

    private double ShortfallBefore(SeriesOrder order, Outlook[] byPeriod, (double Quantity, int Ahead)[] open)
    {
        (double stock, double missed) = (order.OnHand, 0);
        foreach ((int ahead, Outlook period) in byPeriod.Take(order.ArrivalStep - _now).Index())
        {
            stock += open.Where(each => (each.Ahead < 0 ? 1 : each.Ahead) == ahead).Sum(each => each.Quantity) - period.Mean;
            (stock, missed) = (Math.Max(stock, 0), missed + Math.Max(-stock, 0));
        }

        return missed;
    }

    private OrderWarning WarningsOn(SalesSeries series, SeriesPlayer player, long? lastOneOff)
    {
        ILearner learner = player.Player.Learner;
        bool learnsPeriodsApart = learner is not ForecastLearner && settings.Learner.Estimator == Estimator.PeriodWise;
        lastOneOff = new[] { lastOneOff, (learner as ForecastLearner)?.Latest.LastOneOff }.Max();
        return _ofAll | (player.HasRecords && Launches.IsNew(series, table) ? OrderWarning.NewProduct
            : OrderWarnings.On(series, table.SalesEnd, learnsPeriodsApart ? settings.Periods : 1, lastOneOff));
    }
}
