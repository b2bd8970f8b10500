using System.Text.Json;

namespace SimCluster.Reports;

/// <summary>The files, and the parts of the summary, that hold orders and their backtest.</summary>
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

    public static void WriteSummary(FitResult fit, Utf8JsonWriter json)
    {
        if (fit.Orders.Length > 0)
        {
            json.WriteStartObject("orders");
            json.WriteString("step", fit.Table.StepLabel(fit.Table.StepCount));
            json.WriteNumber("series_ordered", fit.Orders.Count(order => order.Order > 0));
            json.WriteNumber("units_ordered", fit.Orders.Where(order => order.Order > 0).Sum(order => order.Order));
            json.WriteObjects("warnings", OrderText.Counts(fit), count =>
            {
                json.WriteString("key", count.Warning.Name());
                json.WriteNumber("series", count.Series);
                json.WriteString("text", count.Warning.Meaning());
            });
            json.WriteEndObject();
        }

        if (fit.Backtest is { } backtest)
        {
            json.WriteStartObject("backtest");
            json.WriteString("first_step", fit.Table.StepLabel(backtest.Span.FirstScored));
            json.WriteNumber("records", backtest.Records);
            json.WriteFigure("saving", backtest.Saving);
            json.WriteFigure("saving_ci_low", backtest.Saving - backtest.Margin);
            json.WriteFigure("saving_ci_high", backtest.Saving + backtest.Margin);
            json.WriteFigure("interval_coverage", backtest.IntervalCoverage);
            json.WriteObjects("rules", Rules(fit, backtest.Fitted, backtest.Incumbent), rule =>
            {
                json.WriteString("algorithm", rule.Name);
                json.WriteFigure("cost", rule.Outcome.Cost);
                json.WriteFigure("fill_rate", rule.Outcome.FillRate);
                json.WriteFigure("mean_stock", rule.Outcome.MeanStock);
                json.WriteFigure("units_wasted", rule.Outcome.Ledger.Wasted);
            });
            json.WriteString("verdict", BacktestText.Verdict(fit, backtest));
            json.WriteEndObject();
        }
    }

    private static (string Name, Tally Outcome)[] Rules(FitResult fit, Tally fitted, Tally incumbent) =>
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
