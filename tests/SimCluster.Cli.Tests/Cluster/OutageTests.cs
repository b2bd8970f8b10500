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
