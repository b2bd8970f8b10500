namespace SimCluster.Reports;

/// <summary>The fit report's table of series, with those to look at first at its top.</summary>
internal static class FitLookup
{
    private static readonly LookupColumn[] Columns =
    [
        new("product", CellFormat.Text), new("location", CellFormat.Text) { Filters = true },
        new("group", CellFormat.Text) { Filters = true }, new("warnings", CellFormat.Words) { Filters = true },
        new("order", CellFormat.Quantity), new("on hand", CellFormat.Quantity),
        new("mean level", CellFormat.Figure), new("mean demand", CellFormat.Figure), new("records", CellFormat.Quantity),
        new("stock-outs", CellFormat.Percent) { Missing = FitText.Unknown },
        new("lost-sale cost", CellFormat.Figure) { Missing = FitText.Unknown },
    ];

    private static readonly LookupColumn[] PeriodColumns =
    [
        new("level", CellFormat.Quantity) { Mark = Mark.LineAndPoints, Colour = 1 }, new("could be as low as", CellFormat.Quantity),
        new("or as high as", CellFormat.Quantity), new("mean demand", CellFormat.Figure) { Mark = Mark.Bars, Colour = 0 },
        new("records", CellFormat.Quantity), new("with more stock", CellFormat.Quantity), new("warnings", CellFormat.Text),
    ];

    public static Lookup Of(FitResult fit)
    {
        string[] periods = [.. Enumerable.Range(0, fit.Settings.Periods).Select(fit.Table.PeriodLabel)];
        var lookup = new Lookup(Columns, new LookupDetail("period", periods, PeriodColumns) { Chart = "Estimated demand and levels" });
        var orders = fit.Orders.ToDictionary(order => (order.Series.Product, order.Series.Location));
        foreach (SeriesFit series in fit.ToLookAtFirst(Lookup.MostRows).TakeWhile(_ => !lookup.IsFull))
        {
            SalesSeries sales = series.Series;
            SeriesOrder? order = orders.GetValueOrDefault((sales.Product, sales.Location));
            Cell[] cells =
            [
                sales.Product, sales.Location, sales.Group ?? "", $"{series.Warnings.Name()} {order?.Warnings.Name()}".Trim(),
                order?.Order ?? double.NaN, order?.OnHand ?? double.NaN, series.Periods.Average(period => period.Level),
                series.MeanDemand, sales.Records.Length, sales.HasStockData ? series.StockOutShare : double.NaN,
                sales.HasStockData ? series.LostSaleCost : double.NaN,
            ];
            string why = order?.ByPeriod.Length > 0 ? $"{OrderText.Why(fit, order)} " : "";
            why += LessonText.Of(series.Lessons, fit.Table);
            lookup.Add(cells, why + FitAssumptions.Of(fit, series), [periods.Length], (_, column, row) => CellOf(series, column, row));
        }

        return lookup;
    }

    private static Cell CellOf(SeriesFit series, int column, int row)
    {
        PeriodFit period = series.Periods[row];
        return column switch
        {
            0 => period.Level,
            1 => period.Low,
            2 when period.High >= series.MaxStock => $"{FitText.Quantity(period.High)} or more",
            2 => period.High,
            3 => period.MeanDemand,
            4 => period.Records,
            5 => period.Informing,
            _ => period.Warnings.Name(),
        };
    }
}
