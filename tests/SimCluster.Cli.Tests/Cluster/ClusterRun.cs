using System.Text.Json;
using StackExchange.Redis;

namespace SimCluster.Cli.Tests.Cluster;

/// <summary>The undisturbed scenario under way on a real cluster, watched through what its clock stores.</summary>
internal sealed class ClusterRun(RealCluster cluster, ChildProcess client, string id, bool isRetail)
{
    public ChildProcess Client => client;

    public string Id => id;

    public static async Task<ClusterRun> Start(RealCluster cluster, int seconds, bool isRetail = false)
    {
        ChildProcess client = cluster.Start([.. Undisturbed.Paced(cluster.Folder, seconds, isRetail), "--redis", cluster.Address]);
        string manifest = cluster.Folder.PathOf("out/run.json");
        await Eventually.True(() => File.Exists(manifest), () => client.Errors);
        using var json = JsonDocument.Parse(File.ReadAllText(manifest));
        var run = new ClusterRun(cluster, client, json.RootElement.GetProperty("run").GetString()!, isRetail);
        await run.Until(progress => progress.Episode >= 5);
        return run;
    }

    public async Task<RunProgress> Until(Func<RunProgress, bool> condition)
    {
        using ConnectionMultiplexer redis = await cluster.ConnectToRedis();
        RunProgress? progress = null;
        await Eventually.True(
            async () =>
            {
                byte[]? record = await redis.GetDatabase().HashGetAsync($"simcluster/state/clock/{id}/record", "data");
                progress = record is null ? null : JsonSerializer.Deserialize(
                    record.AsSpan(Envelope.HeaderLength), StoredJson.Default.ClockState)!.Progress;
                return progress is not null && condition(progress);
            },
            () => $"{progress}\n{client.Errors}");
        return progress!;
    }

    /// <summary>A fault that came after the end would test nothing.</summary>
    public async Task AssertUnfinished() => Assert.Equal(RunPhase.Running, (await Until(_ => true)).Phase);

    public async Task<RunProgress> EndsUndisturbed(ChildProcess? collector = null)
    {
        (await (collector ?? client).Exit()).Succeeded();
        await Undisturbed.AssertSameAs(cluster.Folder.PathOf("out"), isRetail);
        return await Until(_ => true);
    }

    public static async Task<SiloProcess> SiloWithClock(params SiloProcess[] silos)
    {
        using var http = new HttpClient();
        string[] metrics = await Task.WhenAll(silos.Select(silo => http.GetStringAsync($"{silo.Url}/metrics")));
        return Assert.Single(silos.Where((_, index) => metrics[index].Contains("simcluster_realised_cost_mean{")).ToArray());
    }
}
