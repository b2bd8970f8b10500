namespace SimCluster.Reports;

/// <summary>The fit report's table of series, with those to look at first at its top.</summary>
internal sealed class FitLookup(FitResult fit)
{
    /// <summary>A filter that is no column, and its choices.</summary>
    public const string Show = "show", ToCheck = "to-check", Ordered = "ordered", DidWorse = "did-worse";

    private const int StepsDrawn = 91;

    private readonly int _firstDrawn = Math.Max(fit.Table.StepCount - StepsDrawn, 0);

    public static string LinkTo(SalesSeries series) => Lookup.LinkTo(("open", series.Product), ("at", series.Location));

    public Lookup Table()
    {
        (LookupColumn Column, Func<int, Cell> Of)[] columns =
        [
            (new("product", CellFormat.Text) { Prints = true }, index => Sales(index).Product),
            (new("location", CellFormat.Text) { Filters = true, Prints = true }, index => Sales(index).Location),
            (new("supplier", CellFormat.Text) { Filters = true, Prints = true }, index => Sales(index).Listing.Supplier ?? ""),
            (new(Show, CellFormat.Words) { Filters = true, IsHidden = true }, Tags),
            .. fit.Orders.Length > 0 ? OfOrders() : OfLevels(),
            (new("saving", CellFormat.Figure),
                index => fit.Backtest?.BySeries[index] is { Records: > 0 } tested ? tested.Saving : double.NaN),
        ];
        (LookupColumn Column, Func<SeriesFit, PeriodFit, Cell> Of)[] byPeriod = OfPeriods();
        string[] periods = [.. Enumerable.Range(0, fit.Settings.Periods).Select(fit.Table.PeriodLabel)];
        int ahead = Math.Min(fit.Series.Max(series => series.Outlook.Length), StepsDrawn);
        var lookup = new Lookup(
            [.. columns.Select(each => each.Column)], new LookupDetail("period", periods, [.. byPeriod.Select(each => each.Column)]))
        {
            Dates = [.. Enumerable.Range(_firstDrawn, fit.Table.StepCount + ahead - _firstDrawn).Select(fit.Table.StepLabel)],
        };
        var places = fit.Table.Series.Index().ToDictionary(each => each.Item.Key, each => each.Index);
        IEnumerable<SalesSeries> first = fit.Orders.Length > 0 ? OrderText.ToCheckFirst(fit).Select(order => order.Series)
            : fit.ToLookAtFirst(Lookup.MostRows).Select(series => series.Series);
        foreach (int index in first.Select(series => places[series.Key]).TakeWhile(_ => !lookup.IsFull))
        {
            SeriesFit series = fit.Series[index];
            string note = (fit.Orders.Length > 0 ? $"{ReasonText.InFull(fit.Orders[index], fit.Table)}\n" : "")
                + $"{LessonText.Of(series.Lessons, fit.Table)}\n{FitAssumptions.Of(fit, series)}";
            lookup.Add(
                [.. columns.Select(each => each.Of(index))], note, [periods.Length],
                (_, column, row) => byPeriod[column].Of(series, series.Periods[row]), HistoryOf(index, ahead));
        }

        return lookup;
    }

    private SalesSeries Sales(int index) => fit.Table.Series[index];

    private Cell Tags(int index) => string.Join(' ', new[]
    {
        fit.Orders.ElementAtOrDefault(index)?.NeedsCheck == true ? ToCheck : null,
        fit.Orders.ElementAtOrDefault(index)?.Order > 0 ? Ordered : null,
        fit.Backtest?.BySeries[index].IsWorse == true ? DidWorse : null,
    }.OfType<string>());

    private (LookupColumn, Func<int, Cell>)[] OfOrders() =>
    [
        (new("why check it", CellFormat.Words) { Filters = true }, index => OrderText.Checks(fit.Orders[index])),
        (new("reason", CellFormat.Text) { Filters = true, Prints = true }, index => fit.Orders[index].Reason.Words()),
        (new("arrives", CellFormat.Quantity) { Prints = true },
            index => fit.Orders[index] is { Order: > 0 } order ? fit.Table.StepLabel(order.ArrivalStep) : ""),
        (new("order", CellFormat.Quantity) { Prints = true }, index => fit.Orders[index].Order),
        (new("value", CellFormat.Money) { Prints = true }, index => fit.Orders[index].Value),
        (new("on hand", CellFormat.Quantity) { Prints = true }, index => fit.Orders[index].OnHand),
        (new("on order", CellFormat.Quantity), index => fit.Orders[index].OnOrder),
        (new("demand to cover", CellFormat.Figure), index => fit.Orders[index].Demand.Mean),
        (new("stock-out chance", CellFormat.Percent), index => fit.Orders[index].StockOutChance),
    ];

    private (LookupColumn, Func<int, Cell>)[] OfLevels() =>
    [
        (new("warnings", CellFormat.Words) { Filters = true, Prints = true }, index => fit.Series[index].Warnings.Name()),
        (new("mean level", CellFormat.Figure) { Prints = true }, index => fit.Series[index].Periods.Average(period => period.Level)),
        (new("mean demand", CellFormat.Figure) { Prints = true }, index => fit.Series[index].MeanDemand),
        (new("records", CellFormat.Quantity), index => fit.Series[index].Series.Records.Length),
        (new("stock-outs", CellFormat.Percent) { Missing = FitText.Unknown },
            index => Sales(index).HasStockData ? fit.Series[index].StockOutShare : double.NaN),
        (new("lost-sale cost", CellFormat.Figure) { Missing = FitText.Unknown },
            index => Sales(index).HasStockData ? fit.Series[index].LostSaleCost : double.NaN),
    ];

    /// <summary>
    /// The range and the coverage are those of one period's stock, so they would mislead beside a level for a real shelf.
    /// </summary>
    private (LookupColumn, Func<SeriesFit, PeriodFit, Cell>)[] OfPeriods() => fit.Settings.Orders is not null
        ?
        [
            (new("level for the shelf and open orders", CellFormat.Quantity), (_, period) => period.Level),
            (new("mean demand", CellFormat.Figure), (_, period) => period.MeanDemand),
        ]
        :
        [
            (new("level", CellFormat.Quantity), (_, period) => period.Level),
            (new("could be as low as", CellFormat.Quantity), (_, period) => period.Low),
            (new("or as high as", CellFormat.Quantity),
                (series, period) => period.High >= series.MaxStock ? $"{FitText.Quantity(period.High)} or more" : period.High),
            (new("mean demand", CellFormat.Figure), (_, period) => period.MeanDemand),
            (new("records", CellFormat.Quantity), (_, period) => period.Records),
            (new("with more stock", CellFormat.Quantity), (_, period) => period.Informing),
            (new("warnings", CellFormat.Text), (_, period) => period.Warnings.Name()),
        ];

    private LookupHistory HistoryOf(int index, int ahead)
    {
        (SalesSeries series, Outlook[] forecast) = (Sales(index), [.. fit.Series[index].Outlook.Load().Take(ahead)]);
        double[] sales = [.. Enumerable.Repeat(double.NaN, series.StepCount - _firstDrawn)];
        List<double> soldOut = [];
        foreach (SalesRecord record in series.Records.Load().Span[Math.Max(series.Records.Length - StepsDrawn, 0)..])
        {
            if (record.Step >= _firstDrawn)
            {
                sales[record.Step - _firstDrawn] = record.Sales;
                soldOut.AddRange(record.SoldOut ? [record.Step - _firstDrawn] : []);
            }
        }

        return new LookupHistory(
            sales, [.. soldOut],
            [.. series.PromotedSteps.Where(step => step >= _firstDrawn && step < series.StepCount + ahead)
                .Select(step => step - _firstDrawn)],
            [.. forecast.Select(step => step.Mean)], [.. forecast.Select(step => step.Low)], [.. forecast.Select(step => step.High)]);
    }
}
