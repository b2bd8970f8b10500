namespace SimCluster.Reports;

/// <summary>The report of fit. Only its table of series grows with their number, and that has a limit.</summary>
internal static class FitPage
{
    private const int SeriesDrawn = 3;

    public static HtmlPage Of(FitResult fit, string fileName)
    {
        bool hasOrders = fit.Orders.Length > 0;
        HtmlPage page = new HtmlPage($"{(hasOrders ? "Orders" : "Stock levels")} from {fileName}");
        string finding = hasOrders ? OrderText.Finding(fit) : FitText.Finding(fit);
        _ = fit.Backtest is null ? page.Finding(finding) : page.Finding(BacktestText.Verdict(fit, fit.Backtest)).Paragraph(finding);
        IEnumerable<string> aboutFiles = fit.Notes.Where(note => note.IsWarning || note.Key == "no_stock")
            .OrderByDescending(note => note.Key == "warning_old_sales").Select(note => note.Text);
        foreach (string warning in aboutFiles.Concat(hasOrders ? [] : FitText.Warnings(fit)))
        {
            page.Warning(warning);
        }

        if (hasOrders)
        {
            OrderPage.AddExceptions(page, fit);
            OrderPage.AddWarehouse(page, fit);
        }
        else
        {
            Introduce(page, fit);
        }

        page.Section("Find a series")
            .Paragraph(hasOrders
                ? "A series is one product in one location. Its demand to cover runs from now until the delivery after this order's."
                : "Series whose stock or max-stock was too low come first, then those whose stock-outs cost the most per episode.")
            .Lookup(new FitLookup(fit).Table(), fit.Series.Length, "series", hasOrders ? OrderWriter.Orders : FitWriter.Series,
                FitWriter.Levels);
        OrderPage.AddSuppliers(page, fit);
        if (fit.Backtest is { } backtest)
        {
            OrderPage.AddBacktest(page, fit, backtest);
        }

        LessonText.AddSection(page, fit);
        if (fit.Holdout is { } holdout)
        {
            page.Section("Holdout").Paragraph($"{FitText.HoldoutHeading(fit, holdout)} {FitText.HoldoutVerdict(holdout)}")
                .Table(FitText.HoldoutHeaders, FitText.HoldoutRows(holdout))
                .Aside("The costs leave out the sales that the shop itself lost, because no record shows them. If an algorithm holds more "
                    + "than the shop did on a day that sold out, the extra stock may or may not have sold, so its cost is a range. "
                    + "The range is not a confidence interval: other episodes would give other costs.");
        }

        if (hasOrders)
        {
            Introduce(page.Section("What the orders rest on"), fit);
        }

        // These charts are of one period's stock, which is not what a level means on a real shelf.
        if (fit.Settings.Orders is null)
        {
            AddEstimates(page, fit);
        }

        return page.Section("How the files were read").List(fit.Notes.Select(note => note.Text));
    }

    private static void Introduce(HtmlPage page, FitResult fit)
    {
        page.Paragraph("A series is one product in one location, and its level is the stock to order up to in a period, such as a day. "
                + $"An episode is a cycle of {Figures.Count(fit.Settings.Periods, "period")}. The method that was used, "
                + $"{fit.Settings.Learner.Algorithm}, {Introductions.OfAlgorithm(fit.Settings.Kind)}.")
            .Paragraph(FitAssumptions.Of(fit))
            .Facts(Facts(fit)).Aside(FitText.Heading(fit));
        if (fit.Holdout is not null)
        {
            page.Paragraph($"Several methods were also tried on records that they had not seen. {FitText.HoldoutVerdict(fit.Holdout)}");
        }
    }

    private static void AddEstimates(HtmlPage page, FitResult fit)
    {
        page.Section("Demand and coverage of all series").Charts(FitCharts.FleetDemand(fit), FitCharts.FleetCoverage(fit));
        page.Section("How the first levels were estimated").Paragraph(
            $"These are the first {Math.Min(SeriesDrawn, fit.Series.Length)} of the {fit.Series.Length:#,0} series. Each is drawn for its "
            + "most doubtful period, or else its busiest.");
        foreach (SeriesFit series in fit.ToLookAtFirst(SeriesDrawn))
        {
            page.Subsection(FitText.FullName(series.Series)).Charts(FitCharts.OfSeries(fit, series));
        }
    }

    /// <summary>Without stock data nothing shows a stock-out, so those series are left out of the figures that need one.</summary>
    private static (string, string)[] Facts(FitResult fit)
    {
        SeriesFit[] known = [.. fit.Series.Where(series => series.Series is { HasStockData: true, Records.IsEmpty: false })];
        double records = known.Sum(series => (double)series.Series.Records.Length);
        double stockOuts = known.Sum(series => series.StockOutShare * series.Series.Records.Length);
        string among = known.Length > 0 && fit.Series.Any(series => !series.Series.HasStockData)
            ? $", in the {known.Length:#,0} series with stock data"
            : "";
        return
        [
            ("Episodes", Figures.Count(fit.Episodes)),
            ($"Records that ended out of stock{among}", known.Length > 0 ? Figures.Percent(stockOuts / records) : FitText.Unknown),
            ($"Estimated lost-sale cost per episode{among}",
                known.Length > 0 ? Figures.Number(known.Sum(series => series.LostSaleCost)) : FitText.Unknown),
            ("Median effective sample size", Figures.Number(FitText.MedianSampleSize(fit))),
        ];
    }
}
