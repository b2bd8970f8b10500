namespace SimCluster.Fitting;

/// <summary>Mean demand and mean sales from the records as they stand, for a series whose grid would cut off or inflate them.</summary>
internal static class UnroundedMeans
{
    /// <summary>One pair for each period, or one for all if <paramref name="rows"/> is 1.</summary>
    public static (double Demand, double Sales)[] Of(ReadOnlyMemory<SalesRecord> records, int rows)
    {
        ILookup<int, SalesRecord> byRow = records.ToArray().ToLookup(record => record.Step % rows);
        return [.. Enumerable.Range(0, rows).Select(row => byRow.Contains(row) ? MeansOf([.. byRow[row]]) : default)];
    }

    /// <summary>Kaplan-Meier's mean is the area under the estimated chance that demand exceeds each quantity.</summary>
    private static (double Demand, double Sales) MeansOf(SalesRecord[] records)
    {
        // A record that sold out says nothing of whether demand stopped there, so it leaves before the others of its size.
        Array.Sort(records, (one, other) => (one.Sales, other.SoldOut).CompareTo((other.Sales, one.SoldOut)));
        (double area, double chanceAbove, double reached) = (0, 1, 0);
        foreach ((int index, SalesRecord record) in records.Index())
        {
            area += chanceAbove * (record.Sales - reached);
            chanceAbove *= record.SoldOut ? 1 : 1 - (1.0 / (records.Length - index));
            reached = record.Sales;
        }

        double sales = records.Average(record => record.Sales);
        return (Math.Round(records.Any(record => record.SoldOut) ? area : sales, 9), Math.Round(sales, 9));
    }
}
