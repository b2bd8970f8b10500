namespace SimCluster.Reports;

/// <summary>The files that hold orders and their backtest.</summary>
internal static class OrderWriter
{
    public const string Orders = "orders.csv", Backtest = "backtest.csv";

    public static void Write(FitResult fit, string folder)
    {
        if (fit.Orders.Length > 0)
        {
            WriteOrders(fit, Path.Combine(folder, Orders));
        }

        if (fit.Backtest is { } backtest)
        {
            WriteBacktest(fit, backtest, Path.Combine(folder, Backtest));
        }
    }

    public static (string Name, Tally Outcome)[] Rules(FitResult fit, Tally fitted, Tally incumbent) =>
        [(fit.Settings.Learner.Algorithm, fitted), (fit.Settings.Orders!.Incumbent.Algorithm, incumbent)];

    private static void WriteOrders(FitResult fit, string path)
    {
        using var csv = new CsvWriter(
            path, "product", "location", "order", "expected_demand", "demand_low", "demand_high", "stock_out_chance", "warning",
            "on_hand", "on_order", "periods_covered", "arrives");
        foreach (SeriesOrder order in fit.Orders)
        {
            csv.Text(order.Series.Product).Text(order.Series.Location).Number(order.Order).Number(Math.Round(order.Demand.Mean, 4))
                .Number(order.Demand.Low).Number(order.Demand.High).Number(Math.Round(order.StockOutChance, 4)).Text(order.Warnings.Name())
                .Number(order.OnHand).Number(order.OnOrder).Number(order.PeriodsCovered > 0 ? order.PeriodsCovered : double.NaN)
                .Text(order.Order > 0 ? fit.Table.StepLabel(fit.Table.StepCount + order.LeadTime) : "").EndRow();
        }
    }

    private static void WriteBacktest(FitResult fit, Backtest backtest, string path)
    {
        using var csv = new CsvWriter(
            path, "product", "location", "algorithm", "records", "cost", "demand", "units_sold", "units_wasted", "mean_stock");
        foreach (SeriesOutcome series in backtest.BySeries)
        {
            foreach ((string name, Tally outcome) in Rules(fit, series.Fitted, series.Incumbent))
            {
                csv.Text(series.Series.Product).Text(series.Series.Location).Text(name).Number(series.Records).Number(outcome.Cost)
                    .Number(outcome.Demand).Number(outcome.Sales).Number(outcome.Ledger.Wasted).Number(outcome.MeanStock).EndRow();
            }
        }
    }
}
