namespace SimCluster.Reports;

/// <summary>Says why an order is the size that it is.</summary>
internal static class ReasonText
{
    public static string Words(this OrderReason reason) => SalesOptions.NameOf(reason).Replace('-', ' ');

    /// <summary>One sentence, for orders.csv and the page.</summary>
    public static string Of(SeriesOrder order, SalesTable table)
    {
        (SeriesSupply terms, Listing listing) = (order.Terms, order.Series.Listing);
        int end = table.StepCount + order.PeriodsCovered;
        return order.Reason switch
        {
            OrderReason.BadRow => order.Fault is { Line: { } line } fault
                ? $"{Path.GetFileName(fault.Source)}, line {line}: {fault.Message}"
                : $"Its costs or terms will not do ({order.Fault!.Source}). {order.Fault.Message}",
            OrderReason.NoPosition => "The position file does not give its stock.",
            OrderReason.NoRecords => "It has no sales to learn from.",
            OrderReason.Delisted => listing.LastStep is { } last && last < order.ArrivalStep
                ? $"It is delisted after {Day(Math.Max(last, 0))}, before an order could arrive."
                : "It stopped selling long ago, so it is taken to be delisted.",
            OrderReason.NotLaunched => $"Its launch is on {Day(listing.FirstStep!.Value)}, and a later order will be in time.",
            OrderReason.NotAnOrderDay => $"This is not an order day. The next is {NextOrder()}.",
            OrderReason.ShutOnArrival =>
                $"An order would arrive on {Day(order.ArrivalStep)}, when it is closed. The next order day is {NextOrder()}.",
            OrderReason.EnoughStock => $"There is enough stock until the next delivery, on {Day(end)}.",
            OrderReason.NotWorthStocking => "It may sell out, but one more would cost more in waste and holding than it would earn.",
            OrderReason.Capacity =>
                $"The capacity of {Quantity(terms.Capacity)} leaves no room for {(order.Order > 0 ? "more" : "an order")}.",
            OrderReason.OrderCost => $"{Needed()}, which is not worth the cost of placing an order.",
            OrderReason.LeastOrder => $"{Needed()}, and the least order of {Quantity(terms.MinOrder)} {Worth()}.",
            OrderReason.Pack => $"{Needed()}, and a whole pack of {Quantity(terms.PackSize)} {Worth()}.",
            OrderReason.Launch => $"It fills the shelf for the launch on {Day(listing.FirstStep!.Value)}.",
            OrderReason.LongWait => $"The shop will be closed for a delivery, so this must last until {Day(end)}.",
            OrderReason.Promotion => $"It covers a promotion: {Demand()}",
            OrderReason.Event => $"It allows for {OrderReasons.EventOf(order)}: {Demand()}",
            OrderReason.HeldBack => $"{Needed()}, but topping up to the supplier's least order value would cost more than waiting.",
            OrderReason.OwnLearner => $"Your own learner chose it. By the forecast, {Demand()}",
            OrderReason.ToppedUp => "It is brought forward, to reach the supplier's least order value.",
            OrderReason.Rationed => $"It could use {FitText.Quantity(order.Needed)}, but the warehouse's stock saves more elsewhere.",
            OrderReason.WarehouseUnknown => "The warehouse's stock or terms are not known. Its own row in orders.csv says why.",
            OrderReason.ShopsNeed => $"The shops should ask for about {Figures.Number(order.Demand.Mean)} before {Day(end)}, counting "
                + $"tonight, and {FitText.Quantity(order.OnHand + order.OnOrder)} are on hand or on order.",
            _ => $"It covers the usual trade: {Demand()}",
        };

        string Day(int step) => FitText.Day(table, step);

        string NextOrder() => Day(end - (order.ArrivalStep - table.StepCount));

        string Needed() => $"About {FitText.Quantity(order.Needed)} {(order.Needed == 1 ? "is" : "are")} needed";

        string Worth() => order.Order > 0 ? "is still worth it" : "would cost more than the sales that it saves";

        string Demand() => $"about {Figures.Number(order.Demand.Mean)} should sell before {Day(end)}, and "
            + $"{FitText.Quantity(order.OnHand + order.OnOrder)} are on hand or on order.";

        static string Quantity(double? value) => FitText.Quantity(value ?? double.NaN);
    }

    /// <summary>The figures behind that sentence.</summary>
    public static string InFull(SeriesOrder order, SalesTable table)
    {
        if (order.PeriodsCovered == 0 || order.Reason is OrderReason.Delisted or OrderReason.NotLaunched)
        {
            return Of(order, table);
        }

        string left = order.StockOnArrival < 0.05 ? "next to nothing" : $"about {Figures.Number(order.StockOnArrival)}";
        string demand = $"Before the delivery on {FitText.Day(table, table.StepCount + order.PeriodsCovered)}, demand is "
            + $"{OrderText.Interval(order.Demand)} four times in five."
            + (double.IsNaN(order.UsualSales) ? "" : $" At the pace of the latest sales it would be {Figures.Number(order.UsualSales)}.");
        string effect = order.Order > 0
            ? $"The order of {FitText.Quantity(order.Order)} arrives on {FitText.Day(table, order.ArrivalStep)}, "
                + $"and will find {left} on the shelf. It brings the chance of running out from "
                + $"{Figures.Percent(order.StockOutChanceWithout)} to {Figures.Percent(order.StockOutChance)}."
            : $"With no order, the chance of running out is {Figures.Percent(order.StockOutChance)}.";
        return $"{Of(order, table)} {demand} {effect}" + (order.EarlyShortfall < 1 ? ""
            : $" About {Figures.Number(order.EarlyShortfall)} sales will be missed before any order can arrive.");
    }
}
