namespace SimCluster.Reports;

/// <summary>The parts of fit's report about orders and their backtest. Their size does not grow with the number of series.</summary>
internal static class OrderSections
{
    private const int OrdersListed = 12, OrdersDrawn = 3, StepsDrawn = 120;

    public static void Add(HtmlPage page, FitResult fit)
    {
        if (fit.Backtest is { } backtest)
        {
            page.Section("Backtest of the orders").Finding(BacktestText.Verdict(fit, backtest))
                .Paragraph($"{BacktestText.Heading(fit, backtest)} {BacktestText.Coverage(backtest)}")
                .Table(BacktestText.Headers, BacktestText.Rows(fit, backtest))
                .Aside("Each rule orders for a shelf of its own. It reads your records up to the test, and then sees only its own "
                    + "sales. Demand is what you sold, with an estimate of what you missed when you sold out. "
                    + $"{OrderWriter.Backtest} has every series.");
        }

        if (fit.Orders.Length == 0)
        {
            return;
        }

        page.Section("Orders");
        foreach (string warning in OrderText.Warnings(fit))
        {
            page.Warning(warning);
        }

        SeriesOrder[] largest = [.. OrderText.Largest(fit, OrdersListed)];
        string cut = largest.Length == fit.Orders.Length ? "The largest come first."
            : $"These are the {largest.Length} largest of {fit.Orders.Length:#,0}. Under \"Find a series\" you can look up any other.";
        page.Paragraph($"{cut} The demand to cover runs from now until the delivery after this order's.")
            .Table(
                ["Product", "Location", .. OrderText.Headers.Skip(1)],
                largest.Select(string[] (order) => [order.Series.Product, order.Series.Location, .. OrderText.Row(order)[1..]]),
                textColumns: 3);
        foreach (SeriesOrder order in largest.Where(order => order.ByPeriod.Length > 0).Take(OrdersDrawn))
        {
            page.Subsection(FitText.FullName(order.Series)).Paragraph(OrderText.Why(fit, order)).Charts(HistoryAndForecast(fit, order));
        }
    }

    private static Chart HistoryAndForecast(FitResult fit, SeriesOrder order)
    {
        int now = fit.Table.StepCount, first = Math.Max(now - StepsDrawn, 0);
        SalesRecord[] records = [.. order.Series.Records.ToArray().Where(record => record.Step >= first)];
        double[] sales = [.. Enumerable.Repeat(double.NaN, now - first)];
        Array.ForEach(records, record => sales[record.Step - first] = record.Sales);
        int[] coming = [.. Enumerable.Range(now, order.ByPeriod.Length)];
        int[] promoted = [.. order.Series.PromotedSteps.Where(step => step >= first && step <= coming[^1])];
        Series[] series =
        [
            Over("Sales", [.. Enumerable.Range(first, now - first)], step => sales[step - first]) with { Mark = Mark.LineAndPoints },
            Over("Forecast", coming, step => order.ByPeriod[step - now].Mean) with
            {
                Mark = Mark.Points,
                Low = [.. order.ByPeriod.Select(period => period.Low)],
                High = [.. order.ByPeriod.Select(period => period.High)],
            },
            Over("Sold out", [.. records.Where(record => record.SoldOut).Select(record => record.Step)], step => sales[step - first]) with
            {
                Mark = Mark.Points,
            },
            Over("Promoted", promoted, _ => 0) with { Mark = Mark.Points },
        ];
        return new Chart(
            "Sales and forecast", new Axis($"Periods from {fit.Table.StepLabel(now)}"), new Axis("Units"),
                [.. series.Where(one => one.X.Length > 0)])
        {
            Caption = "The whiskers show each period's 80% interval. Where the shelf sold out, demand may have been higher than sales.",
        };

        Series Over(string name, int[] steps, Func<int, double> value) =>
            new(name, [.. steps.Select(step => step - now)], [.. steps.Select(value)]) { Labels = [.. steps.Select(fit.Table.StepLabel)] };
    }
}
