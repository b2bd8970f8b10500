namespace SimCluster.Reports;

/// <summary>The demand to expect of each series in each step of the horizon.</summary>
internal static class ForecastWriter
{
    public const string Forecast = "forecast.csv";

    public static void Write(FitResult fit, string folder)
    {
        if (fit.Settings.Horizon == 0)
        {
            return;
        }

        using var csv = new CsvWriter(Path.Combine(folder, Forecast), "product", "location", "date", "mean", "q10", "q50", "q90");
        string[] dates =
            [.. Enumerable.Range(fit.Table.StepCount, fit.Settings.Horizon).Select(step => CsvWriter.Encode(fit.Table.StepLabel(step)))];
        foreach (SeriesFit series in fit.Series)
        {
            string key = CsvWriter.Encode(series.Series.Product, series.Series.Location);
            foreach ((string date, Outlook outlook) in dates.Zip(series.Outlook.Load()))
            {
                csv.Encoded(key).Encoded(date).Number(outlook.Mean).Number(outlook.Low).Number(outlook.Median).Number(outlook.High)
                    .EndRow();
            }
        }
    }
}
