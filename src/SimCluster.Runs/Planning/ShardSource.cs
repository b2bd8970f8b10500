namespace SimCluster.Runs;

internal sealed class ShardSource(IReadOnlyList<Fleet> fleets) : IShardSource
{
    public bool HasInputs { get; } = fleets.Any(fleet => fleet.Spec.History is not null);

    public byte[] InputOf(ShardPlan shard) => GroupOf(shard).InputOf(shard.First, shard.ProductLocations);

    public IReadOnlyList<PlannedProductLocation> Open(ShardPlan shard, byte[]? input) =>
        GroupOf(shard).Open(shard.First, shard.ProductLocations, input);

    private IFleetGroup GroupOf(ShardPlan shard) => fleets[shard.Cell.Index].Groups[shard.Group.Index];
}
