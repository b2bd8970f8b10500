using System.Numerics;

namespace SimCluster.Core.Inventory;

/// <summary>One period's terms in the paper's Theorem 3.6.</summary>
/// <param name="CostError">⟨v, Δc⟩: what the estimate gets wrong about this period's own cost.</param>
/// <param name="LeftOverError">⟨v, ΔA D̂⟩: what it gets wrong about the stock that this period leaves to the next.</param>
/// <param name="Margin">⟨u, D̂⟩: minus what the estimate expects its level to save over the optimal one, so at most 0.</param>
public readonly record struct GapTerms(double CostError, double LeftOverError, double Margin)
{
    /// <summary>The sum of the three terms.</summary>
    public double Total => CostError + LeftOverError + Margin;
}

/// <summary>The gap of the levels that are optimal under an estimated model, traced to that model's errors (Theorem 3.6).</summary>
public sealed class GapDecomposition
{
    /// <summary>Solves <paramref name="estimate"/> with the problem's costs, and splits the gap of its levels.</summary>
    public GapDecomposition(InventoryProblem problem, DemandModel estimate)
    {
        if (estimate.Periods != problem.Demand.Periods || estimate.MaxStock != problem.Demand.MaxStock)
        {
            throw new ArgumentException("The estimate must have the problem's periods and largest stock.", nameof(estimate));
        }

        var believed = new InventoryProblem(estimate, problem.Costs);
        Levels = [.. believed.OptimalLevels];
        Gap = problem.Gap(believed.OptimalLevels);

        int maxStock = estimate.MaxStock;
        double[] stockAbove = StockDistribution.AfterOrdering(problem.Demand.Cdf, believed.OptimalLevels);
        double[] optimalAbove = StockDistribution.AfterOrdering(problem.Demand.Cdf, problem.OptimalLevels);
        double[] optimalOpensAbove = new double[maxStock + Vector<double>.Count];
        var terms = new GapTerms[estimate.Periods];
        for (int period = 0; period < terms.Length; period++)
        {
            double costError = 0, leftOverError = 0;
            for (int level = 0; level < maxStock; level++)
            {
                double extraStock = stockAbove[(period * maxStock) + level] - optimalAbove[(period * maxStock) + level];
                costError += extraStock * CdfError(problem, believed, period, level);
                leftOverError += extraStock * LeftOverSlopeError(problem, believed, period, level);
            }

            costError *= problem.Costs.Holding[period] + problem.Costs.LostSale[period];
            terms[period] = new GapTerms(costError, leftOverError, Margin(problem, believed, period, optimalOpensAbove));
            optimalAbove.AsSpan(period * maxStock, maxStock).CopyTo(optimalOpensAbove);
            StockDistribution.MeetDemand(optimalOpensAbove, problem.Demand.Cdf.Row(period), 0, maxStock);
        }

        Terms = [.. terms];
    }

    /// <summary>The levels that are optimal under the estimate.</summary>
    public IReadOnlyList<int> Levels { get; }

    /// <summary>Their exact gap under the true demand, worked out on its own. The theorem says that the terms add up to it.</summary>
    public double Gap { get; }

    /// <summary>The terms of each period.</summary>
    public IReadOnlyList<GapTerms> Terms { get; }

    private static double CdfError(InventoryProblem problem, InventoryProblem believed, int period, int level) =>
        problem.Demand.ProbabilityAtMost(period, level) - believed.Demand.ProbabilityAtMost(period, level);

    private static double LeftOverSlopeError(InventoryProblem problem, InventoryProblem believed, int period, int level)
    {
        if (period + 1 == problem.Costs.Periods)
        {
            return 0;
        }

        double error = 0;
        for (int demand = 0; demand <= level - believed.OptimalLevels[period + 1]; demand++)
        {
            double massError = CdfError(problem, believed, period, demand) - CdfError(problem, believed, period, demand - 1);
            error += massError * believed.Slopes(period + 1)[level - demand];
        }

        return error;
    }

    private static double Margin(InventoryProblem problem, InventoryProblem believed, int period, double[] optimalOpensAbove)
    {
        int chosen = believed.OptimalLevels[period], optimal = problem.OptimalLevels[period];
        double margin = 0;
        for (int level = Math.Min(chosen, optimal); level < Math.Max(chosen, optimal); level++)
        {
            margin += Math.Sign(chosen - optimal) * (1 - optimalOpensAbove[level]) * believed.Slopes(period)[level];
        }

        return margin;
    }
}
