namespace SimCluster.Cli.Tests.Cluster;

public class SiloDeathTests
{
    [SkippableFact]
    public async Task The_silo_with_the_clock_is_killed()
    {
        using RealCluster cluster = await RealCluster.Start();
        SiloProcess[] silos = await Task.WhenAll(cluster.StartSilo(), cluster.StartSilo(), cluster.StartSilo());
        ClusterRun run = await ClusterRun.Start(cluster, seconds: 6, isRetail: true);
        (await ClusterRun.SiloWithClock(silos)).Process.Kill();
        await run.AssertUnfinished();

        RunProgress end = await run.EndsUndisturbed();
        Assert.Equal(2, end.Load.Silos.Count(silo => silo.Shards > 0));
    }

    [SkippableFact]
    public async Task A_silo_that_is_asked_to_stop_hands_on_all_its_work()
    {
        using RealCluster cluster = await RealCluster.Start();
        SiloProcess silo = await cluster.StartSilo();
        ClusterRun run = await ClusterRun.Start(cluster, seconds: 6);
        silo.Process.Signal("TERM");
        (await silo.Process.Exit()).Succeeded();
        await run.AssertUnfinished();

        await cluster.StartSilo();
        Assert.Equal(0, (await run.EndsUndisturbed()).Load.ReplayedEpisodes);
    }

    [SkippableFact]
    public async Task Every_silo_is_killed_and_new_ones_start_on_other_ports()
    {
        using RealCluster cluster = await RealCluster.Start();
        SiloProcess[] silos = await Task.WhenAll(cluster.StartSilo(), cluster.StartSilo());
        ClusterRun run = await ClusterRun.Start(cluster, seconds: 4);
        Array.ForEach(silos, silo => silo.Process.Kill());
        await run.AssertUnfinished();

        await Task.WhenAll(cluster.StartSilo(), cluster.StartSilo());
        await run.EndsUndisturbed();
    }
}
