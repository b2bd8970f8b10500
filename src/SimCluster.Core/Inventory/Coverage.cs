namespace SimCluster.Core.Inventory;

/// <summary>How well a log covers the stock that a policy holds (the paper's sections 5 and 6).</summary>
internal static class Coverage
{
    /// <summary>
    /// The effective sample size is the harmonic mean of the number of records that reveal each level, weighted by the chance that stock
    /// exceeds that level. The optimal policy's chances give the offline size, and a learner's own give the online size. A pooled history
    /// gives the aggregated size. It is infinite if no stock is held.
    /// </summary>
    public static double EffectiveSampleSize(ReadOnlySpan<double> stockAbove, CensoredHistory history)
    {
        double total = 0;
        for (int period = 0, i = 0; i < stockAbove.Length; period++)
        {
            for (int level = 0; level < history.MaxStock; level++, i++)
            {
                total += stockAbove[i] / Math.Max(history.Revealing(period, level), 1);
            }
        }

        return stockAbove.Length / total;
    }

    /// <summary>The mean ratio of the two chances that stock exceeds a level, where 0/0 is 1 and the rest over 0 is infinite.</summary>
    public static double Ratio(ReadOnlySpan<double> optimalStockAbove, ReadOnlySpan<double> loggedStockAbove)
    {
        double total = 0;
        for (int i = 0; i < optimalStockAbove.Length; i++)
        {
            total += optimalStockAbove[i] == 0 && loggedStockAbove[i] == 0 ? 1 : optimalStockAbove[i] / loggedStockAbove[i];
        }

        return total / optimalStockAbove.Length;
    }
}
