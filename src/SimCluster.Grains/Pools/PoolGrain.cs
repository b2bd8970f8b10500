using System.Runtime.InteropServices;
using Orleans.Placement;
using Orleans.Storage;

namespace SimCluster.Grains;

/// <summary>
/// Adds its shards' sums in shard order, and stores the totals before any shard may use them. So a shard that replays reads the same
/// totals, and needs no other shard. Sums that are waiting for the rest are not stored, because their shards offer them again.
/// </summary>
[GrainType("pool"), RandomPlacement]
internal sealed class PoolGrain(RunStore store) : Grain, IPoolGrain
{
    /// <summary>A shard writes a checkpoint at least once in so many rounds, so it never has to replay more.</summary>
    public const int RoundsBetweenCheckpoints = 32;

    /// <summary>Each round takes the record of the one this long before it, so what is stored does not grow with the run.</summary>
    private const int RoundsKept = RoundsBetweenCheckpoints + 2;

    private readonly Dictionary<int, (SortedList<int, double[]> ByShard, string? ETag)> _open = [];
    private PoolSums? _latest;
    private int _recordsDeleted;

    public async Task<PoolSums?> Exchange(int shard, int shards, PoolSums own)
    {
        if (_latest?.Round == own.Round)
        {
            return _latest;
        }

        // A shard that has been here before may be waiting for totals that another activation has stored since.
        if (!_open.TryGetValue(own.Round, out var round) || round.ByShard.ContainsKey(shard))
        {
            StoredRecord stored = await store.Read(KeyOf(own.Round));
            if (stored is { Exists: true, IsDamaged: false } && Unpack(stored.Open()) is var kept && kept.Round == own.Round)
            {
                _open.Remove(own.Round);
                return kept;
            }

            _open[own.Round] = round = (round.ByShard ?? [], stored.ETag);
        }

        round.ByShard[shard] = own.Values;
        return round.ByShard.Count == shards ? await Close(own.Round, round.ByShard.Values, round.ETag) : null;
    }

    public async Task Release()
    {
        _latest = null;
        for (; _recordsDeleted < RoundsKept; _recordsDeleted++)
        {
            await store.Delete(KeyOf(_recordsDeleted));
        }

        DeactivateOnIdle();
    }

    private static PoolSums Unpack(StoredBytes stored) => new(
        BitConverter.ToInt32(stored.Bytes.Span), MemoryMarshal.Cast<byte, double>(stored.Bytes.Span[sizeof(int)..]).ToArray());

    private async Task<PoolSums> Close(int round, IList<double[]> byShard, string? eTag)
    {
        double[] totals = new double[byShard[0].Length];
        foreach (double[] sums in byShard)
        {
            for (int index = 0; index < totals.Length; index++)
            {
                totals[index] += sums[index];
            }
        }

        _recordsDeleted = 0;
        byte[] packed = [.. BitConverter.GetBytes(round), .. MemoryMarshal.AsBytes(totals.AsSpan())];
        try
        {
            await store.Write(KeyOf(round), eTag, packed);
        }
        catch (InconsistentStateException)
        {
            await store.Put(KeyOf(round), packed);
        }

        _open.Clear();
        return _latest = new PoolSums(round, totals);
    }

    private RecordKey KeyOf(int round)
    {
        int number = (int)this.GetPrimaryKeyLong(out string? run);
        return RecordKey.Pool(run!, (number * RoundsKept) + (round % RoundsKept));
    }
}
