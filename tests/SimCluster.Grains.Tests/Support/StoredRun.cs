using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace SimCluster.Testing;

/// <summary>The records of an embedded run, which can be stored again under any id, each in the format that wrote it.</summary>
internal sealed class StoredRun(IReadOnlyList<(RecordKey Key, byte[] Sealed)> records)
{
    public RunPlan Plan { get; } = RunPlanner.Restore(records.Single(record => record.Key.Kind == "plan").Sealed[Envelope.HeaderLength..]);

    /// <summary>An unfinished run that a release left, as a folder or a zip.</summary>
    public static StoredRun OfRelease(string fixture)
    {
        const string State = "run/state.sqlite";
        using var folder = new ScratchFolder();
        string source = Repository.PathOf($"tests/SimCluster.Cli.Tests/Fixtures/{fixture}");
        if (File.Exists(source))
        {
            ZipFile.ExtractToDirectory(source, folder.Root);
        }
        else
        {
            Directory.CreateDirectory(folder.PathOf("run"));
            File.Copy(Path.Combine(source, State), folder.PathOf(State));
        }

        return Read(folder.PathOf(State));
    }

    public static StoredRun Read(string statePath)
    {
        using var database = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = statePath, Pooling = false }.ToString());
        database.Open();
        using var select = new SqliteCommand("SELECT key, data FROM records ORDER BY key", database);
        using SqliteDataReader row = select.ExecuteReader();
        List<(RecordKey, byte[])> found = [];
        while (row.Read())
        {
            string[] key = row.GetString(0).Split('/');
            found.Add((new RecordKey(key[0], key[1], key.Length > 2 ? int.Parse(key[2]) : null), row.GetFieldValue<byte[]>(1)));
        }

        return new StoredRun(found);
    }

    /// <summary>The list of runs is shared with others, so the run is added to the one that is there.</summary>
    public async Task StoreAs(string run, IGrainStorage storage)
    {
        foreach ((RecordKey old, byte[] bytes) in records.Where(record => record.Key != RecordKey.RunList))
        {
            RecordKey key = old with { Run = run };
            byte[] record = key.Kind == "clock" ? Renamed(bytes, run) : [.. bytes];
            BinaryPrimitives.WriteUInt64LittleEndian(record.AsSpan(8), Envelope.Checksum(key, record));
            await storage.WriteStateAsync("record", key.GrainId, new GrainState<RawRecord>(new RawRecord { Bytes = record }, null));
        }

        await new RunList(new RunStore(storage)).Set(new RunEntry(run, RunNeed.Clock, 0));
    }

    private static byte[] Renamed(byte[] clock, string run)
    {
        JsonNode state = JsonNode.Parse(clock.AsSpan(Envelope.HeaderLength))!;
        state["Progress"]!["Run"] = run;
        return [.. clock[..Envelope.HeaderLength], .. Encoding.UTF8.GetBytes(state.ToJsonString())];
    }
}
