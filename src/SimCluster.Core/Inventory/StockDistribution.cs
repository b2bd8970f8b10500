using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Inventory;

/// <summary>The chance that stock exceeds each level, carried through an episode that opens with none.</summary>
internal static class StockDistribution
{
    /// <summary>P(stock after ordering > level) for a base-stock policy, period by period.</summary>
    public static double[] AfterOrdering(CdfTable demand, ReadOnlySpan<int> levels)
    {
        double[] targetAbove = new double[levels.Length * demand.MaxStock];
        for (int period = 0; period < levels.Length; period++)
        {
            targetAbove.AsSpan(period * demand.MaxStock, levels[period]).Fill(1);
        }

        return AfterOrdering(demand, targetAbove);
    }

    /// <summary>The same for a policy that draws each period's target afresh, given P(target > level) period by period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] AfterOrdering(CdfTable demand, ReadOnlySpan<double> targetAbove)
    {
        int maxStock = demand.MaxStock;
        double[] result = new double[targetAbove.Length];
        double[] above = new double[maxStock + Vector<double>.Count];
        for (int period = 0; period < targetAbove.Length / maxStock; period++)
        {
            for (int level = 0; level < maxStock; level++)
            {
                double target = targetAbove[(period * maxStock) + level];
                result[(period * maxStock) + level] = above[level] = Math.Min(1, target + (above[level] * (1 - target)));
            }

            MeetDemand(above, demand.Row(period), 0, maxStock);
        }

        return result;
    }

    /// <summary>
    /// Turns P(stock > level) after ordering into the same after demand, in place, for levels in [from, top).
    /// The vector's worth of entries from <paramref name="top"/> on must be zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MeetDemand(Span<double> above, ReadOnlySpan<double> cdf, int from, int top)
    {
        ref double stock = ref above[..(top + Vector<double>.Count)][0];
        for (int level = from; level < top; level += Vector<double>.Count)
        {
            Vector<double> sum = Vector<double>.Zero;
            (double below, nuint before) = (0, (uint)level);
            foreach (double atMost in cdf[..(top - level)])
            {
                sum += Vector.LoadUnsafe(ref stock, before++) * (atMost - below);
                below = atMost;
            }

            sum.StoreUnsafe(ref stock, (uint)level);
        }
    }
}
