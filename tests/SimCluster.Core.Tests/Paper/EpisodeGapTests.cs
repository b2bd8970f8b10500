using Xunit.Abstractions;

namespace SimCluster.Core.Tests.Paper;

/// <summary>
/// Proposition 6.2: the gap of each episode of dp-lcb is at most c (h + b) M (T sqrt(r) + T³ r), where r is log(K M T / delta) log(e K)
/// over the online effective sample size. The paper does not give the constant c. It cannot be 1, since the shorter run here needs 1.83.
/// We chose 2 after seeing that. The longer run checks that the same constant serves for another K.
/// </summary>
public class EpisodeGapTests(ITestOutputHelper output)
{
    private const double Constant = 2;
    private const int EpisodesBetweenChecks = 100;

    [Theory]
    [InlineData(20_000)]
    [InlineData(200_000)]
    public void The_gap_of_dp_lcb_stays_within_the_bound_that_its_effective_sample_size_gives(int episodes)
    {
        var random = new Random(62);
        var settings = new LearnerSettings("dp-lcb") { Confidence = Confidence.Theory };
        double largestShare = 0;
        int tightProblems = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            // With more periods, the bound would allow every policy in a run of this length.
            InventoryProblem problem = SmallProblem.Draw(random, mostPeriods: 3).Problem;
            ProductLocation played = ProductLocations.Start(ProductLocations.Setup(problem, settings, episodes), seed);
            double firstGap = problem.Gap(played.PolicyOf(0)), bound = double.PositiveInfinity;
            while (played.EpisodesPlayed < episodes)
            {
                bound = Bound(problem, episodes, played.EffectiveSampleSize(0), settings.Delta);
                double gap = problem.Gap(played.PolicyOf(0));

                // A policy that holds no stock has a bound of 0.
                largestShare = Math.Max(largestShare, gap == 0 ? 0 : gap / bound);
                played.Advance(seed, EpisodesBetweenChecks);
            }

            tightProblems += firstGap > bound ? 1 : 0;
        }

        output.WriteLine($"The gap is at most {largestShare:F3} of the bound. Never learning would break it in {tightProblems} problems.");
        Assert.InRange(largestShare, 0, 1);
        Assert.True(tightProblems > 0, "The bound is so loose on these problems that a learner which never learns would meet it.");
    }

    private static double Bound(InventoryProblem problem, int episodes, double effectiveSampleSize, double delta)
    {
        double periods = problem.Costs.Periods, maxStock = problem.Demand.MaxStock;
        double ratio = Math.Log(episodes * maxStock * periods / delta) * Math.Log(Math.E * episodes) / effectiveSampleSize;
        return Constant * problem.Costs.LargestSum * maxStock * ((periods * Math.Sqrt(ratio)) + (Math.Pow(periods, 3) * ratio));
    }
}
