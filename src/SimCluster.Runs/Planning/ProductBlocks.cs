namespace SimCluster.Runs;

/// <summary>
/// Cuts a group into shards where product-locations depend on each other. A product lies whole in one shard, as it must with a
/// warehouse, or is cut into fixed blocks from its own first location, so no other product moves its sums. Small ones are packed together.
/// </summary>
internal static class ProductBlocks
{
    /// <summary>Whether a cell's product-locations depend on each other, so that none can be played alone.</summary>
    public static bool AreNeededBy(CellSpec cell) => cell.Groups.Any(group => group.Warehouse is not null)
        || cell.Learners.Any(learner => learner.Kind.Name == ExternalLearner.Algorithm || learner.Settings.Share != Sharing.None);

    /// <summary>The first product-location of each shard. No shard of whole products holds more than <paramref name="packed"/>.</summary>
    public static List<int> Starts(CellSpec cell, IFleetGroup group, int packed)
    {
        List<int> starts = [];
        (int place, int room, int lastSteps, int block) = (0, 0, 0, 0);
        foreach ((int locations, int steps) in group.Products)
        {
            (lastSteps, block) = (steps, steps == lastSteps ? block : ShardSize.For(cell, steps, fleetSize: long.MaxValue));
            for (int first = 0; locations > room && first < locations; first += group.Spec.Warehouse is null ? block : locations)
            {
                starts.Add(place + first);
            }

            room = (locations > room ? packed : room) - locations;
            place += locations;
        }

        return starts;
    }
}
