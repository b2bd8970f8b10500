using System.Collections.Concurrent;

namespace SimCluster.Grains;

/// <summary>The shards that hold product-locations on this silo.</summary>
internal sealed class LocalShards(ILocalSiloDetails silo)
{
    private readonly ConcurrentDictionary<ShardMembers, IShardGrain> _shards = new();
    private volatile bool _areStopping;

    public SiloAddress Silo => silo.SiloAddress;

    public int Count => _shards.Count;

    public long ProductLocations => _shards.Keys.Sum(members => (long)members.Count);

    public bool AreStopping => _areStopping;

    public void Add(IShardGrain shard, ShardMembers members) => _shards[members] = shard;

    public void Remove(ShardMembers members) => _shards.TryRemove(members, out _);

    /// <summary>
    /// Ends all play on this silo, and saves it. This must come before Orleans stops, which deactivates grains in any order.
    /// </summary>
    public Task StopAndSave(CancellationToken giveUp)
    {
        _areStopping = true;
        var options = new ParallelOptions { MaxDegreeOfParallelism = 2 * Environment.ProcessorCount, CancellationToken = giveUp };
        return Parallel.ForEachAsync(_shards.Values, options, async (shard, _) => await shard.Checkpoint().WaitAsync(giveUp));
    }
}
