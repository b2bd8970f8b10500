namespace SimCluster.Reports;

/// <summary>The sentences and tables about orders that the terminal and the page both show.</summary>
internal static class OrderText
{
    public static IReadOnlyList<string> Headers { get; } =
        ["Series", "Why check it", "Reason", "Order", "On hand", "On order", "Demand to cover"];

    public static string Finding(FitResult fit)
    {
        SeriesOrder[] placed = [.. fit.Orders.Where(order => order.Order > 0)];
        (double value, int toCheck) = (placed.Sum(order => order.Value), fit.Orders.Count(order => order.NeedsCheck));
        return $"{(fit.WarehouseOrders.Length > 0 ? "Shipments" : "Orders")} for {FitText.Day(fit.Table, fit.Table.StepCount)}: "
            + $"{placed.Sum(order => order.Order):#,0.##} units"
            + (value > 0 ? $", worth {FitText.Money(value)}," : "") + $" for {placed.Length:N0} of {fit.Orders.Length:N0} series."
            + (toCheck == 0 ? "" : $" {toCheck:N0} {(toCheck == 1 ? "needs" : "need")} a look.");
    }

    public static string OfWarehouse(FitResult fit)
    {
        SeriesOrder[] placed = [.. fit.WarehouseOrders.Where(order => order.Order > 0)];
        double value = placed.Sum(order => order.Value);
        return $"The warehouse orders {placed.Sum(order => order.Order):#,0.##} units"
            + (value > 0 ? $", worth {FitText.Money(value)}," : "")
            + $" for {placed.Length:N0} of {Figures.Count(fit.WarehouseOrders.Length, "product")}. "
            + $"Shipments that are less than the shop could use: {fit.Orders.Count(order => order.Reason == OrderReason.Rationed):N0}. "
            + $"Its own orders with a warning: {fit.WarehouseOrders.Count(order => order.Warnings != OrderWarning.None):N0}.";
    }

    public static string Exceptions(FitResult fit) => !fit.Orders.Any(order => order.NeedsCheck)
        ? "No order is flagged, at risk or unusual."
        : $"Flagged with a warning: {fit.Orders.Count(order => order.Warnings != OrderWarning.None):N0}. "
            + "At risk, since a fifth of the demand until the next delivery is likely to be missed: "
            + $"{fit.Orders.Count(order => order.IsAtRisk):N0}. "
            + $"Unusual, since the forecast is far above or below the latest sales: {fit.Orders.Count(order => order.IsUnusual):N0}.";

    public static IEnumerable<(OrderWarning Warning, int Series)> Counts(FitResult fit) => OrderWarnings.All
        .Select(warning => (warning, Series: fit.Orders.Count(order => order.Warnings.HasFlag(warning)))).Where(count => count.Series > 0);

    public static IEnumerable<string> Warnings(FitResult fit) =>
        Counts(fit).Select(count => $"{count.Warning.Name()}, on {Figures.Count(count.Series, "order")}. {count.Warning.Meaning()}");

    /// <summary>Blank orders come first, then those that are flagged, at risk or unusual, and within each the largest.</summary>
    public static IEnumerable<SeriesOrder> ToCheckFirst(FitResult fit) => fit.Orders.OrderByDescending(order =>
        (double.IsNaN(order.Order), order.Warnings != OrderWarning.None, order.IsAtRisk, order.IsUnusual, order.Value, order.Order,
            order.Demand.Mean));

    public static string Checks(SeriesOrder order) =>
        $"{order.Warnings.Name()}{(order.IsAtRisk ? " at-risk" : "")}{(order.IsUnusual ? " unusual" : "")}".TrimStart();

    public static string[] Row(SeriesOrder order) =>
    [
        FitText.Name(order.Series), Checks(order), order.Reason.Words(), FitText.Quantity(order.Order), FitText.Quantity(order.OnHand),
        FitText.Quantity(order.OnOrder), Figures.Number(order.Demand.Mean),
    ];

    public static string Interval(DemandRange demand) =>
        double.IsNaN(demand.Low) ? Figures.Missing : $"{FitText.Quantity(demand.Low)} to {FitText.Quantity(demand.High)}";
}
