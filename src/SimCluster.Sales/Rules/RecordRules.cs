namespace SimCluster.Sales;

/// <summary>Turns the rows of one series into at most one usable record a step, and counts every rule that it applies.</summary>
internal sealed class RecordRules(string path, SalesReadOptions options, int stepCount, bool isClosingStock, bool hasFlags)
{
    /// <summary>Arithmetic on fractions leaves traces such as 4e-16, which would count as stock left over and hide a stock-out.</summary>
    private const double Residue = 1e-6;
    private const int ShortestWaitForLaunch = 4;

    private SalesRecord[] _records = [];
    private int _count;

    public RuleCounts Counts { get; } = new();

    /// <summary>Whether the latest series had any stock count or in-stock flag.</summary>
    public bool LastHadStockData { get; private set; }

    /// <summary>Both arrays are in order of step.</summary>
    public ReadOnlyMemory<SalesRecord> Apply(ReadOnlySpan<RawRow> rows, ReadOnlySpan<RawRow> flags)
    {
        (bool hasCounts, bool hasAnyStock, int firstSales, int lastSales) = Survey(rows);
        LastHadStockData = hasAnyStock || Survey(flags).HasAnyStock;
        Counts.SeriesWithoutStock += LastHadStockData ? 0 : 1;
        Counts.LateStarts += firstSales > 0 ? 1 : 0;
        Counts.EarlyEnds += lastSales >= 0 && lastSales < stepCount - 1 ? 1 : 0;

        bool fillsAll = options.MissingRows == MissingRowRule.ZeroThroughout;
        int next = fillsAll ? 0 : rows[0].Time, last = rows[^1].Time;
        int end = fillsAll ? stepCount : last + 1;
        MakeRoom(options.MissingRows == MissingRowRule.NoRecord ? Math.Min(rows.Length, end - next) : end - next);
        for (int first = rows[0].Time; next < end; next++)
        {
            int step = options.MissingRows == MissingRowRule.NoRecord ? rows[0].Time : next;
            ReadOnlySpan<RawRow> ofStep = Take(ref rows, step);
            Counts.MissingRows += step - next + (ofStep.IsEmpty && step > first && step < last ? 1 : 0);
            next = step;

            // An export that leaves out a day without sales leaves out its stock too. Assume that the shelf was not empty.
            (double sales, double stock) = ofStep.IsEmpty ? (0, hasCounts ? RawRow.InStock : double.NaN) : Merge(ofStep);
            foreach (RawRow flag in Take(ref flags, step))
            {
                stock = flag.Stock == RawRow.OutOfStock || double.IsNaN(stock) ? flag.Stock : stock;
            }

            AddRecord(step, sales, stock, hasCounts);
        }

        return Finish();
    }

    private static (bool HasCounts, bool HasAnyStock, int FirstSales, int LastSales) Survey(ReadOnlySpan<RawRow> rows)
    {
        (bool hasCounts, bool hasAnyStock, int first, int last) = (false, false, -1, -1);
        foreach (RawRow row in rows)
        {
            hasCounts |= double.IsFinite(row.Stock);
            hasAnyStock |= !double.IsNaN(row.Stock);
            (first, last) = double.IsNaN(row.Sales) ? (first, last) : (first < 0 ? row.Time : first, row.Time);
        }

        return (hasCounts, hasAnyStock, first, last);
    }

    /// <summary>Removes the rows up to a step, and returns those of that step.</summary>
    private static ReadOnlySpan<RawRow> Take(scoped ref ReadOnlySpan<RawRow> rows, int step)
    {
        int from = 0, to = 0;
        for (; to < rows.Length && rows[to].Time <= step; to++)
        {
            from += rows[to].Time < step ? 1 : 0;
        }

        ReadOnlySpan<RawRow> taken = rows[from..to];
        rows = rows[to..];
        return taken;
    }

    private (double Sales, double Stock) Merge(ReadOnlySpan<RawRow> rows)
    {
        Counts.RepeatedRows += rows.Length - 1;
        rows = options.RepeatedRows switch { RepeatedRowRule.First => rows[..1], RepeatedRowRule.Last => rows[^1..], _ => rows };
        if (rows is [{ Sales: >= 0 } only])
        {
            return (only.Sales, only.Stock);
        }

        // Decimals add exactly, so the total does not depend on the order of the rows.
        decimal? total = null;
        double stock = double.NaN;
        bool isLost = false;
        for (int i = 0; i < rows.Length; i++)
        {
            double sales = rows[i].Sales;
            Counts.IdenticalRows += i > 0 && rows[i] == rows[i - 1] ? 1 : 0;
            Counts.Blanks += double.IsNaN(sales) ? 1 : 0;
            Counts.ShutRows += sales == RawRow.Shut ? 1 : 0;
            Counts.Returns += sales is < 0 and not RawRow.Shut ? 1 : 0;
            isLost |= sales == RawRow.Shut || (sales < 0 && options.Returns == ReturnRule.NoRecord);
            if (double.IsFinite(sales) || options.Blanks == BlankRule.Zero)
            {
                total = (total ?? 0) + (sales > 0 || (double.IsFinite(sales) && options.Returns == ReturnRule.Net) ? (decimal)sales : 0);
            }

            stock = MergeStock(stock, rows[i].Stock);
        }

        return (isLost || total is null ? double.NaN : Math.Max((double)total, 0), stock);
    }

    /// <summary>Stock falls through the day, so the largest count is the opening one and the smallest the closing one.</summary>
    private double MergeStock(double one, double other) =>
        one == RawRow.OutOfStock || other == RawRow.OutOfStock || isClosingStock || one == RawRow.InStock || other == RawRow.InStock
            ? double.MinNumber(one, other)
            : double.MaxNumber(one, other);

    private void AddRecord(int step, double sales, double stock, bool hasCounts)
    {
        if (double.IsNaN(sales) || (double.IsNaN(stock) && hasCounts))
        {
            Counts.BlankStock += double.IsNaN(sales) ? 0 : 1;
            return;
        }

        if (double.IsFinite(stock))
        {
            Counts.NegativeStock += stock < 0 ? 1 : 0;
            stock = Math.Max(stock, 0) + (isClosingStock ? sales : 0);
            stock = Math.Abs(stock - sales) < Residue ? sales : stock;
        }
        else
        {
            Counts.UnflaggedRecords += double.IsNaN(stock) && hasFlags ? 1 : 0;
            stock = stock == RawRow.OutOfStock ? sales : double.PositiveInfinity;
        }

        if (sales > stock)
        {
            Counts.SalesAboveStock++;
            if (options.SalesAboveStock == SalesAboveStockRule.NoRecord)
            {
                return;
            }

            stock = options.SalesAboveStock == SalesAboveStockRule.SoldOut ? sales : double.PositiveInfinity;
        }

        Counts.EmptyShelves += stock == 0 ? 1 : 0;
        Counts.SoldOut += stock > 0 && sales == stock ? 1 : 0;
        _records[_count++] = new SalesRecord(step, sales, stock);
    }

    private void MakeRoom(int records) => (_records, _count) = Counts.Records + records <= SalesLimits.Records
        ? (new SalesRecord[records], 0)
        : throw SalesLimits.Exceeded(path, SalesLimits.Records, "records, once missing rows count as zero");

    private ReadOnlyMemory<SalesRecord> Finish()
    {
        ReadOnlyMemory<SalesRecord> records = _records.AsMemory(0, _count);
        Counts.Records += _count;
        int zeros = Array.FindIndex(_records, record => record.Sales > 0);
        Counts.NoRecords += records.IsEmpty ? 1 : 0;
        Counts.AllZero += zeros < 0 && !records.IsEmpty ? 1 : 0;
        if (zeros <= 0)
        {
            return records;
        }

        // The zeros are worth a note if, at the later rate of sales, five of those steps would have had a sale.
        int stockedZeros = _records.Take(zeros).Count(record => record.Stock > 0), selling = _records.Count(record => record.Sales > 0);
        bool drops = options.LeadingZeros == KeepRule.NoRecord;
        Counts.LeadingZeros += drops || (double)stockedZeros * selling / (records.Length - zeros) >= 5 ? 1 : 0;
        return records[(drops ? zeros : RecordsBeforeLaunch(records.Span))..];
    }

    /// <summary>An empty shelf at the start, for longer than any later stock-out, means that the product was not yet on sale.</summary>
    private int RecordsBeforeLaunch(ReadOnlySpan<SalesRecord> records)
    {
        int wait = Array.FindIndex(_records, record => record.Stock > 0), run = 0, longestLater = 0;
        foreach (SalesRecord record in wait < ShortestWaitForLaunch ? [] : records[wait..])
        {
            (run, longestLater) = record.Stock == 0 ? (run + 1, longestLater) : (0, Math.Max(run, longestLater));
        }

        wait = wait >= ShortestWaitForLaunch && wait > longestLater ? wait : 0;
        Counts.BeforeLaunch += wait;
        Counts.EmptyShelves -= wait;
        return wait;
    }
}
