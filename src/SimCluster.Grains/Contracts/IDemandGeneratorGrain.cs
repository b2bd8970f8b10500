namespace SimCluster.Grains;

/// <summary>Draws a shard's demand. It is a pure function of the order, so the grain holds nothing to lose.</summary>
[Alias("demand-generator")]
internal interface IDemandGeneratorGrain : IGrainWithStringKey
{
    /// <summary>Fills the order's buffer, one product-location after another.</summary>
    [Alias("Draw")]
    Task Draw(Local<DemandOrder> order);

    [Alias("Release")]
    Task Release();
}

internal sealed record DemandOrder(
    ArraySegment<PlannedProductLocation> ProductLocations, int FirstEpisode, int ValuesEach, double[] Buffer);
