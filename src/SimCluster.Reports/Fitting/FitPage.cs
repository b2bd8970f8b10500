namespace SimCluster.Reports;

/// <summary>The report of fit. Its size does not grow with the number of series.</summary>
internal static class FitPage
{
    private const int SeriesListed = 25, SeriesDrawn = 6, PeriodsListed = 31;

    public static HtmlPage Of(FitResult fit, string fileName)
    {
        HtmlPage page = new HtmlPage($"Stock levels from {fileName}").Finding(FitText.Finding(fit)).Paragraph(FitText.Heading(fit)).Facts(
            ("Episodes", Figures.Count(fit.Episodes)),
            ("Records that ended out of stock", Figures.Percent(StockOuts(fit) / fit.Records)),
            ("Estimated lost-sale cost per episode", Figures.Number(fit.Series.Sum(series => series.LostSaleCost))),
            ("Median effective sample size", Figures.Number(FitText.MedianSampleSize(fit))));
        IEnumerable<string> aboutFile = fit.Notes.Where(note => note.IsWarning || note.Key == "no_stock").Select(note => note.Text);
        foreach (string warning in aboutFile.Concat(FitText.Warnings(fit)))
        {
            page.Warning(warning);
        }

        OrderSections.Add(page, fit);
        SeriesFit[] first = [.. fit.ToLookAtFirst(SeriesListed)];
        page.Section("Series to look at first")
            .Paragraph("Series whose stock or max-stock was too low come first, then those whose stock-outs cost the most per episode. "
                + $"{FitWriter.Levels} and {FitWriter.Series} have them all.")
            .Table(FitText.SeriesHeaders, first.Select(FitText.SeriesRow), textColumns: 3);
        if (fit.Holdout is { } holdout)
        {
            page.Section("Holdout").Paragraph($"{FitText.HoldoutHeading(fit, holdout)} {FitText.HoldoutVerdict(holdout)}")
                .Table(FitText.HoldoutHeaders, FitText.HoldoutRows(holdout))
                .Aside("The costs leave out the sales that the shop itself lost, because no record shows them. If an algorithm holds more "
                    + "than the shop did on a day that sold out, the extra stock may or may not have sold, so its cost is a range. "
                    + "The range is not a confidence interval: other episodes would give other costs.");
        }

        page.Section("Demand and coverage of all series").Charts(FitCharts.FleetDemand(fit), FitCharts.FleetCoverage(fit));
        page.Section("The first series in detail");
        foreach (SeriesFit series in first.Take(SeriesDrawn))
        {
            AddSeries(page, fit, series);
        }

        return page.Section("How the file was read").List(fit.Notes.Select(note => note.Text));
    }

    private static double StockOuts(FitResult fit) =>
        fit.Series.Where(series => !series.Series.Records.IsEmpty).Sum(series => series.StockOutShare * series.Series.Records.Length);

    private static void AddSeries(HtmlPage page, FitResult fit, SeriesFit series) => page
        .Subsection(FitText.Name(series.Series))
        .Table(FitText.PeriodHeaders, FitText.PeriodRows(fit, series).Take(PeriodsListed), textColumns: 2)
        .Charts(FitCharts.OfSeries(fit, series));
}
