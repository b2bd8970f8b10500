using System.Runtime.InteropServices;

namespace SimCluster.Fitting;

internal static class SeriesSteps
{
    /// <summary>Whether nothing can be sold on a step: the shop is shut, or the product has gone or is still to come.</summary>
    public static bool IsIdle(this SalesSeries series, int step) => series.IsShut(step) || step > series.Listing.LastStep
        || (step >= series.StepCount && (series.IsDelisted || step < series.Listing.FirstStep));

    public static IEnumerable<SalesRecord> AllRecords(this SalesSeries series) => MemoryMarshal.ToEnumerable(series.Records.Load());

    /// <summary>The records before a step that had stock and no promotion.</summary>
    public static ReadOnlySpan<SalesRecord> Ordinary(this SalesSeries series, int known = int.MaxValue)
    {
        (SalesRecord[] records, int[] promoted, int promotion, int count) = (series.Records.ToArray(), series.PromotedSteps, 0, 0);
        foreach (SalesRecord record in records)
        {
            while (promotion < promoted.Length && promoted[promotion] < record.Step)
            {
                promotion++;
            }

            records[count] = record;
            count += record.Step < known && record.Stock > 0 && (promotion == promoted.Length || promoted[promotion] > record.Step) ? 1 : 0;
        }

        return records.AsSpan(0, count);
    }

    /// <summary>The sales at every step of the file, and NaN where there is no record.</summary>
    public static double[] SalesByStep(this SalesSeries series)
    {
        double[] sales = new double[series.StepCount];
        Array.Fill(sales, double.NaN);
        foreach (SalesRecord record in series.Records.Load().Span)
        {
            sales[record.Step] = record.Sales;
        }

        return sales;
    }
}
