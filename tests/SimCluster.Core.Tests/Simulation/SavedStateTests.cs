namespace SimCluster.Core.Tests.Simulation;

/// <summary>Checkpoints outlive the build that wrote them. If this fails, the layout or a result changed: see StoredBytes.</summary>
public class SavedStateTests
{
    [Theory]
    [InlineData("dp-lcb", Estimator.PeriodWise, "22DA66143979B5B6")]
    [InlineData("greedy", Estimator.Aggregated, "70F29AF9415608D0")]
    [InlineData("kaplan-meier", Estimator.Adaptive, "B71123FEB635826C")]
    [InlineData("thompson", Estimator.Adaptive, "FE79DE1A8321AE10")]
    [InlineData("gradient", Estimator.PeriodWise, "F608E7F8F46855BE")]
    public void A_short_run_saves_the_same_bytes_as_ever(string algorithm, Estimator estimator, string digest)
    {
        // No radius and no named distribution, whose logarithms may differ in the last bit from one platform to another.
        DemandModel demand = DemandModel.FromWeights([[1, 0, 2, 4, 1, 0], [5, 2, 1, 0, 0, 0]]);
        var problem = new InventoryProblem(demand, InventoryCosts.Constant(2, 1, 3));
        ProductLocationSetup setup = ProductLocations.Setup(
            problem, new(algorithm) { Estimator = estimator, Confidence = new(0, 0), DrawsQuickly = false }, episodes: 200);

        byte[] saved = ProductLocations.Saved(ProductLocations.Start(setup, seed: 1).Advance(seed: 1, episodes: 200).Save);

        Assert.Equal(digest, Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(saved))[..16]);
    }

    /// <summary>The tight bound has its own logarithm, so these bytes are the same on every platform and at every vector width.</summary>
    [Fact]
    public void A_run_with_tight_saves_the_same_bytes_as_ever()
    {
        ProductLocationSetup setup = ProductLocations.Setup(Problems.Pessimism, new("dp-lcb") { Confidence = Confidence.Tight }, 1000);

        byte[] saved = ProductLocations.Saved(ProductLocations.Start(setup, seed: 1).Advance(seed: 1, episodes: 1000).Save);

        Assert.Equal("586EF54BDE491324", Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(saved))[..16]);
    }
}
