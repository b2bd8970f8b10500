namespace SimCluster.Runs;

/// <summary>All that is needed to play one product-location.</summary>
internal sealed record PlannedProductLocation(ProductLocationKey Key, RandomSource Random, ProductLocationSetup Setup);

/// <summary>Makes each shard's product-locations. A silo has none of the user's files, so each shard is given its part of them.</summary>
/// <param name="fleets">One for each cell.</param>
/// <param name="traced">Those that the report draws period by period.</param>
internal sealed class ShardSource(IReadOnlyList<Fleet> fleets, IReadOnlyList<(int Cell, int Group, int Place)> traced)
{
    public const int MostTraced = 3;

    public bool HasInputs { get; } = fleets.Any(fleet => fleet.Spec.HasInputs);

    public CellSpec SpecOf(CellPlan cell) => fleets[cell.Index].Spec;

    /// <summary>The shard's part of the user's files. Only a plan that was read from them can give it.</summary>
    public byte[] InputOf(ShardPlan shard) =>
    [
        .. OwnLevels.Pack(fleets[shard.Cell.Index], GroupOf(shard), shard.First, shard.ProductLocations),
        .. GroupOf(shard).InputOf(shard.First, shard.ProductLocations),
    ];

    public IReadOnlyList<PlannedProductLocation> Open(ShardPlan shard, byte[]? input)
    {
        CellSpec cell = fleets[shard.Cell.Index].Spec;
        int levelBytes = OwnLevels.BytesFor(cell, shard.ProductLocations);
        PlannedProductLocation[] members = GroupOf(shard).Open(shard.First, shard.ProductLocations, input?[levelBytes..]);
        if (levelBytes > 0)
        {
            using BinaryReader levels = new StoredBytes(input).Reader();
            members = Array.ConvertAll(members, member => OwnLevels.Apply(cell, member, levels));
        }

        foreach ((int inCell, int group, int place) in traced)
        {
            if (inCell == shard.Cell.Index && group == shard.Group.Index && (uint)(place - shard.First) < members.Length)
            {
                ref PlannedProductLocation member = ref members[place - shard.First];
                member = member with { Setup = member.Setup with { IsTraced = true, Original = member.Setup } };
            }
        }

        return members;
    }

    private IFleetGroup GroupOf(ShardPlan shard) => fleets[shard.Cell.Index].Groups[shard.Group.Index];
}
