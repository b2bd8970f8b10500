namespace SimCluster.Reports;

/// <summary>The files that hold orders and their backtest.</summary>
internal static class OrderWriter
{
    public const string Orders = "orders.csv", Suppliers = "suppliers.csv", Backtest = "backtest.csv";

    public static string[] FileNames => [Orders, Suppliers, Backtest];

    public static void Write(FitResult fit, string folder)
    {
        if (fit.Orders.Length > 0)
        {
            WriteOrders(fit, Path.Combine(folder, Orders));
            WriteSuppliers(fit, Path.Combine(folder, Suppliers));
        }

        if (fit.Backtest is { } backtest)
        {
            WriteBacktest(fit, backtest, Path.Combine(folder, Backtest));
        }
    }

    private static void WriteOrders(FitResult fit, string path)
    {
        using var csv = new CsvWriter(
            path, "product", "location", "order", "expected_demand", "demand_low", "demand_high", "stock_out_chance", "warning",
            "on_hand", "on_order", "periods_covered", "arrives", "supplier", "value", "reason");
        foreach (SeriesOrder order in fit.Orders.Concat(fit.WarehouseOrders))
        {
            csv.Text(order.Series.Product).Text(order.Series.Location).Number(order.Order).Number(Math.Round(order.Demand.Mean, 4))
                .Number(order.Demand.Low).Number(order.Demand.High).Number(Math.Round(order.StockOutChance, 4)).Text(order.Warnings.Name())
                .Number(order.OnHand).Number(order.OnOrder).Number(order.PeriodsCovered > 0 ? order.PeriodsCovered : double.NaN)
                .Text(order.Order > 0 ? fit.Table.StepLabel(order.ArrivalStep) : "").Text(order.Series.Listing.Supplier ?? "")
                .Number(Math.Round(order.Value, 6)).Text(ReasonText.Of(order, fit.Table)).EndRow();
        }
    }

    private static void WriteSuppliers(FitResult fit, string path)
    {
        using var csv = new CsvWriter(path, "supplier", "location", "products", "units", "value", "min_order_value", "change");
        foreach (SupplierOrder order in fit.BySupplier)
        {
            csv.Text(order.Supplier).Text(order.Location).Number(order.LinesOrdered).Number(Math.Round(order.Units, 6)).Number(order.Value)
                .Number(order.LeastValue ?? double.NaN).Text(order.Change is { } change ? SalesOptions.NameOf(change) : "").EndRow();
        }
    }

    private static void WriteBacktest(FitResult fit, Backtest backtest, string path)
    {
        string[] ofEachRule = ["cost", "units_sold", "units_wasted", "mean_stock"];
        string[] ofBoth = ["product", "location", "algorithm", "rival", "records", "demand", "saving"];
        using var csv = new CsvWriter(path, [.. ofBoth, .. ofEachRule, .. ofEachRule.Select(name => $"rival_{name}")]);
        string rules = CsvWriter.Encode(fit.Settings.Orderer, backtest.Rival.Name);
        foreach (SeriesOutcome series in backtest.BySeries)
        {
            csv.Text(series.Series.Product).Text(series.Series.Location).Encoded(rules).Number(series.Records).Number(series.Fitted.Demand)
                .Number(series.Saving);
            foreach (Tally outcome in new[] { series.Fitted, series.Incumbent })
            {
                csv.Number(outcome.Cost).Number(outcome.Sales).Number(outcome.Ledger.Wasted).Number(outcome.MeanStock);
            }

            csv.EndRow();
        }
    }
}
