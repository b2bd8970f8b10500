namespace SimCluster.Fitting;

/// <summary>
/// Turns what a product's shops would order tonight into shipments from its warehouse, and works out the warehouse's own order.
/// </summary>
internal sealed class WarehouseMaker
{
    private const string Flag = "--warehouse";

    private static readonly StockGrid s_units = StockGrid.Whole(1);

    private readonly FitSettings _settings;
    private readonly SalesTable _table;
    private readonly Dictionary<string, SalesSeries> _byProduct;

    /// <summary>Takes the warehouse's series out of a table whose position has been read.</summary>
    public WarehouseMaker(SalesTable table, FitSettings settings)
    {
        (string name, PositionFile position) = (settings.Orders!.Warehouse!, settings.Orders.Position!);
        ILookup<bool, SalesSeries> parts = table.Series.ToLookup(series => series.Location == name);
        if (!parts[true].Any(position.Lists))
        {
            throw new BadInputException(
                Flag, $"No row of the position file has the location {Wording.Quote(name)}. Give the warehouse's stock there too.");
        }

        if (parts[false].CountBy(series => series.Product).MaxBy(product => product.Value) is { Value: > Warehouse.MostShops } most)
        {
            throw new BadInputException(
                Flag,
                $"{Wording.Quote(most.Key)} has {most.Value:N0} shops, and a warehouse can supply {Warehouse.MostShops:N0}. "
                + "Split the files.");
        }

        (_settings, _table) = (settings, table);
        _byProduct = settings.Checked(table with { Series = [.. parts[true].Select(WithoutSales)] })
            .Series.ToDictionary(one => one.Product);
        Setups = _byProduct.Values.Where(one => one.Fault is null)
            .ToDictionary(one => one.Product, one => new WarehouseSetup(RulesOf(one), 0));
        Shops = table with
        {
            Series = [.. parts[false].Select(shop => shop with { Listing = shop.Listing with { Supplier = name, MinOrderValue = null } })],
        };
    }

    /// <summary>The table without the warehouse.</summary>
    public SalesTable Shops { get; }

    /// <summary>By product.</summary>
    public IReadOnlyDictionary<string, WarehouseSetup> Setups { get; }

    /// <summary>Cuts the orders of one product's shops down to their shipments, in place, and returns the warehouse's order.</summary>
    public SeriesOrder Plan(OrderMaker maker, SeriesPlayer[] players, SeriesOrder[] orders)
    {
        SalesSeries series = _byProduct[players[0].Series.Product];
        ShelfPosition? position = _settings.Orders!.Position!.For(series);
        var own = new SeriesOrder(series, _settings.Orders.TermsOf(series), OrderWarning.NoPosition, OrderReason.NoPosition);
        if (position is null || (series.Fault ?? position.Fault) is not null)
        {
            for (int shop = 0; shop < orders.Length; shop++)
            {
                orders[shop] = orders[shop].Order > 0 ? Blank(orders[shop]) : orders[shop];
            }

            return (series.Fault ?? position?.Fault) is { } fault
                ? own with { Warnings = OrderWarning.BadRow, Reason = OrderReason.BadRow, Fault = fault }
                : own;
        }

        ShelfRules rules = Setups[series.Product].Rules;
        var shelf = new Shelf(rules, new double[Shelf.LengthFor(rules.Terms)]);
        int[] planned = [.. Enumerable.Range(0, orders.Length)
            .Where(shop => orders[shop] is { PeriodsCovered: > 0, Reason: not OrderReason.Delisted })];
        var warehouse = new PlannedWarehouse([.. planned.Select(shop => new Shop(players[shop].Player, players[shop].Grid.Step))], rules);
        own = Fill(own, shelf, position, warehouse.Needs);
        foreach (var step in planned.SelectMany(shop => players[shop].Surprises).GroupBy(one => one.Step).OrderBy(step => step.Key))
        {
            warehouse.Read(step.Sum(one => one.Sales), step.Sum(one => one.Expected.Mean), step.Sum(one => one.Expected.Variance));
        }

        (int episode, int period) = Math.DivRem(_table.StepCount, _settings.Periods);
        double[] shipments = [.. planned.Select(shop => orders[shop].Order)];
        warehouse.Start(episode, period);
        foreach ((int place, int shop) in planned.Index())
        {
            warehouse.Add(place, episode, period, maker.CurveOf(orders[shop], players[shop]), shipments[place]);
        }

        warehouse.Ship(shelf, shipments);
        shelf.Sell(shipments.Sum());
        foreach ((int place, int shop) in planned.Index())
        {
            orders[shop] = maker.CutTo(shipments[place], orders[shop], players[shop]);
        }

        return planned.Length == 0 ? own : Ordered(own, warehouse, shelf, shipments.Sum());

        static SeriesOrder Blank(SeriesOrder order) =>
            order with { Order = double.NaN, Warnings = order.Warnings | OrderWarning.NoPosition, Reason = OrderReason.WarehouseUnknown };
    }

    private SalesSeries WithoutSales(SalesSeries series) => series with
    {
        LostSaleCost = 0,
        Fault = series.Fault ?? (_settings.Orders!.TermsOf(series).LeadTime >= 1 ? null : new Mistake(
            Flag, null, $"A warehouse needs a lead time of 1 or more, and {series.Name} has none. Give it one in the cost file.")),
    };

    /// <summary>
    /// What an unreliable supplier brings cannot be promised before it has been counted, so it is shipped a period later.
    /// </summary>
    private ShelfRules RulesOf(SalesSeries series)
    {
        (SeriesSupply terms, InventoryCosts costs) = (_settings.Orders!.TermsOf(series), _settings.CostsOf(series));
        ShelfRules rules = _settings.Orders.ShelfOf(series, costs, s_units);
        return rules.IsReliable ? rules : (terms with
        {
            LeadTime = terms.LeadTime + 1,
            OrderPeriods = rules.Terms.OrderPeriods?.ToArray(),
            DeliveryPeriods = null,
            Closures = terms.Closures is var (steps, last) ? new Closures([.. steps.Select(step => step + 1)], last + 1) : null,
        }).On(costs, s_units, orderPeriods: null, rules.Terms.SellsNewestFirst);
    }

    private SeriesOrder Fill(SeriesOrder own, Shelf shelf, ShelfPosition position, Needs needs)
    {
        (double onHand, OrderWarning warnings) = ShelfStock.Fill(shelf, position.Lots, own.Series, s_units);
        shelf.Put(Math.Max(onHand - shelf.OnHand, 0), age: 0);
        (int leadTime, int now) = (shelf.Rules.Terms.LeadTime, _table.StepCount);
        OpenOrder[] open = OrderMaker.StillExpected(position, _table);
        needs.LaterOrders = new double[open.Select(order => order.DueStep - now + 2).Append(leadTime + 1).Max()];
        foreach ((double quantity, int due) in open)
        {
            int ahead = due < now ? 1 : due - now + (shelf.Rules.IsReliable ? 0 : 1);
            shelf.Expect(ahead < leadTime ? quantity : 0, Math.Min(ahead, leadTime - 1));
            needs.LaterOrders[ahead] += ahead < leadTime ? 0 : quantity;
        }

        shelf.Unload();
        return own with
        {
            Warnings = warnings | (position.Open.Any(order => order.DueStep < now) ? OrderWarning.Overdue : 0),
            Reason = OrderReason.NoRecords,
            Order = 0,
            OnHand = onHand,
            OnOrder = open.Sum(order => order.Quantity),
        };
    }

    private SeriesOrder Ordered(SeriesOrder own, PlannedWarehouse warehouse, Shelf shelf, double sent)
    {
        (ShelfRules rules, Needs needs) = (shelf.Rules, warehouse.Needs);
        own = own with { PeriodsCovered = (int)own.Terms.LeadTime! + needs.WaitAfter(0) };
        if (OrderReasons.ToWait(own.Series, rules, cover: int.MaxValue / 2) is { } reason)
        {
            return own with { Reason = reason };
        }

        WarehouseOrder choices = warehouse.Choices(shelf, _table.StepCount % _settings.Periods, sent);
        shelf.Delivery = needs.LaterOrders.Sum();
        (double quantity, int span) = choices.Best(room: rules.Capacity - shelf.Position);
        Need last = needs[rules.Terms.LeadTime + span - 1];
        double reach = Gauss.Exceeded(0.1) * Math.Sqrt(last.Variance);
        return own with
        {
            Reason = OrderReason.ShopsNeed,
            Order = OrderMaker.InUnits(quantity, rules, own),
            Needed = Math.Max(Math.Ceiling(last.Shortage), 0),
            PeriodsCovered = (int)own.Terms.LeadTime! + span,
            Demand = new DemandRange(last.Mean, Math.Max(Math.Round(last.Mean - reach), 0), Math.Round(last.Mean + reach)),
            StockOutChance = ChanceWith(quantity),
            StockOutChanceWithout = ChanceWith(0),
            Options = !(own.Series.Listing.MinOrderValue > 0) ? [] :
            [
                .. OrderMaker.SizesFrom(quantity, own, shelf).Select(size =>
                    new OrderOption(OrderMaker.InUnits(size, rules, own), choices.CostOverNone(size, span), ChanceWith(size))),
            ],
        };

        double ChanceWith(double order) => Gauss.Tail((order - last.Shortage) / last.Deviation);
    }
}
