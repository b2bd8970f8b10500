using System.Numerics;

namespace SimCluster.Core.Inventory;

/// <summary>The exact gap of a policy that need not be base-stock, by the Bellman recursion on its cost above the optimum.</summary>
internal static class PolicyTableGap
{
    public static double[] ByOpeningStock(InventoryProblem problem, Policy policy)
    {
        int maxStock = problem.Demand.MaxStock, lanes = Vector<double>.Count;
        double[] gap = new double[maxStock + 1], overOptimum = new double[maxStock + 1];
        double[] later = new double[maxStock + (2 * lanes)], expectedLater = new double[maxStock + lanes];
        for (int period = problem.Costs.Periods - 1; period >= 0; period--)
        {
            // The case in which demand takes all the stock is added separately, so the values for no stock and below are zero here.
            ReadOnlySpan<double> cdf = problem.Demand.Cdf.Row(period);
            double laterFromEmpty = gap[0];
            gap.AsSpan(1).CopyTo(later.AsSpan(lanes));
            for (int level = 0; level < maxStock; level += lanes)
            {
                Vector<double> sum = Vector<double>.Zero;
                for (int demand = 0; demand < Math.Min(level + lanes, maxStock); demand++)
                {
                    sum += new Vector<double>(later, lanes + level - demand) * (cdf[demand] - (demand == 0 ? 0 : cdf[demand - 1]));
                }

                sum.CopyTo(expectedLater, level);
            }

            int optimal = problem.OptimalLevels[period];
            FillCostOverOptimum(problem.Slopes(period), optimal, overOptimum);
            for (int opening = 0; opening <= maxStock; opening++)
            {
                int stock = policy.OrderUpTo(period, opening);
                double future = stock == 0 ? laterFromEmpty : expectedLater[stock - 1] + ((1 - cdf[stock - 1]) * laterFromEmpty);
                gap[opening] = overOptimum[stock] - overOptimum[Math.Max(opening, optimal)] + future;
            }
        }

        return gap;
    }

    private static void FillCostOverOptimum(ReadOnlySpan<double> slopes, int optimal, Span<double> overOptimum)
    {
        overOptimum[optimal] = 0;
        for (int level = optimal; level < slopes.Length; level++)
        {
            overOptimum[level + 1] = overOptimum[level] + Math.Max(slopes[level], 0);
        }

        for (int level = optimal - 1; level >= 0; level--)
        {
            overOptimum[level] = overOptimum[level + 1] - slopes[level];
        }
    }
}
