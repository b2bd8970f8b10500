namespace SimCluster.Runs;

/// <summary>Names the product-locations of one cell that share what one learner sees. Each repeat has pools of its own.</summary>
/// <param name="Learner">The index of the learner.</param>
/// <param name="Repeat">Counted from 0.</param>
/// <param name="Product">The index of the product, or -1 for the whole fleet.</param>
internal readonly record struct PoolKey(int Learner, int Repeat, int Product)
{
    public static PoolKey Of(int learner, Sharing share, int repeat, ProductLocationKey member) =>
        new(learner, repeat, share == Sharing.Fleet ? -1 : member.ProductIndex);
}

/// <summary>A pool with members in several shards. Those are counted from the first shard of its cell.</summary>
internal sealed record StoredPool(PoolKey Key, int FirstShard, int LastShard, int Shards);

/// <summary>Finds a cell's pools, refuses those that cannot be added up, and lists those that span shards.</summary>
internal static class PoolLayout
{
    public static List<StoredPool> Decide(Section root, Fleet fleet, IReadOnlyList<StoredGroup> layouts)
    {
        List<StoredPool> spanning = [];
        foreach ((int index, LearnerSpec learner) in fleet.Spec.Learners.Index().Where(one => one.Item.Settings.Share != Sharing.None))
        {
            OrderedDictionary<PoolKey, Found> pools = [];
            foreach (Stretch stretch in Stretches(fleet, layouts))
            {
                var key = PoolKey.Of(index, learner.Settings.Share, stretch.Repeat, stretch.Group.KeyOf(stretch.First));
                pools.TryAdd(key, new Found(stretch));
                if (pools[key].Add(stretch, fleet.Spec) is { } refusal && learner.Kind.Has(LearnerTraits.Counts))
                {
                    Combinations.LearnerKey(root, index, "share").Reject($"{learner.Kind.Name} {refusal}");
                    return [];
                }
            }

            spanning.AddRange(
                from pool in pools
                where pool.Value.Shards > 1
                select new StoredPool(pool.Key, pool.Value.First.Shard, pool.Value.LastShard, pool.Value.Shards));
        }

        return spanning;
    }

    /// <summary>A group's product-locations, cut wherever the product or the shard changes.</summary>
    private static IEnumerable<Stretch> Stretches(Fleet fleet, IReadOnlyList<StoredGroup> layouts)
    {
        int firstShard = 0;
        foreach ((IFleetGroup group, StoredGroup layout) in fleet.Groups.Zip(layouts))
        {
            int place = 0;
            foreach ((int locations, _) in group.Products)
            {
                for (int end = place + locations, next; place < end; place = next)
                {
                    int shard = layout.ShardOf(place), repeat = place / (group.ProductLocations / fleet.Spec.Repeats);
                    next = Math.Min(layout.StartOf(shard + 1), end);
                    yield return new Stretch(group, firstShard + shard, repeat, place, next - place);
                }
            }

            firstShard += layout.CountShards();
        }
    }

    private readonly record struct Stretch(IFleetGroup Group, int Shard, int Repeat, int First, int Count);

    private sealed class Found(Stretch first)
    {
        private long _members;

        public Stretch First => first;

        public int LastShard { get; private set; } = -1;

        public int Shards { get; private set; }

        /// <summary>Returns why counts could not be added up any more, if so.</summary>
        public string? Add(Stretch stretch, CellSpec cell)
        {
            (Shards, LastShard, _members) = (Shards + (stretch.Shard == LastShard ? 0 : 1), stretch.Shard, _members + stretch.Count);
            StockGrid grid = first.Group.GridOf(first.First);
            for (int place = stretch.First; place < stretch.First + stretch.Count; place++)
            {
                if (stretch.Group.GridOf(place) != grid)
                {
                    return $"adds up counts level by level, but {Describe(first.Group, first.First)} and {Describe(stretch.Group, place)}. "
                        + "Give all that share one max_stock and one kind of demand, or share less widely.";
                }
            }

            return (double)_members * cell.Episodes * cell.Periods <= Limits.Records ? null
                : $"can count {Limits.Records:N0} records in a pool, and this one has more. Share less widely, or play fewer episodes.";
        }

        private static string Describe(IFleetGroup group, int place) =>
            $"{new SeriesKey(group.KeyOf(place).Product, group.KeyOf(place).Location)} has {group.GridOf(place).Steps} levels up to "
            + $"{group.GridOf(place).Top}";
    }
}
