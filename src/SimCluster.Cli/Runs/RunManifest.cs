using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SimCluster.Cli;

/// <summary>run.json: what `resume` needs to find a run again.</summary>
/// <param name="Run">The run's id.</param>
/// <param name="Cluster">How to reach its cluster, or null if it is embedded.</param>
/// <param name="KeepsState">Whether the user asked to keep the run's state after it has finished.</param>
internal sealed record RunManifest(string Run, ClusterAccess? Cluster, bool KeepsState)
{
    public string? Redis => Cluster?.Redis;

    /// <summary>The stored format of the release that started the run.</summary>
    public int Format { get; private init; } = StoredBytes.CurrentFormat;

    /// <summary>Set once every output is written.</summary>
    public int? ExitCode { get; init; }

    /// <summary>From --memory. It is needed again if the run must be submitted afresh.</summary>
    public long? MemoryLimit { get; init; }

    /// <summary>Shows whether the sales files still hold what they did, if the run died before it had stored them.</summary>
    public string? HistoryDigest { get; init; }

    public static string? DigestOfHistory(RunPlan plan)
    {
        var hash = new XxHash128();
        foreach (ShardPlan shard in plan.Source.HasInputs ? plan.Shards : [])
        {
            hash.Append(plan.Source.InputOf(shard));
        }

        return plan.Source.HasInputs ? Convert.ToHexStringLower(hash.GetCurrentHash()) : null;
    }

    /// <summary>Null if there is no such file, or if it is not a run's.</summary>
    public static RunManifest? TryRead(string path)
    {
        try
        {
            return File.Exists(path) ? Read(path) : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    public static RunManifest Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            JsonElement json = document.RootElement;
            int format = json.GetProperty("format").GetInt32();
            if (format > StoredBytes.CurrentFormat)
            {
                throw new BadInputException(path, "It was written by a newer SimCluster. Upgrade, then resume.");
            }

            string run = json.GetProperty("run").GetString() ?? throw new FormatException();
            ClusterAccess? cluster = ReadCluster(json, json.GetProperty("redis").GetString());
            return new RunManifest(run, cluster, json.GetProperty("keeps_state").GetBoolean())
            {
                Format = format,
                ExitCode = json.GetProperty("exit_code") is { ValueKind: JsonValueKind.Number } code ? code.GetInt32() : null,
                MemoryLimit = json.TryGetProperty("memory_limit", out JsonElement limit) ? (long?)JsonValue.Create(limit) : null,

                // It is a digest of the history as that format packs it, which no other format can work out again.
                HistoryDigest = format == StoredBytes.CurrentFormat ? OptionalText(json, "history_digest") : null,
            };
        }
        catch (Exception failure) when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new BadInputException(path, "It is damaged. Running the folder's scenario.yaml again gives the same results.");
        }
    }

    public void Write(string path) => JsonFile.Write(path, json =>
    {
        json.WriteNumber("format", StoredBytes.CurrentFormat);
        json.WriteString("run", Run);
        json.WriteString("redis", Redis);
        json.WriteString("redis_ca", Cluster?.RedisCa);
        json.WriteString("tls_cert", Cluster?.TlsCert);
        json.WriteString("tls_key", Cluster?.TlsKey);
        json.WriteString("tls_ca", Cluster?.TlsCa);
        json.WriteBoolean("keeps_state", KeepsState);
        json.WriteFigure("exit_code", ExitCode);
        json.WriteFigure("memory_limit", MemoryLimit);
        json.WriteString("history_digest", HistoryDigest);
    });

    private static ClusterAccess? ReadCluster(JsonElement json, string? redis) => redis is null ? null : new(redis)
    {
        RedisCa = OptionalText(json, "redis_ca"),
        TlsCert = OptionalText(json, "tls_cert"),
        TlsKey = OptionalText(json, "tls_key"),
        TlsCa = OptionalText(json, "tls_ca"),
    };

    private static string? OptionalText(JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement text) ? text.GetString() : null;
}
