namespace SimCluster.Core.Tests.Inventory;

public class InventoryProblemTests
{
    [Fact]
    public void Levels_costs_and_gaps_are_the_oracles() => Assert.All(ReferenceCase.Solve, known =>
    {
        Assert.Equal(known.Get<int[]>("levels"), known.Problem.OptimalLevels);
        Assert.Equal(known.Get<double>("cost"), known.Problem.OptimalCost, 1e-9);
        Assert.Equal(known.Get<double>("other_gap"), known.Problem.Gap(known.Get<int[]>("other_levels")), 1e-9);
    });

    [Fact]
    public void The_papers_instances_have_their_known_answers()
    {
        AssertOptimum([17, 17, 12, 7, 7, 12], 24.363170329012185, Problems.Coverage);
        AssertOptimum(Problems.LowDemand, 92.4, Problems.Pessimism);
        AssertOptimum([.. Problems.LowDemand.Select(low => low + 10)], 78, Problems.Bimodal);
    }

    [Theory]
    [InlineData(6, 1, 4, 60, 8, 3.570106945770946)]
    [InlineData(18, 200, 270, 90, 19, 786.0884409351115)]
    public void One_period_gives_Stockpyls_newsvendor_values(
        double mean, double holding, double lostSale, int maxStock, int level, double cost) =>
        AssertOptimum([level], cost, new(DemandModel.Poisson([mean], maxStock), InventoryCosts.Constant(1, holding, lostSale)));

    [Fact]
    public void A_gap_is_the_extra_cost_and_is_never_negative() => ForRandomPolicies((problem, levels) =>
    {
        Assert.True(problem.Gap(levels) >= 0);
        Assert.Equal(problem.ExpectedCost(levels) - problem.OptimalCost, problem.Gap(levels), 1e-9);
        Assert.Equal(problem.Gap(levels), problem.GapByPeriod(levels).Sum(), 1e-9);
        Assert.Equal(0, problem.Gap(problem.OptimalLevels));
    });

    [Fact]
    public void The_largest_gap_is_from_no_stock() => ForRandomPolicies((problem, levels) =>
    {
        var policy = new Policy(levels.Length, 0);
        policy.SetLevels(levels);
        double[] byOpeningStock = PolicyTableGap.ByOpeningStock(problem, policy);
        Assert.Equal(problem.Gap(levels), byOpeningStock[0], 1e-9);
        Assert.Equal(byOpeningStock[0], byOpeningStock.Max(), 1e-9);
    });

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1, 0, 0)]
    [InlineData(0, 1, 2)]
    public void A_zero_cost_gives_the_lowest_level_that_costs_nothing(double holding, double lostSale, int level) =>
        AssertOptimum([level], 0, new(DemandModel.FromWeights([[1, 1, 1, 0, 0]]), InventoryCosts.Constant(1, holding, lostSale)));

    [Fact]
    public void Levels_that_do_not_fit_are_refused_with_the_range()
    {
        Assert.Contains("6 levels, each from 0 to 30", Assert.Throws<ArgumentException>(() => Problems.Coverage.Gap([1, 2])).Message);
        Assert.Throws<ArgumentException>(() => Problems.Coverage.ExpectedCost([1, 2, 3, 4, 5, 31]));
    }

    private static void AssertOptimum(int[] levels, double cost, InventoryProblem problem)
    {
        Assert.Equal(levels, problem.OptimalLevels);
        Assert.Equal(cost, problem.OptimalCost, 1e-9);
    }

    private static void ForRandomPolicies(Action<InventoryProblem, int[]> check) => Assert.All(Enumerable.Range(0, 1000), seed =>
    {
        InventoryProblem problem = Problems.Random(seed);
        check(problem, Problems.RandomLevels(problem, new Random(-seed)));
    });
}
