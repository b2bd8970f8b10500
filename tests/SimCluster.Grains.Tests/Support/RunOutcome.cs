namespace SimCluster.Testing;

/// <summary>All that a client gets from a finished run.</summary>
internal sealed record RunOutcome(RunProgress Progress, ProductLocationResult[] ProductLocations, IReadOnlyList<CurvePoint> Curves)
{
    public static async Task<RunOutcome> Collect(RunClient client, RunPlan plan)
    {
        RunProgress end = await client.Follow(_ => { });
        Assert.True(end.Phase == RunPhase.Finished, $"{end.Phase}: {end.Problem}");
        RunOutcome outcome = await Read(client, plan, end);
        await client.MarkCollected();
        return outcome;
    }

    public static async Task<RunOutcome> Read(RunClient client, RunPlan plan, RunProgress end)
    {
        ProductLocationResult[] productLocations = await client.Results(plan).SelectMany(shard => shard.ProductLocations).ToArrayAsync();
        List<CurvePoint> points = [];
        await client.ReadCurves(points.AddRange);
        return new RunOutcome(end, productLocations, [.. points.OrderBy(point => (point.Cell, point.Episode, point.Group))]);
    }

    /// <summary>The same product-locations played whole, one after another, with no grain.</summary>
    public static ProductLocationResult[] PlayedDirectly(RunPlan plan) =>
        [.. plan.ProductLocations().Select(productLocation => productLocation.Play())];

    public static byte[] Packed(ProductLocationResult[] productLocations) =>
        StoredBytes.Pack(writer => Array.ForEach(productLocations, writer.WriteResult));

    public bool IsBitForBit(RunOutcome other) =>
        Packed(ProductLocations).SequenceEqual(Packed(other.ProductLocations)) && Curves.SequenceEqual(other.Curves);
}
