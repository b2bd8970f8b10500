namespace SimCluster.Grains;

/// <summary>The silo on which each shard should live.</summary>
internal sealed class ShardHomes
{
    private SiloAddress?[] _homes = [];
    private SiloAddress?[] _found = [];

    public SiloAddress? Of(int shard) => _homes[shard];

    /// <summary>Null unless the shard is known to be elsewhere. A new clock first learns where shards are, and so moves few.</summary>
    public SiloAddress? MoveFor(int shard) => _found[shard] is { } found && !found.Equals(_homes[shard]) ? _homes[shard] : null;

    public void FoundAt(int shard, SiloAddress silo) => _found[shard] = silo;

    /// <summary>
    /// Gives each silo one shard of every stretch, since only a few stretches are in flight at a time. Within that a shard stays
    /// where it is, because a move costs a checkpoint and a restore.
    /// </summary>
    public void Spread(int shards, SiloAddress[] silos)
    {
        Array.Resize(ref _homes, shards);
        Array.Resize(ref _found, shards);
        for (int first = 0; first < shards && silos.Length > 0; first += silos.Length)
        {
            List<SiloAddress?> free = [.. silos];
            int end = Math.Min(first + silos.Length, shards);
            for (int shard = first; shard < end; shard++)
            {
                _homes[shard] = free.Remove(_found[shard]) ? _found[shard] : null;
            }

            for (int shard = first, taken = 0; shard < end; shard++)
            {
                _homes[shard] ??= free[taken++];
            }
        }
    }
}
