using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace SimCluster.Grains;

/// <summary>A record as it was read. With no ETag, there was none.</summary>
internal readonly record struct StoredRecord(RecordKey Key, ReadOnlyMemory<byte> Sealed, string? ETag)
{
    private const string RunAgain = "Running the folder's scenario.yaml again gives the same results.";

    public bool Exists => ETag is not null;

    public bool IsDamaged => Exists && Envelope.Check(Key, Sealed.Span) == EnvelopeState.Damaged;

    /// <summary>The checked contents.</summary>
    public StoredBytes Open() => (Exists ? Envelope.Check(Key, Sealed.Span) : (EnvelopeState?)null) switch
    {
        EnvelopeState.Sound => new StoredBytes(Sealed[Envelope.HeaderLength..], Envelope.FormatOf(Sealed.Span)),
        EnvelopeState.Newer => throw Unreadable("was written by a newer SimCluster", "Upgrade, then resume."),
        EnvelopeState.Damaged when Key == RecordKey.Checkpoint(Key.Run, Key.Index ?? 0) =>
            throw Unreadable("is damaged", "Resume with --repair, which replays that shard and gives the same results."),
        _ => throw Unreadable(Exists ? "is damaged" : "is missing", RunAgain),
    };

    public RunFailedException Damaged() => Unreadable("is damaged", RunAgain);

    private RunFailedException Unreadable(string cause, string cure) =>
        new($"The stored {Key} {cause}. Nothing was deleted. {cure}", isBadInput: true);
}

/// <summary>Finds out why the storage failed. A provider's own exception does not say so in any form but text.</summary>
internal interface IStorageDiagnosis
{
    Task<string> Explain(Exception failure);
}

/// <summary>Sealed records under ETags, in whichever storage provider the silo has.</summary>
internal sealed class RunStore([FromKeyedServices(RunStore.ProviderName)] IGrainStorage storage, IStorageDiagnosis? diagnosis = null)
{
    public const string ProviderName = "runs";

    private const string StateName = "record";

    public async Task<StoredRecord> Read(RecordKey key)
    {
        var state = new GrainState<RawRecord>(new RawRecord());
        await Explained(storage.ReadStateAsync(StateName, key.GrainId, state));
        return new StoredRecord(key, state.State?.Bytes ?? default,
            string.IsNullOrEmpty(state.ETag) && state.State?.Bytes.IsEmpty != false ? null : state.ETag ?? "");
    }

    /// <summary>Writes the parts as one record, if the stored ETag is still this one. Returns the new ETag.</summary>
    public async Task<string> Write(RecordKey key, string? eTag, params IReadOnlyList<byte[]> parts)
    {
        var state = new GrainState<RawRecord>(new RawRecord { Bytes = Envelope.Seal(key, parts) }, eTag);
        await Changed(key, eTag, storage.WriteStateAsync(StateName, key.GrainId, state));
        return state.ETag!;
    }

    /// <summary>For a record that every writer would fill with the same contents.</summary>
    public async Task Put(RecordKey key, byte[] contents)
    {
        try
        {
            await Write(key, null, contents);
        }
        catch (InconsistentStateException)
        {
            await Write(key, (await Read(key)).ETag, contents);
        }
    }

    /// <summary>A known ETag saves reading the record first.</summary>
    public async Task Delete(RecordKey key, string? likelyETag = null)
    {
        try
        {
            await Clear(likelyETag);
        }
        catch (InconsistentStateException)
        {
            await Clear((await Read(key)).ETag);
        }

        Task Clear(string? eTag) =>
            Changed(key, eTag, storage.ClearStateAsync(StateName, key.GrainId, new GrainState<RawRecord>(new RawRecord(), eTag)));
    }

    private async Task Changed(RecordKey key, string? eTag, Task call)
    {
        try
        {
            await Explained(call);
        }
        catch (InconsistentStateException) when (eTag is not null)
        {
            // An ETag is never used twice. If the one that was refused still reads as the stored one, its bytes are damaged.
            if (await Read(key) is var stored && stored.ETag == eTag)
            {
                throw stored.Damaged();
            }

            throw;
        }
    }

    private async Task Explained(Task call)
    {
        try
        {
            await call;
        }
        catch (Exception failure) when (diagnosis is not null && failure is not (InconsistentStateException or OutOfMemoryException))
        {
            throw new StorageUnavailableException(await diagnosis.Explain(failure));
        }
    }
}
