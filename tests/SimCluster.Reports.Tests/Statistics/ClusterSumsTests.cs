using MathNet.Numerics.Distributions;
using SimCluster.Reports.Tests.Runs;

namespace SimCluster.Reports.Tests.Statistics;

public class ClusterSumsTests
{
    [Theory]
    [InlineData(300, 2)]
    [InlineData(2, 300)]
    public void Regret_and_its_difference_from_the_optimum_get_one_interval_in_a_large_fleet(int products, int locations)
    {
        using var run = new WrittenRun(
            "episodes=3", $"fleet={{products: {products}, locations: {locations}}}", "demand.mean={uniform: [2, 9], per: product}",
            "learners=[{algorithm: greedy}, {algorithm: optimal}]");
        (Interval regret, Interval difference) = (run.Summary.Whole.Learners[0].Regret, run.Summary.Whole.Comparisons[0].Difference);

        Assert.True(regret.High > regret.Low);
        Assert.Equal(regret.Low, difference.Low, 1e-9);
        Assert.Equal(regret.High, difference.High, 1e-9);
    }

    /// <summary>The share of 600 fleets that are covered has a standard error of 0.009, and the limits are three of those.</summary>
    [Theory]
    [InlineData(400, 3, 1, 0)]
    [InlineData(3, 400, 0, 1)]
    [InlineData(150, 150, 1, 1)]
    public void Intervals_cover_the_true_mean_when_products_share_clusters(int products, int locations, double byProduct, double byLocation)
    {
        var random = new Random(1);
        int covered = 0;
        for (int fleet = 0; fleet < 600; fleet++)
        {
            double[] productEffects = Effects(products, byProduct), locationEffects = Effects(locations, byLocation);
            var mean = new FleetMean();
            for (int index = 0; index < products * locations; index++)
            {
                (int product, int location) = Math.DivRem(index, locations);
                double value = productEffects[product] + locationEffects[location] + random.NextDouble() - 0.5;
                mean.Add(product, location, value);
            }

            covered += mean.Estimate.Interval is { Low: <= 0, High: >= 0 } ? 1 : 0;
        }

        Assert.InRange(covered / 600.0, 0.923, 0.977);

        double[] Effects(int count, double spread) => [.. Enumerable.Range(0, count).Select(_ => spread * Normal.Sample(random, 0, 1))];
    }
}
