using StackExchange.Redis;

namespace SimCluster.Cli.Tests.Cluster;

public class OutageTests
{
    [SkippableFact]
    public async Task A_silo_is_paused_until_it_is_evicted_and_then_wakes_with_its_old_clock()
    {
        using RealCluster cluster = await RealCluster.Start();
        SiloProcess[] silos = await Task.WhenAll(cluster.StartSilo(), cluster.StartSilo());
        ClusterRun run = await ClusterRun.Start(cluster, seconds: 6);
        SiloProcess paused = await ClusterRun.SiloWithClock(silos);
        paused.Process.Signal("STOP");
        RunProgress before = await run.Until(_ => true);

        await run.Until(progress => progress.Episode > before.Episode + 1);
        Assert.Matches(@"The silo at \S+ does not answer", run.Client.Errors);
        paused.Process.Signal("CONT");
        await run.EndsUndisturbed();
        Finished evicted = await paused.Process.Exit();
        Assert.Contains("evicted this silo", evicted.Errors);
        Assert.Equal(1, evicted.ExitCode);
    }

    [SkippableFact]
    public async Task Redis_is_killed_and_starts_again()
    {
        using RealCluster cluster = await RealCluster.Start();
        await cluster.StartSilo();
        ClusterRun run = await ClusterRun.Start(cluster, seconds: 4);
        cluster.KillRedis();
        await Eventually.True(() => run.Client.Errors.Contains("Redis does not answer"), () => run.Client.Errors);

        await cluster.StartRedis();
        await run.EndsUndisturbed();
    }

    [SkippableFact]
    public async Task Redis_starts_again_empty_so_the_silo_exits_and_the_client_says_that_the_run_is_lost()
    {
        using RealCluster cluster = await RealCluster.Start();
        SiloProcess silo = await cluster.StartSilo();
        ClusterRun run = await ClusterRun.Start(cluster, seconds: 10);
        cluster.KillRedis();
        await cluster.StartRedis("--appendonly", "no");

        Finished[] ended = await Task.WhenAll(silo.Process.Exit(), run.Client.Exit());
        Assert.Contains("Redis no longer lists this silo", ended[0].Errors);
        Assert.Contains("The run is lost", ended[1].Errors);
        Assert.All(ended, process => Assert.Equal(1, process.ExitCode));
    }

    [SkippableFact]
    public async Task While_Redis_refuses_writes_status_works_and_cancel_names_the_cause()
    {
        using RealCluster cluster = await RealCluster.Start();
        await cluster.StartSilo();
        ClusterRun run = await ClusterRun.Start(cluster, seconds: 20);
        using ConnectionMultiplexer connection = await cluster.ConnectToRedis();
        IServer redis = connection.GetServers()[0];

        await redis.ConfigSetAsync("maxmemory", "1");
        await AssertNamed("Redis is out of memory");
        await redis.ConfigSetAsync("maxmemory", "0");

        // A snapshot that cannot replace a folder fails just as one on a full disk does.
        Directory.CreateDirectory(cluster.Folder.PathOf("dump.rdb"));
        await redis.ConfigSetAsync("save", "1 0");
        await Eventually.True(() => run.Client.Errors.Contains("Redis cannot write to its disk"), () => run.Client.Errors);
        await AssertNamed("Redis cannot write to its disk");

        // The deployments' probes must keep Redis within reach meanwhile.
        Assert.All(["docker-compose.yml", "deploy/kubernetes/redis.yaml"], file =>
            Assert.Matches(@"redis-cli, .*, dbsize\]", File.ReadAllText(Repository.PathOf(file))));
        Assert.True(await redis.DatabaseSizeAsync() > 0);

        async Task AssertNamed(string cause)
        {
            Finished[] both = await Task.WhenAll(
                cluster.Run("status", "--redis", cluster.Address), cluster.Run("cancel", run.Id, "--redis", cluster.Address));
            Assert.Contains(run.Id, both[0].Succeeded().Output);
            Assert.Contains(cause, both[1].Errors);
            Assert.Equal(1, both[1].ExitCode);
        }
    }

    [SkippableFact]
    public async Task A_silo_that_is_given_a_read_only_replica_says_so()
    {
        using var cluster = new RealCluster();
        await cluster.StartRedis("--replicaof", "127.0.0.1", $"{FreePort.Next()}");

        Finished refused = await cluster.Run("serve", "--redis", cluster.Address, "--silo-port", "0", "--gateway-port", "0");

        Assert.Equal(ExitCode.BadInput, refused.ExitCode);
        Assert.Contains("--redis: Redis is a read-only replica", refused.Errors);
    }

    [SkippableFact]
    public async Task The_client_is_killed_and_the_run_ends_without_it()
    {
        using RealCluster cluster = await RealCluster.Start();
        SiloProcess[] silos = await Task.WhenAll(cluster.StartSilo(), cluster.StartSilo());
        ClusterRun run = await ClusterRun.Start(cluster, seconds: 5);
        run.Client.Kill();
        SiloProcess leaving = await ClusterRun.SiloWithClock(silos);
        leaving.Process.Signal("TERM");
        await run.AssertUnfinished();

        (await leaving.Process.Exit()).Succeeded();
        RunProgress end = await run.Until(progress => progress.Phase == RunPhase.Finished);
        Assert.Equal(0, end.Load.ReplayedEpisodes);
        Assert.Contains("finished, not collected", (await cluster.Run("status", "--redis", cluster.Address)).Succeeded().Output);
        await run.EndsUndisturbed(cluster.Start("resume", "out"));
    }
}
