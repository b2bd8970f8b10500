using System.Text.Json.Nodes;
using SimCluster.Cli.Tests.Monitoring;

namespace SimCluster.Cli.Tests.Deploy;

/// <summary>Starts Redis, the silos and the demo as the deployment files would.</summary>
public sealed class RehearsalTests : IDisposable
{
    private readonly List<LocalContainer> _started = [];
    private readonly int _redisPort = FreePort.Next();

    [SkippableFact]
    public async Task Compose_plays_the_demo_goes_on_with_it_after_a_restart_and_stops_a_silo_cleanly()
    {
        (LocalContainer demo, LocalContainer[] silos) = await PlayDemo(await ComposeFile.Read(), siloCount: 2);

        await demo.Restart();
        await Eventually.True(async () => (await Scrape.Of(demo.Url)).Names.Contains("simcluster_regret_mean"), () => demo.Process.Errors);

        string live = await Scrape.Http.GetStringAsync($"{demo.Url}/live.json");
        Assert.Contains("period-wise", Assert.Single(JsonNode.Parse(live)!["runs"]!.AsArray())!.ToJsonString());
        demo.Process.Signal("TERM");
        Assert.Contains("The run goes on in the cluster", (await demo.Process.Exit()).Errors);
        silos[0].Process.Signal("TERM");
        Assert.Contains("Stopped.\n", (await silos[0].Process.Exit()).Succeeded().Errors);
        Assert.False(await silos[0].IsHealthy());
    }

    [SkippableFact]
    public async Task Kubernetes_plays_the_demo_and_a_new_demo_pod_cancels_the_run_of_the_old_one()
    {
        using var secret = new ScratchFolder();
        new TestAuthority("cluster").Issue(secret.Root);
        Manifests manifests = await Manifests.Read() with { Certificates = secret.Root };
        Assert.EndsWith(RedisLink.LeastRights, string.Join(' ', manifests.Container("redis").Command));
        (await PlayDemo(manifests, siloCount: 1)).Demo.Process.Kill();

        LocalContainer next = Start(manifests.Container("demo"));
        await Eventually.True(() => next.Process.Errors.Contains("episode") || next.Process.HasExited, () => next.Process.Errors);

        Container client = manifests.Container("client");
        string[] status = [.. Dockerfile.Entrypoint, "status", .. client.Environment["CLUSTER"].Split(' '), "--json"];
        Finished listed = (await Start(client with { Command = status }).Process.Exit()).Succeeded();
        Assert.Equal(["cancelled", "running"], JsonNode.Parse(listed.Output)!["runs"].Items().Select(run => (string?)run["state"]));
    }

    public void Dispose() => _started.ForEach(container => container.Dispose());

    private async Task<(LocalContainer Demo, LocalContainer[] Silos)> PlayDemo(IDeployment deployment, int siloCount)
    {
        LocalContainer redis = Start(deployment.Container("redis"));
        await redis.Healthy();
        Assert.Equal("yes", await Setting("appendonly"));
        Assert.Equal("noeviction", await Setting("maxmemory-policy"));
        Assert.NotEmpty(await Setting("requirepass"));
        Assert.Null(Assert.Contains("/data", deployment.Container("redis").Mounts));

        LocalContainer[] silos = [.. Enumerable.Range(0, siloCount).Select(_ => Start(deployment.Container("silo")))];
        await Task.WhenAll(silos.Select(silo => silo.Healthy()));
        LocalContainer demo = Start(deployment.Container("demo"));
        await Eventually.True(async () => demo.Process.HasExited || await IsPlayedByAll(), () => demo.Process.Errors);
        Assert.False(demo.Process.HasExited, demo.Process.Errors);
        return (demo, silos);

        async Task<string> Setting(string name) =>
            (await redis.Exec([.. redis.HealthCheck[..^1], "config", "get", name])).Succeeded().Output.Split('\n')[1];

        async Task<bool> IsPlayedByAll()
        {
            await Task.Delay(200);
            Scrape[] scrapes = await Task.WhenAll(silos.Select(silo => Scrape.Of(silo.Url)));
            return scrapes.All(scrape => scrape.Values("simcluster_silo_product_locations").Sum() > 0)
                && scrapes.Any(scrape => scrape.Values("simcluster_regret_mean", "aggregated").Sum() > 0);
        }
    }

    private LocalContainer Start(Container container)
    {
        _started.Add(new LocalContainer(container, _redisPort));
        return _started[^1];
    }
}
