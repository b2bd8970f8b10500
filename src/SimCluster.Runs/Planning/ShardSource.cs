namespace SimCluster.Runs;

/// <summary>All that is needed to play one product-location.</summary>
internal sealed record PlannedProductLocation(ProductLocationKey Key, RandomSource Random, ProductLocationSetup Setup);

/// <summary>Makes each shard's product-locations. A silo has none of the user's files, so each shard is given its own history.</summary>
internal sealed class ShardSource(IReadOnlyList<Fleet> fleets)
{
    public bool HasInputs { get; } = fleets.Any(fleet => fleet.Spec.History is not null);

    /// <summary>The shard's part of the recorded history. Only a plan that was read from the user's files can give it.</summary>
    public byte[] InputOf(ShardPlan shard) => GroupOf(shard).InputOf(shard.First, shard.ProductLocations);

    public IReadOnlyList<PlannedProductLocation> Open(ShardPlan shard, byte[]? input) =>
        GroupOf(shard).Open(shard.First, shard.ProductLocations, input);

    private IFleetGroup GroupOf(ShardPlan shard) => fleets[shard.Cell.Index].Groups[shard.Group.Index];
}
