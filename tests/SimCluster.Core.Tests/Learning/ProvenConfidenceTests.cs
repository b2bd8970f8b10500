namespace SimCluster.Core.Tests.Learning;

/// <summary>With the paper's proven constants, dp-ucb stays under the optimum and dp-lcb over it, with chance 1 - delta or more.</summary>
public class ProvenConfidenceTests
{
    private const int Runs = 20;
    private const int MaxStock = 12;

    // The optimal level and the one under it have a CDF 0.001 from the critical ratio, so an unbiased fit errs both ways.
    private static readonly InventoryProblem Problem = new(
        DemandModel.FromWeights([.. Enumerable.Repeat<double[]>([0, 0, 0.3, 0.2, 0.249, 0.002, 0.049, 0.1, 0.1, 0, 0, 0, 0], 3)]),
        InventoryCosts.Constant(3, 1, 3));

    [Theory]
    [InlineData(Estimator.PeriodWise)]
    [InlineData(Estimator.Aggregated)]
    public void Dp_ucb_is_at_most_optimal_where_greedy_is_not(Estimator estimator)
    {
        LoggingPolicy logging = LoggingPolicy.Uniform(Problem, MaxStock);
        int[][] biased = [.. LevelsOfRuns("dp-ucb", estimator, logging).Select(run => run[^1])];

        Assert.All(biased, levels => Assert.All(levels, level => Assert.InRange(level, 3, MaxStock)));
        Assert.InRange(biased.Count(levels => levels.Max() > 5), 0, Runs * 0.05);
        Assert.True(LevelsOfRuns("greedy", estimator, logging).Count(run => run[^1].Max() > 5) > Runs * 0.05);
    }

    [Theory]
    [InlineData(Estimator.PeriodWise)]
    [InlineData(Estimator.Aggregated)]
    public void Dp_lcb_falls_toward_the_optimum_and_does_not_pass_it(Estimator estimator)
    {
        int[][][] runs = LevelsOfRuns("dp-lcb", estimator, logging: null);

        Assert.All(runs, run => Assert.All(run[^1], level => Assert.InRange(level, 0, 8)));
        Assert.All(runs, run => Assert.All(run[1..], (levels, before) => Assert.All(levels, (s, t) => Assert.True(s <= run[before][t]))));
        Assert.InRange(runs.Count(run => run[^1].Min() < 5), 0, Runs * 0.05);
    }

    /// <summary>For each run, the levels after each 500 of 12,000 episodes.</summary>
    private static int[][][] LevelsOfRuns(string algorithm, Estimator estimator, LoggingPolicy? logging)
    {
        Assert.Equal([5, 5, 5], Problem.OptimalLevels.ToArray());
        var settings = new LearnerSettings(algorithm) { Estimator = estimator, Confidence = Confidence.Theory, Delta = 0.05 };
        var setup = new ProductLocationSetup(
            Problem, new ModelSampler(Problem.Demand), StockGrid.Whole(MaxStock), [new(algorithm, settings)], 12_000)
        {
            Logging = logging,
        };
        return [.. Enumerable.Range(0, Runs).Select(seed =>
        {
            var productLocation = ProductLocation.Create(setup, new RandomSource(seed));
            double[] demand = new double[500 * setup.Periods];
            return Enumerable.Range(0, 24).Select(_ =>
            {
                setup.DrawDemand(new RandomSource(seed), productLocation.EpisodesPlayed, demand);
                productLocation.Play(demand);
                productLocation.Read(0);
                return productLocation.PolicyOf(0).Levels.ToArray();
            }).ToArray();
        })];
    }
}
