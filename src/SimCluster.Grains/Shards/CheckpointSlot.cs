using Orleans.Storage;

namespace SimCluster.Grains;

/// <summary>Where and when one shard writes its checkpoint.</summary>
internal sealed class CheckpointSlot(RunStore store, TimeProvider time, string run, int shard)
{
    private const double GoldenRatio = 0.6180339887498949;

    private readonly RecordKey _key = RecordKey.Checkpoint(run, shard);
    private DateTimeOffset _waitingSince = time.GetUtcNow();
    private string? _eTag;
    private double? _seconds;

    public DateTimeOffset? LastWritten { get; private set; }

    /// <summary>The first wait is a different share of the interval for each shard, so that they take turns from then on.</summary>
    public bool IsDue(TimeSpan interval) =>
        time.GetUtcNow() - _waitingSince >= (LastWritten is null ? interval * ((shard + 1) * GoldenRatio % 1) : interval);

    public async Task<ShardCheckpoint?> Read(bool passOverDamage)
    {
        StoredRecord record = await store.Read(_key);
        _eTag = record.ETag;
        return !record.Exists || (passOverDamage && record.IsDamaged) ? null : ShardCheckpoint.Unpack(record.Open());
    }

    /// <summary>The time spent on checkpoints since this was last asked, or null if none was written.</summary>
    public double? TakeSeconds()
    {
        (double? seconds, _seconds) = (_seconds, null);
        return seconds;
    }

    public async Task Write(Func<Task<ShardCheckpoint>> make)
    {
        long started = time.GetTimestamp();
        ShardCheckpoint checkpoint = await make();
        try
        {
            _eTag = await store.Write(_key, _eTag, checkpoint.Pack());
        }
        catch (InconsistentStateException)
        {
            // Either an earlier write landed although it seemed to fail, or a silo that was evicted wrote one more.
            _eTag = await store.Write(_key, (await store.Read(_key)).ETag, checkpoint.Pack());
        }

        LastWritten = _waitingSince = time.GetUtcNow();
        _seconds = (_seconds ?? 0) + time.GetElapsedTime(started).TotalSeconds;
    }

    public Task Delete() => store.Delete(_key, _eTag);
}
