namespace SimCluster.Core.Tests.Simulation;

/// <summary>Checkpoints outlive the build that wrote them. If this fails, the layout or a result changed: raise FormatVersion.</summary>
public class SavedStateTests
{
    [Theory]
    [InlineData("dp-lcb", Estimator.PeriodWise, "8BF6C790B56DD3FA")]
    [InlineData("greedy", Estimator.Aggregated, "C03AA0AB0468EDE2")]
    [InlineData("kaplan-meier", Estimator.Adaptive, "E74B5AF106414F7E")]
    [InlineData("thompson", Estimator.Adaptive, "A25A50EC871EA79F")]
    [InlineData("gradient", Estimator.PeriodWise, "047966EC8809C6A7")]
    public void A_short_run_saves_the_same_bytes_as_ever(string algorithm, Estimator estimator, string digest)
    {
        // No radius and no named distribution, whose logarithms may differ in the last bit from one platform to another.
        DemandModel demand = DemandModel.FromWeights([[1, 0, 2, 4, 1, 0], [5, 2, 1, 0, 0, 0]]);
        var problem = new InventoryProblem(demand, InventoryCosts.Constant(2, 1, 3));
        ProductLocationSetup setup =
            ProductLocations.Setup(problem, new(algorithm) { Estimator = estimator, Confidence = new(0, 0) }, episodes: 200);

        byte[] saved = ProductLocations.Saved(ProductLocations.Start(setup, seed: 1).Advance(seed: 1, episodes: 200).Save);

        Assert.Equal(digest, Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(saved))[..16]);
    }

    /// <summary>The tight bound has its own logarithm, so these bytes are the same on every platform and at every vector width.</summary>
    [Fact]
    public void A_run_with_tight_saves_the_same_bytes_as_ever()
    {
        ProductLocationSetup setup = ProductLocations.Setup(Problems.Pessimism, new("dp-lcb") { Confidence = Confidence.Tight }, 1000);

        byte[] saved = ProductLocations.Saved(ProductLocations.Start(setup, seed: 1).Advance(seed: 1, episodes: 1000).Save);

        Assert.Equal("E4F76C3F5835783F", Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(saved))[..16]);
    }
}
