namespace SimCluster.Reports;

/// <summary>The sentences and tables about orders that the terminal and the page both show.</summary>
internal static class OrderText
{
    public static IReadOnlyList<string> Headers { get; } =
        ["Series", "Warnings", "Order", "On hand", "On order", "Demand to cover", "80% interval", "Stock-out chance"];

    public static string Finding(FitResult fit)
    {
        SeriesOrder[] placed = [.. fit.Orders.Where(order => order.Order > 0)];
        int doubtful = fit.Orders.Count(order => order.Warnings != OrderWarning.None);
        return $"Orders for {fit.Table.StepLabel(fit.Table.StepCount)}: {placed.Sum(order => order.Order):#,0.##} units "
            + $"for {placed.Length:N0} of {fit.Orders.Length:N0} series."
            + (doubtful == 0 ? "" : $" {doubtful:N0} {(doubtful == 1 ? "has" : "have")} a warning.");
    }

    public static IEnumerable<(OrderWarning Warning, int Series)> Counts(FitResult fit) => OrderWarnings.All
        .Select(warning => (warning, Series: fit.Orders.Count(order => order.Warnings.HasFlag(warning)))).Where(count => count.Series > 0);

    public static IEnumerable<string> Warnings(FitResult fit) =>
        Counts(fit).Select(count => $"{count.Warning.Name()}, on {Figures.Count(count.Series, "order")}. {count.Warning.Meaning()}");

    public static IEnumerable<SeriesOrder> Largest(FitResult fit, int count) =>
        fit.Orders.OrderByDescending(order => order.Order).ThenByDescending(order => order.Demand.Mean).Take(count);

    public static string[] Row(SeriesOrder order) =>
    [
        FitText.Name(order.Series), order.Warnings.Name(), FitText.Quantity(order.Order), FitText.Quantity(order.OnHand),
        FitText.Quantity(order.OnOrder), Figures.Number(order.Demand.Mean), Interval(order.Demand), Figures.Percent(order.StockOutChance),
    ];

    public static string Why(FitResult fit, SeriesOrder order)
    {
        int now = fit.Table.StepCount;
        string packs = order.PackSize == 1 ? "" : $", in packs of {FitText.Quantity(order.PackSize)},";
        string left = order.StockOnArrival < 0.05 ? "next to nothing" : $"about {Figures.Number(order.StockOnArrival)}";
        return $"An order placed now arrives on {fit.Table.StepLabel(now + order.LeadTime)}, and the one after it on "
            + $"{fit.Table.StepLabel(now + order.PeriodsCovered)}. Until then demand should be about {Figures.Number(order.Demand.Mean)}, "
            + $"and four times in five it is {Interval(order.Demand)}. Of the {FitText.Quantity(order.OnHand)} on hand and "
            + $"{FitText.Quantity(order.OnOrder)} on order, {left} will be left when it arrives. "
            + (order.Order > 0
                ? $"Ordering {FitText.Quantity(order.Order)}{packs} brings the chance of running out before the next delivery from "
                    + $"{Figures.Percent(order.StockOutChanceWithout)} to {Figures.Percent(order.StockOutChance)}. "
                    + "More would cost more than the sales that it saves, or would not fit."
                : $"With no order, the chance of running out before the next delivery is {Figures.Percent(order.StockOutChance)}.");
    }

    private static string Interval(DemandRange demand) =>
        double.IsNaN(demand.Low) ? Figures.Missing : $"{FitText.Quantity(demand.Low)} to {FitText.Quantity(demand.High)}";
}
