namespace SimCluster.Core.Simulation;

/// <summary>The policy that collects an offline study's log. Each period it draws a target, and orders up to it.</summary>
internal sealed class LoggingPolicy
{
    private readonly ModelSampler _targets;

    private LoggingPolicy(InventoryProblem problem, Func<int, int, double> weightOf)
    {
        int periods = problem.Costs.Periods, maxStock = problem.Demand.MaxStock;
        double[] WeightsIn(int period) => [.. Enumerable.Range(0, maxStock + 1).Select(level => weightOf(period, level))];
        DemandModel targets = DemandModel.FromWeights([.. Enumerable.Range(0, periods).Select(WeightsIn)]);
        _targets = new ModelSampler(targets);

        double[] targetAbove =
            [.. Enumerable.Range(0, periods * maxStock).Select(i => 1 - targets.ProbabilityAtMost(i / maxStock, i % maxStock))];
        OptimalStockAbove = StockDistribution.AfterOrdering(problem.Demand.Cdf, problem.OptimalLevels);
        CoverageRatio = Coverage.Ratio(OptimalStockAbove, StockDistribution.AfterOrdering(problem.Demand.Cdf, targetAbove));
    }

    /// <summary>What the log must cover: P(the optimal policy's stock > level), period by period.</summary>
    public double[] OptimalStockAbove { get; }

    public double CoverageRatio { get; }

    /// <summary>The paper's coverage experiment: any target from 0 to <paramref name="upTo"/>, with equal chances.</summary>
    public static LoggingPolicy Uniform(InventoryProblem problem, int upTo) => new(problem, (_, level) => level <= upTo ? 1 : 0);

    /// <summary>The paper's pessimism experiment: the given levels, but now and then the largest stock.</summary>
    public static LoggingPolicy Around(InventoryProblem problem, IReadOnlyList<int> levels, double chanceOfMaxStock) =>
        new(problem, (period, level) =>
            (level == levels[period] ? 1 - chanceOfMaxStock : 0) + (level == problem.Demand.MaxStock ? chanceOfMaxStock : 0));

    public void DrawTargets(RandomSource random, int episode, Policy policy)
    {
        Span<double> drawn = stackalloc double[policy.Levels.Length];
        Span<int> levels = stackalloc int[drawn.Length];
        _targets.Fill(random, episode, drawn);
        for (int period = 0; period < levels.Length; period++)
        {
            levels[period] = (int)drawn[period];
        }

        policy.SetLevels(levels);
    }
}
