using Orleans.Storage;

namespace SimCluster.Testing;

/// <summary>Storage that every silo of a test shares. A write may fail before it lands, or after.</summary>
internal sealed class MemoryStorage(Faults faults) : IGrainStorage
{
    private readonly Dictionary<GrainId, (string ETag, byte[] Bytes)> _records = [];

    public string[] KindsStoredFor(string run)
    {
        lock (_records)
        {
            return [.. _records.Keys.Where(key => key.Key.ToString().Split('/')[0] == run).Select(key => $"{key.Type}").Distinct().Order()];
        }
    }

    /// <summary>The stored bytes themselves, for a test to damage.</summary>
    public byte[]? BytesOf(RecordKey key)
    {
        lock (_records)
        {
            return _records.GetValueOrDefault(key.GrainId).Bytes;
        }
    }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Act("read", () =>
    {
        (grainState.ETag, byte[]? bytes) = _records.GetValueOrDefault(grainId);
        grainState.State = (T)(object)new RawRecord { Bytes = bytes };
    });

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Act("write", () =>
    {
        Check(grainId, grainState.ETag);
        _records[grainId] = (grainState.ETag = Guid.NewGuid().ToString(), ((RawRecord)(object)grainState.State!).Bytes.ToArray());
    });

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Act("delete", () =>
    {
        Check(grainId, grainState.ETag);
        _records.Remove(grainId);
    });

    private void Check(GrainId key, string? eTag)
    {
        if (_records.GetValueOrDefault(key).ETag != eTag)
        {
            throw new InconsistentStateException($"{key} has changed.");
        }
    }

    private async Task Act(string operation, Action act)
    {
        await Task.Yield();
        FailIf($"storage: failed {operation}");
        lock (_records)
        {
            act();
        }

        await Task.Yield();
        FailIf($"storage: unconfirmed {operation}");
    }

    private void FailIf(string kind)
    {
        if (faults.Strikes(kind, 0.03))
        {
            throw new IOException(kind);
        }
    }
}
