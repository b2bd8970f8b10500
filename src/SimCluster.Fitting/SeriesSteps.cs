using System.Runtime.InteropServices;

namespace SimCluster.Fitting;

internal static class SeriesSteps
{
    /// <summary>Whether nothing can be sold on a step: the shop is shut, or the product has gone.</summary>
    public static bool IsIdle(this SalesSeries series, int step) => series.IsShut(step) || (series.IsDelisted && step >= series.StepCount);

    public static IEnumerable<SalesRecord> AllRecords(this SalesSeries series) => MemoryMarshal.ToEnumerable(series.Records);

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
