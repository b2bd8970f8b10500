namespace SimCluster.Runs;

/// <summary>All that is needed to play one product-location.</summary>
internal sealed record PlannedProductLocation(ProductLocationKey Key, RandomSource Random, ProductLocationSetup Setup);

/// <summary>
/// Makes each shard's product-locations. A plan that a silo has restored holds no recorded history, so that travels by shard.
/// </summary>
internal interface IShardSource
{
    /// <summary>Whether shards need an input.</summary>
    bool HasInputs { get; }

    /// <summary>The shard's part of the recorded history, packed. Only a plan that was read from the user's files can give it.</summary>
    byte[] InputOf(ShardPlan shard);

    IReadOnlyList<PlannedProductLocation> Open(ShardPlan shard, byte[]? input);
}
