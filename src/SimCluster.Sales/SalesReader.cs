namespace SimCluster.Sales;

/// <summary>The one reader of sales files, for fit and for backtests.</summary>
internal static class SalesReader
{
    private const double ShareOfScanning = 0.85;

    public static SalesTable Read(string path, SalesReadOptions options, IProgress<double>? progress = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Periods ?? 1, 1);
        double salesShare = options.InStockFile is null ? ShareOfScanning : ShareOfScanning / 2;
        CostFile? costs = options.CostFile is { } costPath ? new CostFile(costPath, options) : null;
        ScannedTable sales = TableScanner.Sales(path, options, share => progress?.Report(share * salesShare));
        if (options.Periods is null && sales.Times.IsEpisodic)
        {
            options = options with { Periods = sales.Times.PeriodsInFile };
            sales = TableScanner.Sales(path, options, _ => { });
        }

        NoteBook notes = sales.Notes;
        var timeline = new Timeline(sales.Times, path, options, notes);
        if (options.IsBacktest && (long)timeline.StepCount * sales.Keys.Count > SalesLimits.BacktestCells)
        {
            throw SalesLimits.Exceeded(path, SalesLimits.BacktestCells, "series times steps");
        }

        InStockFile? flags = null;
        if (options.InStockFile is { } flagPath)
        {
            ScannedTable scanned =
                TableScanner.Flags(flagPath, options, sales.Times.Order, share => progress?.Report((1 + share) * salesShare));
            flags = new InStockFile(scanned, sales, timeline, notes);
        }

        costs?.AddNotes(sales.Keys, notes);

        SalesSeries[] series = ApplyRules(sales, timeline, flags, costs, options, progress);
        Array.Sort(series,
            (one, other) => Compare(one.Product, other.Product) is not 0 and int order ? order : Compare(one.Location, other.Location));
        ClosedDays.Apply(series, timeline.StepCount, options, notes);
        ZeroRuns.Warn(series, timeline, notes);
        progress?.Report(1);
        return new SalesTable(series, timeline.StepCount, timeline.Periods, notes.Notes)
        {
            StepLabel = timeline.StepLabel,
            PeriodLabel = timeline.PeriodLabel,
            StepUnit = timeline.Unit,
            StepsPerYear = timeline.StepsPerYear,
            Columns = sales.Layout.Columns(),
        };
    }

    private static SalesSeries[] ApplyRules(
        ScannedTable sales, Timeline timeline, InStockFile? flags, CostFile? costs, SalesReadOptions options, IProgress<double>? progress)
    {
        TableLayout layout = sales.Layout;
        bool isClosingStock = layout[ColumnRole.Stock] is >= 0 and int stock
            && (options.StockAt is { } timing ? timing == StockTiming.Closing : ColumnNames.IsClosingStock(layout.Header.Names[stock]));
        var rules =
            new RecordRules(sales.Path, options, timeline.StepCount, isClosingStock, flags is not null || layout[ColumnRole.InStock] >= 0);
        RawRow[][] rows = sales.Rows.BySeries(sales.Keys.Count, StepOf);
        RawRow[][] firstSeries = [.. rows.Take(20)];
        int[] kept = new TotalSeries(sales.Keys, rows).Others(options, sales.Notes);
        var series = new SalesSeries[kept.Length];

        // Rows with no sales after the last that has some only announce promotions, so no rule may turn those dates into zeros.
        int firstToCome = layout[ColumnRole.Promotion] < 0
            ? int.MaxValue
            : 1 + rows.Max(own => own.LastOrDefault(row => !double.IsNaN(row.Sales)).Time);
        var shut = kept.GroupBy(index => sales.Keys[index].Location).ToDictionary(shop => shop.Key, shop => new ShutDays(
            shop.SelectMany(index => rows[index]).Where(row => row.Sales == RawRow.Shut).Select(row => row.Time).ToHashSet()));
        foreach ((int done, int index) in kept.Index())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            SeriesKey key = sales.Keys[index];
            SeriesTerms terms = (costs?.For(key) ?? default).Or(sales.Terms.GetValueOrDefault(index));
            ReadOnlyMemory<SalesRecord> records = Before(firstToCome, rules.Apply(rows[index], flags?.For(key)));
            series[done] =
                new SalesSeries(key.Product, key.Location, timeline.StepCount, records)
                {
                    HoldingCost = terms.Holding,
                    LostSaleCost = terms.LostSale,
                    MaxStock = terms.MaxStock,
                    Supply = terms.Supply,
                    Group = terms.Group,
                    ShutDays = shut[key.Location],
                    HasStockData = rules.LastHadStockData,
                    PromotedSteps = [.. sales.Promotions[index].Select(StepOf).Distinct().Order()],
                    ReplaysSoldOut = options.SoldOut == KeepRule.Keep,
                };
            rows[index] = [];
            progress?.Report(ShareOfScanning + ((1 - ShareOfScanning) * done / series.Length));
        }

        new AddedRows(sales, options).Check(rules.Counts.RepeatedRows, firstSeries);
        if (rules.Counts.Records == 0)
        {
            throw new BadInputException(sales.Path, $"No record is usable: {layout.Header.Quote([layout.Values[0]])} is blank throughout, "
                + $"or the rules left every row out. Check the export, or name another column with {options.Spell("sales_column")}.");
        }

        rules.Counts.AddNotes(sales.Notes, options, isClosingStock, series.Length);
        RefuseIfUnread(ColumnRole.Group, series.Any(one => one.Group is not null), "a value for each series", layout, options);
        RefuseIfUnread(ColumnRole.Promotion, layout[ColumnRole.Promotion] >= 0, "a row for each date", layout, options);
        return series;

        int StepOf(int code) => timeline.StepAt(sales.Times.PositionOf(code));
    }

    private static ReadOnlyMemory<SalesRecord> Before(int step, ReadOnlyMemory<SalesRecord> records)
    {
        while (!records.IsEmpty && records.Span[^1].Step >= step)
        {
            records = records[..^1];
        }

        return records;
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
