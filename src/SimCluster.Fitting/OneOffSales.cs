namespace SimCluster.Fitting;

/// <summary>
/// A table without the sales that dwarf all others of their series and never recur, such as a caterer's or a slip of the finger. They
/// would stretch the grid, pass for a season, and be taken for what a sold-out day hides. A forecast also watches for lesser ones.
/// </summary>
internal sealed class OneOffSales
{
    private const int FewestRecords = 8, DaysAroundAYear = 8;

    /// <summary>A sale is no one-off if this share of its product's series, or of all series, had one in the same period.</summary>
    private const double CommonShare = 0.1;

    /// <summary>A promoted sale must be so many times as large again.</summary>
    private const double MostLift = 5;

    private readonly SalesRecord[][] _bySeries;

    public OneOffSales(SalesTable table)
    {
        SalesRecord[][] large = [.. table.Series.AsParallel().AsOrdered().Select(series => Large(series, table.StepsPerYear))];
        var locations = table.Series.CountBy(series => series.Product).ToDictionary();
        var ofProduct = table.Series.Zip(large).SelectMany(each => each.Second.Select(sale => (each.First.Product, sale.Step)))
            .CountBy(key => key).ToDictionary();
        var ofFleet = large.SelectMany(sales => sales).CountBy(sale => sale.Step).ToDictionary();
        _bySeries = [.. table.Series.Zip(large, (series, sales) => Array.FindAll(sales, sale =>
            ofProduct[(series.Product, sale.Step)] < Math.Max(2, CommonShare * locations[series.Product])
            && ofFleet[sale.Step] < Math.Max(3, CommonShare * large.Length)))];
        Rest = table with { Series = [.. table.Series.Zip(_bySeries, Without)] };

        SalesSeries Without(SalesSeries series, SalesRecord[] sales) => sales.Length == 0 ? series
            : series with { Records = KeptRecords.Pack([.. series.AllRecords().Where(record => !sales.Contains(record))], table.Spill) };
    }

    public SalesTable Rest { get; }

    public int? LastStepOf(int series) => _bySeries[series] is [.., var last] ? last.Step : null;

    public void AddNote(NoteBook notes)
    {
        int first = Array.FindIndex(_bySeries, sales => sales.Length > 0);
        if (first >= 0)
        {
            SalesRecord sale = _bySeries[first][^1];
            notes.Count("one_off_sales", _bySeries.Sum(sales => (long)sales.Length), "Sales far above all others of their series",
                $"They were set aside. One is {sale.Sales:#,0.##} of {Rest.Series[first].Name} on {Rest.StepLabel(sale.Step)}.");
        }
    }

    /// <summary>Whether a sale is far beyond the large sales that a series has often had.</summary>
    private static bool Dwarfs(double sale, double usual) => usual > 0 && sale > (2 * usual) + (3 * Math.Sqrt(usual)) + 3;

    private static SalesRecord[] Large(SalesSeries series, double? stepsPerYear)
    {
        ReadOnlySpan<SalesRecord> records = series.Records.Load().Span;
        double usual = UsualPeak(records);
        List<SalesRecord> large = [];
        for (int index = 0; index < records.Length; index++)
        {
            SalesRecord sale = records[index];
            if (Dwarfs(sale.Sales, usual) && (!series.PromotedSteps.Contains(sale.Step) || Dwarfs(sale.Sales, MostLift * usual))
                && !IsStillGoing(records, index, usual) && !RecursYearly(records, sale, usual, stepsPerYear))
            {
                large.Add(sale);
            }
        }

        return [.. large];
    }

    /// <summary>The largest sale, but for a few. It is 0 if there are too few records to tell.</summary>
    private static double UsualPeak(ReadOnlySpan<SalesRecord> records)
    {
        int few = 2 + (records.Length / 120);
        var largest = new PriorityQueue<double, double>(few + 1);
        foreach (SalesRecord record in records.Length < FewestRecords ? [] : records)
        {
            if (largest.Count <= few)
            {
                largest.Enqueue(record.Sales, record.Sales);
            }
            else if (record.Sales > largest.Peek())
            {
                largest.DequeueEnqueue(record.Sales, record.Sales);
            }
        }

        return largest.Count > 0 ? largest.Peek() : 0;
    }

    private static bool IsLike(SalesRecord other, SalesRecord sale, double usual) => other.Sales > Math.Max(usual, sale.Sales / 3);

    /// <summary>Large sales in two or more of the very last records may be a new level.</summary>
    private static bool IsStillGoing(ReadOnlySpan<SalesRecord> records, int index, double usual)
    {
        foreach (SalesRecord other in records[Math.Min(index, records.Length - 2)..])
        {
            if (!IsLike(other, records[index], usual))
            {
                return false;
            }
        }

        return true;
    }

    private static bool RecursYearly(ReadOnlySpan<SalesRecord> records, SalesRecord sale, double usual, double? stepsPerYear)
    {
        foreach (SalesRecord other in stepsPerYear is null ? [] : records)
        {
            double years = Math.Abs(other.Step - sale.Step) / stepsPerYear!.Value;
            if (years > 0.5 && Math.Abs(years - Math.Round(years)) * 365 <= DaysAroundAYear && IsLike(other, sale, usual))
            {
                return true;
            }
        }

        return false;
    }
}
