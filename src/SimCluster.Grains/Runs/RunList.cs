using System.Text.Json;
using Orleans.Concurrency;
using Orleans.Storage;

namespace SimCluster.Grains;

internal enum RunNeed
{
    /// <summary>It has episodes to play, or state to delete.</summary>
    Clock,

    /// <summary>It waits to be started, repaired or collected.</summary>
    Client,

    /// <summary>Only its tombstone is left.</summary>
    Nothing,
}

/// <summary>A run, what it waits for, and the memory that it holds while it needs a clock.</summary>
internal sealed record RunEntry(string Run, RunNeed Needs, long Bytes);

/// <summary>The cluster's runs, in one record that any silo may change.</summary>
internal sealed class RunList(RunStore store)
{
    public async Task<List<RunEntry>> Read() => Parse(await store.Read(RecordKey.RunList));

    public Task Set(RunEntry entry) => Change(entries =>
    {
        int index = entries.FindIndex(other => other.Run == entry.Run);
        return index < 0 ? [.. entries, entry] : [.. entries[..index], entry, .. entries[(index + 1)..]];
    });

    public Task Remove(string run) => Change(entries => entries.FindAll(entry => entry.Run != run));

    private static List<RunEntry> Parse(StoredRecord record) =>
        record.Exists ? JsonSerializer.Deserialize(record.Open().Bytes.Span, StoredJson.Default.ListRunEntry)! : [];

    private async Task Change(Func<List<RunEntry>, List<RunEntry>> change)
    {
        while (true)
        {
            StoredRecord record = await store.Read(RecordKey.RunList);
            byte[] changed = JsonSerializer.SerializeToUtf8Bytes(change(Parse(record)), StoredJson.Default.ListRunEntry);
            try
            {
                await store.Write(RecordKey.RunList, record.ETag, changed);
                return;
            }
            catch (InconsistentStateException)
            {
                // Another run's change came first, so this one is made again on top of it.
            }
        }
    }
}

[GrainType("run-list"), StatelessWorker(1)]
internal sealed class RunListGrain(RunList runs) : Grain, IRunListGrain
{
    public async Task<string[]> List() => [.. (await runs.Read()).Select(entry => entry.Run)];
}
