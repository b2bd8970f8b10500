using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace SimCluster.Core.Tests.Paper;

/// <summary>
/// Lemma 4.6: no estimate of the optimal cost can be sure of an error under c (h + b) M T / sqrt(N). The proof gives two problems that
/// are hard to tell apart, and a value for c. In both, an episode opens with M in stock, and each period's demand is 0 or, rarely, M.
/// </summary>
public class PolicyEvaluationTests(ITestOutputHelper output)
{
    private const int MaxStock = 5;
    private const double Holding = 2;

    /// <summary>How many periods of an episode have any demand in the first problem, on average. The paper calls it c+.</summary>
    private const double BusyPeriods = 0.5;

    private static readonly int[] s_periods = [1, 4, 16, 64], s_episodes = [4, 64, 1024];

    [Fact]
    public void The_best_possible_estimate_errs_by_at_least_the_proofs_bound()
    {
        double[] overBound = [.. s_periods.SelectMany(_ => s_episodes, (periods, episodes) =>
        {
            double separation = (1 - ((1 + BusyPeriods) * Math.Exp(-BusyPeriods))) / (BusyPeriods * BusyPeriods)
                * Holding * MaxStock * periods * Shift(periods, episodes);
            return LeastError(periods, episodes) / (separation / 8);
        })];

        output.WriteLine($"The least error is {overBound.Min():F2} to {overBound.Max():F2} times the bound.");
        Assert.All(overBound, ratio => Assert.True(ratio >= 1));
    }

    [Fact]
    public void That_error_grows_as_the_periods_and_falls_as_the_root_of_the_episodes()
    {
        // The power of T nears 1 only in long episodes. From 4 to 64 periods it is 0.92.
        double powerOfPeriods = Math.Log(LeastError(256, 1024) / LeastError(64, 1024), 256 / 64);
        double powerOfEpisodes = Math.Log(LeastError(16, 1024) / LeastError(16, 64), 1024 / 64);

        output.WriteLine($"The powers are {powerOfPeriods:F3} of T and {powerOfEpisodes:F3} of N.");
        Assert.Equal(1, powerOfPeriods, 0.05);
        Assert.Equal(-0.5, powerOfEpisodes, 0.05);
    }

    /// <summary>How many fewer periods of an episode have any demand in the second problem.</summary>
    private static double Shift(int periods, int episodes) => Math.Sqrt(BusyPeriods * (periods - BusyPeriods) / (2.0 * episodes * periods));

    /// <summary>
    /// The mean error, over the two problems, of the best estimate that there is. It counts the records with any demand, and answers
    /// with the cost of the problem under which that count is more likely.
    /// </summary>
    private static double LeastError(int periods, int episodes)
    {
        double first = BusyPeriods / periods, second = (BusyPeriods - Shift(periods, episodes)) / periods;
        int records = periods * episodes;
        double chanceOfMistake = Enumerable.Range(0, records + 1)
            .Sum(busy => Math.Min(Binomial.PMF(first, records, busy), Binomial.PMF(second, records, busy))) / 2;
        return chanceOfMistake * (OptimalCostFromFullShelf(periods, second) - OptimalCostFromFullShelf(periods, first));
    }

    private static double OptimalCostFromFullShelf(int periods, double chanceOfDemand)
    {
        double[] masses = [1 - chanceOfDemand, .. new double[MaxStock - 1], chanceOfDemand];
        var problem = new InventoryProblem(
            DemandModel.FromWeights([.. Enumerable.Repeat(masses, periods)]), InventoryCosts.Constant(periods, Holding, 0));

        // Orders are free, so opening with a full shelf costs the same as filling it in the first period.
        double cost = problem.ExpectedCost([MaxStock, .. problem.OptimalLevels[1..]]);

        Assert.Equal(Holding * MaxStock * Enumerable.Range(1, periods).Sum(period => Math.Pow(1 - chanceOfDemand, period)), cost, 1e-9);
        return cost;
    }
}
