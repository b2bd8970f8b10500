using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>What all the series of one location have on each step that the file has reached.</summary>
internal sealed class LocationTotals
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocationTotals(IEnumerable<KeptRecords> series, int stepCount)
    {
        (Sold, HasRows, IsMarked) = (new double[stepCount], new bool[stepCount], new bool[stepCount]);
        HasFigures = new bool[stepCount];
        bool[] hasStock = new bool[stepCount];
        long sales = 0;
        var room = new SalesRecord[stepCount];
        foreach (KeptRecords records in series)
        {
            foreach (SalesRecord record in records.CopyTo(room))
            {
                HasRows[record.Step] = true;
                HasFigures[record.Step] |= !double.IsNaN(record.Sales);
                IsMarked[record.Step] |= record.Sales == RawRow.Shut;
                if (record is { Sales: >= 0, Stock: > 0 })
                {
                    Sold[record.Step] += record.Sales;
                    hasStock[record.Step] = true;
                    sales += record.Sales > 0 ? 1 : 0;
                }
            }
        }

        (First, End) = (Math.Max(Array.IndexOf(HasRows, true), 0), Array.LastIndexOf(HasRows, true) + 1);
        double total = 0;
        for (int step = 0; step < stepCount; step++)
        {
            total += Sold[step];
            SellingSteps += Sold[step] > 0 ? 1 : 0;
            MarksDiffer |= IsMarked[step] && Sold[step] > 0;
            Sold[step] = HasRows[step] && !hasStock[step] && !IsMarked[step] ? double.NaN : Sold[step];
        }

        (UsualSales, UsualSellers) = (total / Math.Max(SellingSteps, 1), (double)sales / Math.Max(SellingSteps, 1));
    }

    /// <summary>Zero where there are no rows, and NaN where every row is blank or has an empty shelf.</summary>
    public double[] Sold { get; }

    public bool[] HasRows { get; }

    /// <summary>False where there are no rows, or all are blank.</summary>
    public bool[] HasFigures { get; }

    /// <summary>Whether a row says that the location was shut.</summary>
    public bool[] IsMarked { get; }

    /// <summary>Whether some series are marked as shut on a step on which others sold, so that the marks are not the location's.</summary>
    public bool MarksDiffer { get; }

    public int First { get; }

    /// <summary>The step after the last that has rows.</summary>
    public int End { get; }

    public int SellingSteps { get; }

    /// <summary>The mean units sold on a step with any sale.</summary>
    public double UsualSales { get; }

    /// <summary>The mean number of series that sell on such a step.</summary>
    public double UsualSellers { get; }
}
