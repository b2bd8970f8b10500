namespace SimCluster.Reports;

/// <summary>The output folder of fit.</summary>
internal static class FitWriter
{
    public const string Levels = "levels.csv", Series = "series.csv", Holdout = "holdout.csv";
    public const string Summary = "summary.json", Report = "report.html";

    public static IReadOnlyList<string> FileNames { get; } =
        [Levels, Series, Holdout, .. OrderWriter.FileNames, ForecastWriter.Forecast, Summary, Report];

    public static void Write(FitResult fit, string salesFile, string folder)
    {
        WriteLevels(fit, Path.Combine(folder, Levels));
        WriteSeries(fit, Path.Combine(folder, Series));
        if (fit.Holdout is { } holdout)
        {
            WriteHoldout(fit, holdout, Path.Combine(folder, Holdout));
        }

        OrderWriter.Write(fit, folder);
        ForecastWriter.Write(fit, folder);
        JsonFile.Write(Path.Combine(folder, Summary), new FitJson(fit), SummaryJson.Default.FitJson);
        FitPage.Of(fit, Path.GetFileName(salesFile)).Save(Path.Combine(folder, Report));
    }

    private static void WriteLevels(FitResult fit, string path)
    {
        using var csv = new CsvWriter(
            path, "product", "location", "period", "level", "low_level", "high_level", "period_name", "mean_demand", "records",
            "informing_records", "warning", "settled_level");
        string[] periodNames =
            [.. Enumerable.Range(0, fit.Settings.Periods).Select(period => CsvWriter.Encode(fit.Table.PeriodLabel(period)))];
        foreach (SeriesFit series in fit.Series)
        {
            string key = CsvWriter.Encode(series.Series.Product, series.Series.Location);
            foreach ((int index, PeriodFit period) in series.Periods.Index())
            {
                csv.Encoded(key).Number(index + 1).Number(period.Level).Number(period.Low).Number(period.High).Encoded(periodNames[index])
                    .Number(period.MeanDemand).Number(period.Records).Number(period.Informing).Text(period.Warnings.Name())
                    .Number(period.Level).EndRow();
            }
        }
    }

    private static void WriteSeries(FitResult fit, string path)
    {
        using var csv = new CsvWriter(
            path, "product", "location", "records", "stock_out_share", "mean_demand", "lost_sale_cost_per_episode", "effective_sample_size",
            "max_stock", "grid_step", "warning");
        foreach (SeriesFit series in fit.Series)
        {
            csv.Text(series.Series.Product).Text(series.Series.Location).Number(series.Series.Records.Length).Number(series.StockOutShare)
                .Number(series.MeanDemand).Number(series.LostSaleCost).Number(series.EffectiveSampleSize).Number(series.MaxStock)
                .Number(series.GridStep).Text(series.Warnings.Name()).EndRow();
        }
    }

    private static void WriteHoldout(FitResult fit, Holdout holdout, string path)
    {
        using var csv = new CsvWriter(path, "product", "location", "algorithm", "records", "exact_records", "low_cost", "high_cost");
        foreach ((SalesSeries series, HoldoutScore[] scores) in fit.Table.Series.Zip(holdout.BySeries))
        {
            foreach ((string algorithm, HoldoutScore score) in holdout.Algorithms.Zip(scores))
            {
                csv.Text(series.Product).Text(series.Location).Text(algorithm).Number(score.Records).Number(score.ExactRecords)
                    .Number(score.LowCost).Number(score.HighCost).EndRow();
            }
        }
    }
}
