namespace SimCluster.Fitting;

/// <summary>
/// A steady seller whose sales have just stopped, and whose shelf is empty now, has run out. Taking its zeros for demand would order
/// nothing, and so keep them coming.
/// </summary>
internal static class EmptyShelves
{
    /// <summary>The zeros count as a stock-out if the same number of earlier records sold at least this much.</summary>
    private const double LeastMissed = 7;

    /// <summary>Zeros that have lasted longer than this are the end of the product or of its season.</summary>
    private const double MostDays = 15;

    private const int RecordsCompared = 14;

    /// <summary>Goods that do not keep overnight have an empty shelf every morning, so for them it shows nothing.</summary>
    public static SalesTable MarkedIn(SalesTable table, PositionFile position, Func<SalesSeries, bool> keeps, NoteBook notes)
    {
        int longest = (int)Math.Max(MostDays * (table.StepsPerYear ?? 365) / 365, 1);
        SalesSeries[] marked =
            [.. table.Series.Select(
                series => IsEmpty(position.For(series)) && keeps(series) ? Marked(series, longest, table.Spill) : series)];
        notes.Count("ran_out", marked.Zip(table.Series).Count(pair => !ReferenceEquals(pair.First, pair.Second)),
            "Steady sellers whose sales have just stopped, and whose shelf is empty", "Their last zeros count as a stock-out.");
        return table with { Series = marked };

        static bool IsEmpty(ShelfPosition? shelf) => shelf is { OnHand: <= 0, Fault: null };
    }

    private static SalesSeries Marked(SalesSeries series, int longest, Spill spill)
    {
        ReadOnlySpan<SalesRecord> records = series.Records.Load().Span;
        int selling = records.Length;
        while (selling > 0 && records[selling - 1] is { Sales: 0, Stock: double.PositiveInfinity })
        {
            selling--;
        }

        int zeros = records.Length - selling;
        SalesRecord[] before = zeros > 0 && zeros <= longest ? [.. records[Math.Max(selling - RecordsCompared, 0)..selling]] : [];
        bool isSteady = before.Length > 2 && 4 * before.Count(record => record.Sales == 0) < before.Length;
        if (!isSteady || zeros * before.Average(record => record.Sales) < LeastMissed)
        {
            return series;
        }

        SalesRecord[] marked = [.. records[..selling], .. records[selling..].ToArray().Select(record => record with { Stock = 0 })];
        return series with { Records = KeptRecords.Pack(marked, spill) };
    }
}
