using Xunit.Abstractions;

namespace SimCluster.Core.Tests.Paper;

/// <summary>
/// Corollary 4.1: if no CDF of a model is wrong by more than e, the gap of its levels is at most c (h + b) M (T e + T³ e²).
/// The paper does not give the constant c. We take 1, which is the least that can be true of a single period.
/// </summary>
public class UniformErrorTests(ITestOutputHelper output)
{
    [Fact]
    public void The_gap_stays_within_the_bound_for_random_problems_and_errors()
    {
        var random = new Random(41);
        List<double> shares = [];
        for (int trial = 0; trial < 2000; trial++)
        {
            var truth = SmallProblem.Draw(random);
            double[][] other = SmallProblem.DrawMasses(random, truth.Periods, truth.MaxStock);
            double mix = Math.Pow(10, -2 * random.NextDouble());
            DemandModel estimate = DemandModel.FromWeights([.. truth.Masses.Select((masses, period) =>
                masses.Select((mass, demand) => ((1 - mix) * mass) + (mix * other[period][demand])).ToArray())]);

            shares.Add(ShareOfBound(truth.Problem, estimate));
        }

        output.WriteLine($"{shares.Count(share => share > 0)} of {shares.Count} have a gap, at most {shares.Max():F3} of the bound.");
        Assert.InRange(shares.Max(), 0.01, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(16)]
    public void An_error_that_just_crosses_the_critical_ratio_nearly_reaches_the_bound(int periods)
    {
        // Demand is 0 or 2. With these costs it pays to stock 2 exactly when the chance of no demand is under 0.75.
        static DemandModel Model(int periods, double chanceOfNone) =>
            DemandModel.FromWeights([.. Enumerable.Repeat<double[]>([chanceOfNone, 0, 1 - chanceOfNone], periods)]);
        var problem = new InventoryProblem(Model(periods, 0.7499), InventoryCosts.Constant(periods, 1, 3));

        double share = ShareOfBound(problem, Model(periods, 0.750001));

        output.WriteLine($"The gap is {share:F3} of the bound.");
        Assert.InRange(share, 0.9, 1);
    }

    private static double ShareOfBound(InventoryProblem problem, DemandModel estimate)
    {
        int periods = estimate.Periods, maxStock = estimate.MaxStock;
        double error = Enumerable.Range(0, periods).Max(period => Enumerable.Range(0, maxStock)
            .Max(demand => Math.Abs(estimate.ProbabilityAtMost(period, demand) - problem.Demand.ProbabilityAtMost(period, demand))));
        double gap = problem.Gap(new InventoryProblem(estimate, problem.Costs).OptimalLevels);
        return gap == 0 ? 0 : gap / (problem.Costs.LargestSum * maxStock * ((periods * error) + (Math.Pow(periods, 3) * error * error)));
    }
}
