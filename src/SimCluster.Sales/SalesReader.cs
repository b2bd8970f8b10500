namespace SimCluster.Sales;

/// <summary>The one reader of sales files, for fit and for backtests.</summary>
internal static class SalesReader
{
    private const double ShareOfScanning = 0.85;

    public static SalesTable Read(string path, SalesReadOptions options, IProgress<double>? progress = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Periods ?? 1, 1);
        double salesShare = options.InStockFile is null ? ShareOfScanning : ShareOfScanning / 2;
        using CostFile? costs = options.CostFile is { } costPath ? new CostFile(costPath, options) : null;
        ScannedTable sales = TableScanner.Sales(path, options, share => progress?.Report(share * salesShare));
        if (options.Periods is null && sales.Times.IsEpisodic)
        {
            options = options with { Periods = sales.Times.PeriodsInFile };
            sales = TableScanner.Sales(path, options, _ => { });
        }

        var builder = new SeriesBuilder(sales, costs, options);
        InStockFile? flags = null;
        if (options.InStockFile is { } flagPath)
        {
            ScannedTable scanned =
                TableScanner.Flags(flagPath, options, sales.Times.Order, share => progress?.Report((1 + share) * salesShare));
            flags = new InStockFile(scanned, sales, builder.RowTimeline, sales.Notes);
        }

        SalesSeries[] series = builder.Build(flags, share => progress?.Report(ShareOfScanning + ((1 - ShareOfScanning) * share)));
        RefuseIfUnread(ColumnRole.Group, series.Any(one => one.Group is not null), "a value for each series", sales.Layout, options);
        RefuseIfUnread(ColumnRole.Promotion, sales.Layout[ColumnRole.Promotion] >= 0, "a row for each date", sales.Layout, options);
        RefuseIfUnread(ColumnRole.Price, sales.Layout[ColumnRole.Price] >= 0, "a row for each date", sales.Layout, options);
        Array.Sort(series,
            (one, other) => Compare(one.Product, other.Product) is not 0 and int order ? order : Compare(one.Location, other.Location));
        progress?.Report(1);
        Timeline timeline = builder.Timeline;
        return new SalesTable(series, series[0].StepCount, timeline.Periods, sales.Notes.Notes)
        {
            Dates = builder.Dates,
            Spill = builder.Spill,
            SalesEnd = builder.SalesEnd,
            StepLabel = timeline.StepLabel,
            DateOf = step => sales.Times.HasDates && !timeline.IsRetailCalendar ? DateOnly.FromDayNumber(timeline.FirstDayOf(step)) : null,
            StepsListed = timeline.StepCount,
            PeriodLabel = timeline.PeriodLabel,
            StepUnit = timeline.Unit,
            StepsPerYear = timeline.IsRetailCalendar ? null : timeline.StepsPerYear,
            Columns = sales.Layout.Columns(),
        };
    }

    private static void RefuseIfUnread(ColumnRole role, bool wasRead, string needed, TableLayout layout, SalesReadOptions options)
    {
        if (!wasRead && options.Columns.TryGetValue(role, out string? name) && name != NamedColumns.NoColumn)
        {
            throw layout.Header.Mistake(
                $"{options.Spell(SalesOptions.KeyOf(role))} needs a column {CellText.Quote(name)} with {needed}, and there is none. "
                + $"The header has {CellText.QuoteSome(layout.Header.Names)}.");
        }
    }

    /// <summary>Names that are whole numbers come first and by size, so that 2 is before 10. The rest are in ordinal order.</summary>
    private static int Compare(string one, string other)
    {
        return Digits(one).CompareTo(Digits(other)) is not 0 and int order ? order : string.CompareOrdinal(one, other);

        static int Digits(string name) => name.AsSpan().ContainsAnyExceptInRange('0', '9') ? int.MaxValue : name.Length;
    }
}
