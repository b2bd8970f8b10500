using System.IO.Hashing;
using System.Text.Json;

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
            string text = File.ReadAllText(path);
            if (JsonSerializer.Deserialize(text, CommandJson.Default.ManifestFormatJson)?.Format > StoredBytes.CurrentFormat)
            {
                throw new BadInputException(path, "It was written by a newer SimCluster. Upgrade, then resume.");
            }

            ManifestJson json = JsonSerializer.Deserialize(text, CommandJson.Default.ManifestJson) ?? throw new JsonException();
            ClusterAccess? cluster = json.Redis is null ? null
                : new(json.Redis) { RedisCa = json.RedisCa, TlsCert = json.TlsCert, TlsKey = json.TlsKey, TlsCa = json.TlsCa };
            return new RunManifest(json.Run, cluster, json.KeepsState)
            {
                Format = json.Format,
                ExitCode = json.ExitCode,
                MemoryLimit = json.MemoryLimit,

                // It is a digest of the history as that format packs it, which no other format can work out again.
                HistoryDigest = json.Format == StoredBytes.CurrentFormat ? json.HistoryDigest : null,
            };
        }
        catch (JsonException)
        {
            throw new BadInputException(path, "It is damaged. Running the folder's scenario.yaml again gives the same results.");
        }
    }

    public void Write(string path) => JsonFile.Write(
        path,
        new ManifestJson(
            StoredBytes.CurrentFormat, Run, Redis, KeepsState, ExitCode, Cluster?.RedisCa, Cluster?.TlsCert, Cluster?.TlsKey,
            Cluster?.TlsCa, MemoryLimit, HistoryDigest),
        CommandJson.Default.ManifestJson);
}
