namespace SimCluster.Core.Tests.Simulation;

public class LoggingPolicyTests
{
    [Fact]
    public void The_coverage_ratio_matches_brute_force()
    {
        var random = new Random(7);
        int finite = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            var small = SmallProblem.Draw(random);
            int upTo = random.Next(small.MaxStock / 2, small.MaxStock + 1);
            int[] levels = small.DrawLevels(random);
            double[] optimal = small.StockAbove((period, target) => target == small.Problem.OptimalLevels[period] ? 1 : 0);
            double Ratio(Func<int, int, double> chanceOfTarget) =>
                optimal.Zip(small.StockAbove(chanceOfTarget), (need, have) => need == 0 && have == 0 ? 1 : need / have).Average();

            double uniform = Ratio((_, target) => target <= upTo ? 1.0 / (upTo + 1) : 0);
            double around = Ratio((period, target) => (target == levels[period] ? 0.9 : 0) + (target == small.MaxStock ? 0.1 : 0));

            Assert.Equal(uniform, LoggingPolicy.Uniform(small.Problem, upTo).CoverageRatio, 1e-9);
            Assert.Equal(around, LoggingPolicy.Around(small.Problem, levels, 0.1).CoverageRatio, 1e-9);
            finite += double.IsFinite(uniform) ? 1 : 0;
        }

        Assert.InRange(finite, 50, 250);
    }

    [Fact]
    public void Logging_with_the_optimal_levels_has_ratio_one_and_one_unit_less_has_no_finite_ratio()
    {
        var problem = new InventoryProblem(DemandModel.Poisson([12, 4], 30), InventoryCosts.Constant(2, 1, 3));
        int[] optimal = [.. problem.OptimalLevels];

        Assert.Equal(1, LoggingPolicy.Around(problem, optimal, 0).CoverageRatio);
        Assert.Equal(double.PositiveInfinity, LoggingPolicy.Around(problem, [optimal[0] - 1, optimal[1]], 0).CoverageRatio);
    }

    [Fact]
    public void Targets_come_with_the_stated_chances()
    {
        var problem = new InventoryProblem(DemandModel.Poisson([3], 9), InventoryCosts.Constant(1, 1, 3));

        double[] uniform = SharesOfTargets(LoggingPolicy.Uniform(problem, 3));
        double[] around = SharesOfTargets(LoggingPolicy.Around(problem, [4], 0.05));

        Assert.All(uniform, (share, target) => Assert.Equal(target <= 3 ? 0.25 : 0, share, target <= 3 ? 0.01 : 0));
        Assert.Equal(0.05, around[9], 0.005);
        Assert.Equal(1, around[4] + around[9], 1e-9);
    }

    private static double[] SharesOfTargets(LoggingPolicy logging)
    {
        const int Episodes = 20_000;
        double[] shares = new double[10];
        var policy = new Policy(1, 0);
        for (int episode = 0; episode < Episodes; episode++)
        {
            logging.DrawTargets(new RandomSource(1), episode, policy);
            shares[policy.Levels[0]] += 1.0 / Episodes;
        }

        return shares;
    }
}
