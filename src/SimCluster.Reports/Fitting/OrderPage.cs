namespace SimCluster.Reports;

/// <summary>The parts of fit's report about orders and their backtest. Their size does not grow with the number of series.</summary>
internal static class OrderPage
{
    private const int MostListed = 12, MostSupplierOrders = 40;

    public static void AddExceptions(HtmlPage page, FitResult fit)
    {
        SeriesOrder[] listed = [.. OrderText.ToCheckFirst(fit).Take(MostListed).Where(order => order.NeedsCheck)];
        page.Section("Check these first").Paragraph(OrderText.Exceptions(fit));
        if (listed.Length > 0)
        {
            page.Table(
                ["Product", "Location", "Why check it", "Reason", "Order"],
                listed.Select(string[] (order) =>
                [
                    order.Series.Product, order.Series.Location, OrderText.Checks(order), ReasonText.Of(order, fit.Table),
                    FitText.Quantity(order.Order),
                ]),
                textColumns: 4, [.. listed.Select(order => FitLookup.LinkTo(order.Series))]);
            page.Link($"List all {fit.Orders.Count(order => order.NeedsCheck):#,0}", Lookup.LinkTo((FitLookup.Show, FitLookup.ToCheck)));
        }

        foreach (string warning in OrderText.Warnings(fit))
        {
            page.Aside(warning);
        }
    }

    public static void AddWarehouse(HtmlPage page, FitResult fit)
    {
        SeriesOrder[] listed = [.. fit.WarehouseOrders
            .OrderByDescending(order => (order.Warnings != OrderWarning.None, order.Value, order.Order)).Take(MostSupplierOrders)];
        if (listed.Length > 0)
        {
            page.Section("The warehouse's own orders")
                .Paragraph(OrderText.OfWarehouse(fit)
                    + (listed.Length < fit.WarehouseOrders.Length ? $" {OrderWriter.Orders} has all." : ""))
                .Table(
                    ["Product", "Supplier", "Warning", "Reason", "Order"],
                    listed.Select(string[] (order) =>
                    [
                        order.Series.Product, order.Series.Listing.Supplier ?? "", order.Warnings.Name(), ReasonText.Of(order, fit.Table),
                        FitText.Quantity(order.Order),
                    ]),
                    textColumns: 4);
        }
    }

    public static void AddSuppliers(HtmlPage page, FitResult fit)
    {
        SupplierOrder[] all = [.. SupplierOrder.Of(fit.Orders).Where(order => order.LinesOrdered > 0 || order.Change is not null)];
        SupplierOrder[] listed = [.. all.OrderBy(order => order.Change is null).Take(MostSupplierOrders)];
        if (listed.Length == 0)
        {
            return;
        }

        page.Section("By supplier and location")
            .Paragraph("Choose a row to see its order list, which you can print."
                + (listed.Length < all.Length ? $" These are {listed.Length} of the {all.Length:#,0} in {OrderWriter.Suppliers}." : ""))
            .Table(
                ["Supplier", "Location", "Least order value", "Products", "Units", "Value"],
                listed.Select(string[] (order) =>
                [
                    order.Supplier == "" ? "(not named)" : order.Supplier, order.Location,
                    order.LeastValue is { } least ? $"{FitText.Money(least)}, {order.Change?.Words() ?? "met"}" : "",
                    Figures.Count(order.LinesOrdered), FitText.Quantity(order.Units), FitText.Money(order.Value),
                ]),
                textColumns: 3,
                [.. listed.Select(order => Lookup.LinkTo(
                    ("supplier", order.Supplier), ("location", order.Location),
                    order.LinesOrdered > 0 ? (FitLookup.Show, FitLookup.Ordered) : ("reason", OrderReason.HeldBack.Words())))]);
    }

    public static void AddBacktest(HtmlPage page, FitResult fit, Backtest backtest)
    {
        page.Section("Should you switch?")
            .Paragraph($"{BacktestText.Heading(fit, backtest)} {BacktestText.Coverage(backtest)}")
            .Table(BacktestText.Headers, BacktestText.Rows(fit, backtest))
            .Aside("Each rule orders for a shelf of its own. It reads your records up to the test, and then sees only its own sales. "
                + "Demand is what you sold, with an estimate of what you missed when you sold out. "
                + "The fill rate is the share of it that was met.")
            .Paragraph(BacktestText.Worse(fit, backtest));
        SeriesOutcome[] worst = [.. backtest.BySeries.Where(series => series.IsWorse).OrderBy(series => series.Saving).Take(MostListed)];
        if (worst.Length > 0)
        {
            page.Table(
                ["Product", "Location", "Extra cost", "Fill rate", "The rival's"],
                worst.Select(string[] (each) =>
                [
                    each.Series.Product, each.Series.Location, Figures.Number(-each.Saving), Figures.Percent(each.Fitted.FillRate),
                    Figures.Percent(each.Incumbent.FillRate),
                ]),
                textColumns: 2, [.. worst.Select(each => FitLookup.LinkTo(each.Series))]);
            page.Link("List and sort them all", Lookup.LinkTo((FitLookup.Show, FitLookup.DidWorse), ("rising", "saving")));
        }
    }
}
