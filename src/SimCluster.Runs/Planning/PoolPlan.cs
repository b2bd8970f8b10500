namespace SimCluster.Runs;

/// <summary>A pool with members in several shards.</summary>
/// <param name="Number">From 0 over the whole run.</param>
/// <param name="Shards">How many shards have members in it.</param>
internal readonly record struct SpanningPool(int Number, int Shards);

/// <summary>
/// The pools that span shards, and the crews that they make. A crew is a stretch of shards that wait for each other, and so must be
/// played together. Every other shard is a crew by itself.
/// </summary>
internal sealed class PoolPlan
{
    private readonly Dictionary<(int Cell, PoolKey Key), SpanningPool> _pools = [];
    private readonly Dictionary<int, (int LastShard, List<int> Pools)> _crews = [];
    private readonly HashSet<int> _waitForLater = [];

    public PoolPlan(RunPlan plan)
    {
        foreach (ShardPlan start in plan.Shards.Where(shard => shard is { First: 0, Group.Index: 0 }))
        {
            (int first, int last) = (-1, -1);
            foreach (StoredPool pool in plan.Stored.Cells[start.Cell.Index].Pools.OrderBy(pool => pool.FirstShard))
            {
                first = start.Index + pool.FirstShard > last ? start.Index + pool.FirstShard : first;
                last = Math.Max(last, start.Index + pool.LastShard);
                _crews[first] = (last, _crews.GetValueOrDefault(first).Pools ?? []);
                _crews[first].Pools.Add(_pools.Count);
                _pools[(start.Cell.Index, pool.Key)] = new SpanningPool(_pools.Count, pool.Shards);
            }
        }

        _waitForLater.UnionWith(_crews.SelectMany(crew => Enumerable.Range(crew.Key, crew.Value.LastShard - crew.Key)));
    }

    public int Count => _pools.Count;

    public int LargestCrew => _crews.Select(crew => crew.Value.LastShard - crew.Key + 1).DefaultIfEmpty(1).Max();

    /// <summary>Null if all its members are in one shard.</summary>
    public SpanningPool? Find(CellPlan cell, PoolKey key) => _pools.TryGetValue((cell.Index, key), out SpanningPool pool) ? pool : null;

    /// <summary>The number of shards in the crew that starts with this one.</summary>
    public int CrewSize(int firstShard) => _crews.TryGetValue(firstShard, out var crew) ? crew.LastShard - firstShard + 1 : 1;

    /// <summary>The numbers of the pools of the crew that starts with this shard.</summary>
    public IReadOnlyList<int> PoolsOf(int firstShard) => _crews.GetValueOrDefault(firstShard).Pools ?? [];

    public bool EndsCrew(int shard) => !_waitForLater.Contains(shard);
}
