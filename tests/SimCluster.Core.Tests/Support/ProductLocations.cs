namespace SimCluster.Testing;

/// <summary>Plays product-locations with one learner each.</summary>
internal static class ProductLocations
{
    public static ProductLocationSetup Setup(InventoryProblem problem, LearnerSettings settings, int episodes) =>
        new(problem, new ModelSampler(problem.Demand), StockGrid.Whole(problem.Demand.MaxStock), [new("learner", settings)], episodes);

    public static ProductLocation Start(ProductLocationSetup setup, int seed) => ProductLocation.Create(setup, new RandomSource(seed));

    public static ProductLocation Advance(this ProductLocation productLocation, int seed, int episodes, EpisodeListener? listener = null)
    {
        double[] demand = new double[episodes * productLocation.Setup.Periods];
        productLocation.Setup.DrawDemand(new RandomSource(seed), productLocation.EpisodesPlayed, demand);
        productLocation.Play(demand, listener);
        return productLocation;
    }

    public static double MeanRegret(InventoryProblem problem, LearnerSettings settings, int episodes, int productLocations)
    {
        ProductLocationSetup setup = Setup(problem, settings, episodes);
        return Enumerable.Range(0, productLocations).Average(seed => Start(setup, seed).Advance(seed, episodes).Read(0).Score.Regret);
    }

    public static byte[] Saved(Action<BinaryWriter> save)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        save(writer);
        return stream.ToArray();
    }

    public static void Restore(Action<BinaryReader> load, byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        load(reader);
        Assert.Equal(saved.Length, reader.BaseStream.Position);
    }
}
