namespace SimCluster.Fitting;

/// <summary>What chiefly decided the size of an order. The names appear in the report.</summary>
internal enum OrderReason
{
    BadRow, NoPosition, NoRecords, Delisted, NotLaunched, NotAnOrderDay, ShutOnArrival, EnoughStock, NotWorthStocking, Capacity, OrderCost,
    LeastOrder, Pack, Launch, LongWait, Promotion, Event, Demand, HeldBack, ToppedUp, OwnLearner, Rationed, WarehouseUnknown, ShopsNeed,
}

internal static class OrderReasons
{
    /// <summary>Stock that leaves a greater chance of a stock-out than this cannot be called enough.</summary>
    private const double Likely = 0.5;

    /// <summary>Why nothing can be ordered now, whatever the stock, or null if something can.</summary>
    public static OrderReason? ToWait(SalesSeries series, ShelfRules rules, int cover)
    {
        (int episode, int period) = Math.DivRem(series.StepCount, rules.Costs.Periods);
        return series.IsDelisted || series.StepCount + rules.Terms.LeadTime > series.Listing.LastStep ? OrderReason.Delisted
            : !rules.OrdersIn(period) ? OrderReason.NotAnOrderDay
            : !rules.OrdersIn(episode, period) ? OrderReason.ShutOnArrival
            : series.Listing.FirstStep >= series.StepCount + cover ? OrderReason.NotLaunched
            : null;
    }

    /// <summary>A term is the reason if the planner would order otherwise without it.</summary>
    public static OrderReason For(SeriesOrder order, OrderQuestion question, SeriesPlayer player)
    {
        (SupplyTerms terms, SalesSeries series) = (player.Player.Shelf.Rules.Terms, order.Series);
        double pack = order.Terms.PackSize ?? 1, least = Math.Max(order.Terms.MinOrder ?? 0, pack);
        IEnumerable<int> cover = Enumerable.Range(order.ArrivalStep, series.StepCount + order.PeriodsCovered - order.ArrivalStep);
        int periods = player.Player.Shelf.Rules.Costs.Periods;
        return terms.Capacity is not null && Without(terms => terms with { Capacity = null }) > order.Order + (pack / 2)
            ? OrderReason.Capacity
            : order is { Order: 0, Needed: 0 } ? (order.StockOutChance > Likely ? OrderReason.NotWorthStocking : OrderReason.EnoughStock)
            : order.Order == 0 && terms.OrderCost > 0 && Without(terms => terms with { OrderCost = 0 }) > 0 ? OrderReason.OrderCost
            : least > pack && order.Order < least + pack && order.Needed <= least - pack ? OrderReason.LeastOrder
            : order.Order == 0 ? (least > pack ? OrderReason.LeastOrder : pack != 1 ? OrderReason.Pack : OrderReason.NotWorthStocking)
            : order.Order == pack && 2 * order.Needed < pack ? OrderReason.Pack
            : series.Listing.FirstStep >= series.StepCount ? OrderReason.Launch
            : cover.Any(step => player.Known.At(step).IsPromoted) && player.Explores ? OrderReason.Promotion
            : order.PeriodsCovered > terms.PeriodsToCover(series.StepCount % periods, periods) ? OrderReason.LongWait
            : cover.Any(step => player.Known.At(step).IsUnusual) && EventOf(order) is not null ? OrderReason.Event
            : OrderReason.Demand;

        double Without(Func<SupplyTerms, SupplyTerms> change) => player.Grid.InUnits(question.OrderIf(change));
    }

    /// <summary>The first event in or soon after the periods that an order covers.</summary>
    public static string? EventOf(SeriesOrder order) => order.Series.Events
        .FirstOrDefault(each => each.Step >= order.ArrivalStep && each.Step < order.Series.StepCount + order.PeriodsCovered + 4).Name;
}
