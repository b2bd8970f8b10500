using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Inventory;

/// <summary>A problem whose demand and costs are known. It finds the best levels, and gives any policy its exact gap.</summary>
public sealed class InventoryProblem
{
    [ThreadStatic]
    private static double[]? t_stockAbove;

    private readonly int[] _optimalLevels;
    private readonly double[] _slopes;
    private double _optimalCost = double.NaN;

    /// <summary>Solves the problem.</summary>
    public InventoryProblem(DemandModel demand, InventoryCosts costs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(costs.Periods, demand.Periods);
        Demand = demand;
        Costs = costs;
        (_optimalLevels, _slopes) = SlopeSolver.SolveWithSlopes(demand.Cdf, costs);
    }

    /// <summary>The true demand.</summary>
    public DemandModel Demand { get; }

    /// <summary>The costs.</summary>
    public InventoryCosts Costs { get; }

    /// <summary>The optimal base-stock level of each period. Of two equally good levels, it is the lower.</summary>
    public ReadOnlySpan<int> OptimalLevels => _optimalLevels;

    /// <summary>The expected cost of an episode under the optimal levels, from no stock.</summary>
    public double OptimalCost => double.IsNaN(_optimalCost) ? _optimalCost = ExpectedCost(_optimalLevels) : _optimalCost;

    /// <summary>The expected cost of an episode under base-stock levels, from no stock.</summary>
    public double ExpectedCost(ReadOnlySpan<int> levels)
    {
        Check(levels);
        double[] stockAbove = StockDistribution.AfterOrdering(Demand.Cdf, levels);
        double total = 0;
        for (int period = 0; period < levels.Length; period++)
        {
            ReadOnlySpan<double> cdf = Demand.Cdf.Row(period);
            for (int level = 0; level < cdf.Length; level++)
            {
                double stocked = stockAbove[(period * cdf.Length) + level];
                total += (Costs.Holding[period] * stocked * cdf[level]) + (Costs.LostSale[period] * (1 - stocked) * (1 - cdf[level]));
            }
        }

        return total;
    }

    /// <summary>The expected cost of base-stock levels above the optimum, from the worst opening stock, which is none.</summary>
    public double Gap(ReadOnlySpan<int> levels) => SumGap(levels, []);

    /// <summary>The expected cost of a policy above the optimum, from the worst opening stock.</summary>
    public double Gap(Policy policy) => policy.IsTable ? PolicyTableGap.ByOpeningStock(this, policy).Max() : Gap(policy.Levels);

    /// <summary>What each period's level adds to the gap, given the stock that the earlier levels leave it.</summary>
    public double[] GapByPeriod(ReadOnlySpan<int> levels)
    {
        double[] parts = new double[levels.Length];
        SumGap(levels, parts);
        return parts;
    }

    /// <summary>The cost of one more unit at each level of a period, if the later periods are played optimally.</summary>
    internal ReadOnlySpan<double> Slopes(int period) => _slopes.AsSpan(period * Demand.MaxStock, Demand.MaxStock);

    /// <summary>
    /// Adds the slopes between each level and its optimum, weighted by the chance that the period opens below them (the paper's
    /// performance-difference lemma). No term is negative and none cancels, so an optimal policy has a gap of exactly 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumGap(ReadOnlySpan<int> levels, Span<double> parts)
    {
        Check(levels);
        int length = Demand.MaxStock + Vector<double>.Count;
        Span<double> stockAbove = Buffers.AtLeast(ref t_stockAbove, length).AsSpan(0, length);
        stockAbove.Clear();
        double total = 0;
        int top = 0;
        for (int period = 0; period < levels.Length; period++)
        {
            ReadOnlySpan<double> slopes = Slopes(period);
            int chosen = levels[period], optimal = _optimalLevels[period];
            double sign = chosen > optimal ? 1 : -1, part = 0;
            for (int level = Math.Min(chosen, optimal); level < Math.Max(chosen, optimal); level++)
            {
                part += double.MaxNative(1 - stockAbove[level], 0) * double.MaxNative(sign * slopes[level], 0);
            }

            total += part;
            if (!parts.IsEmpty)
            {
                parts[period] = part;
            }

            if (period + 1 < levels.Length)
            {
                // Stock under both of the next period's levels is topped up either way, so its distribution is not needed.
                int from = Math.Min(levels[period + 1], _optimalLevels[period + 1]);
                top = Math.Max(top, chosen);
                stockAbove[Math.Min(from, chosen)..chosen].Fill(1);
                StockDistribution.MeetDemand(stockAbove, Demand.Cdf.Row(period), from, top);
            }
        }

        return total;
    }

    private void Check(ReadOnlySpan<int> levels)
    {
        if (levels.Length != Costs.Periods || levels.ContainsAnyExceptInRange(0, Demand.MaxStock))
        {
            throw new ArgumentException(FormattableString.Invariant($"Give {Costs.Periods} levels, each from 0 to {Demand.MaxStock}."));
        }
    }
}
