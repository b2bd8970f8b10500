using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>
/// Takes back a sale that a large return cancels, as after a slip of the finger. An ordinary return is left alone: those goods were
/// wanted, and had to be on the shelf.
/// </summary>
internal static class CancelledSales
{
    private const double LeastCancelled = 3;

    /// <summary>The rows are in order of step, and are changed in place. It returns how many sales it took back.</summary>
    public static int TakeBack(RawRow[] rows, Cadence cadence)
    {
        if (!HasReturn(rows))
        {
            return 0;
        }

        List<(Range Rows, double Sold)> steps = Steps(rows);
        double[] selling = [.. steps.Select(step => step.Sold).Where(sold => sold > 0).Order()];
        double usual = selling.Length < 2 ? 0 : selling[(selling.Length - 1) / 2];
        int cancelled = 0;
        for (int now = 0; now < steps.Count; now++)
        {
            foreach (ref RawRow row in rows.AsSpan(steps[now].Rows))
            {
                if (!IsReturn(row))
                {
                    continue;
                }

                // A step whose only figure is below zero has its own sales netted in, so neither they nor the return's size are known.
                (double returned, bool isNetted) = (-row.Sales, steps[now].Sold == 0);
                int sale = returned < LeastCancelled ? -1 : SaleOf(returned, now, steps, rows, usual, 2 * cadence.LongLull);
                if (sale >= 0)
                {
                    Reduce(rows.AsSpan(steps[sale].Rows), returned, isUnknown: isNetted && usual > 1);
                    steps[sale] = steps[sale] with { Sold = Math.Max(steps[sale].Sold - returned, double.Epsilon) };
                    cancelled++;
                }

                row.Sales = isNetted && (sale >= 0 ? usual > 1 : usual >= LocationDays.LeastBusySales) ? RawRow.Unknown : row.Sales;
            }
        }

        return cancelled;
    }

    private static bool IsReturn(RawRow row) => row.Sales is < 0 and not RawRow.Shut;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasReturn(RawRow[] rows)
    {
        foreach (RawRow row in rows)
        {
            if (IsReturn(row))
            {
                return true;
            }
        }

        return false;
    }

    private static List<(Range Rows, double Sold)> Steps(RawRow[] rows)
    {
        List<(Range, double)> steps = [];
        for (int from = 0, to = 0; from < rows.Length; from = to)
        {
            double sold = 0;
            for (; to < rows.Length && rows[to].Time == rows[from].Time; to++)
            {
                sold += rows[to].Sales > 0 ? rows[to].Sales : 0;
            }

            steps.Add((from..to, sold));
        }

        return steps;
    }

    /// <summary>The recent step that stands out by about as much as was returned, or the same step if it has the very same line.</summary>
    private static int SaleOf(double returned, int now, List<(Range Rows, double Sold)> steps, RawRow[] rows, double usual, int reach)
    {
        (int best, double leastMiss) = (-1, double.PositiveInfinity);
        int earliest = rows[steps[now].Rows.Start].Time - reach;
        for (int step = now; step >= 0 && rows[steps[step].Rows.Start].Time >= earliest; step--)
        {
            double excess = steps[step].Sold - usual, miss = Math.Abs(excess - returned);
            bool standsOut = excess > 3 * Math.Sqrt(usual) && excess >= 0.5 * returned && returned >= 0.5 * Math.Min(excess, 4 * usual);
            (best, leastMiss) = standsOut && miss < leastMiss ? (step, miss) : (best, leastMiss);
        }

        foreach (RawRow row in rows.AsSpan(steps[now].Rows))
        {
            best = row.Sales == returned ? now : best;
        }

        return best;
    }

    private static void Reduce(Span<RawRow> rows, double returned, bool isUnknown)
    {
        foreach (ref RawRow row in rows)
        {
            if (row.Sales is > 0 and not RawRow.Unknown)
            {
                double taken = Math.Min(row.Sales, returned);
                (row.Sales, returned) = (isUnknown ? RawRow.Unknown : (double)((decimal)row.Sales - (decimal)taken), returned - taken);
            }
        }
    }
}
