using System.Runtime.InteropServices;

namespace SimCluster.Fitting;

internal static class SeriesSteps
{
    /// <summary>Whether nothing can be sold on a step: the shop is shut, or the product has gone or is still to come.</summary>
    public static bool IsIdle(this SalesSeries series, int step) => series.IsShut(step) || step > series.Listing.LastStep
        || (step >= series.StepCount && (series.IsDelisted || step < series.Listing.FirstStep));

    public static IEnumerable<SalesRecord> AllRecords(this SalesSeries series) => MemoryMarshal.ToEnumerable(series.Records);

    /// <summary>Goes through the records before a step that had stock and no promotion.</summary>
    public static void ForEachOrdinary(this SalesSeries series, int known, Action<SalesRecord> take)
    {
        int promotion = 0;
        foreach (SalesRecord record in series.Records.Span)
        {
            while (promotion < series.PromotedSteps.Count && series.PromotedSteps[promotion] < record.Step)
            {
                promotion++;
            }

            if (record.Step < known && record.Stock > 0
                && (promotion == series.PromotedSteps.Count || series.PromotedSteps[promotion] > record.Step))
            {
                take(record);
            }
        }
    }

    /// <summary>The sales at every step of the file, and NaN where there is no record.</summary>
    public static double[] SalesByStep(this SalesSeries series)
    {
        double[] sales = new double[series.StepCount];
        Array.Fill(sales, double.NaN);
        foreach (SalesRecord record in series.Records.Span)
        {
            sales[record.Step] = record.Sales;
        }

        return sales;
    }
}
