namespace SimCluster.Grains.Tests;

public class MembershipTests(GrainCluster cluster) : IClassFixture<GrainCluster>
{
    [Fact]
    public async Task A_silo_that_joins_takes_its_share_of_shards_with_nothing_replayed()
    {
        RunPlan plan = RunPlanner.Parse(TestScenarios.Online(20, "{episodes_per_tick: 10, tick_interval: 1h}"));
        (RunClient client, _) = await cluster.Start(plan);
        await GrainCluster.Reaches(client, 10);
        await cluster.Silos.StartAdditionalSiloAsync();
        await cluster.Silos.WaitForLivenessToStabilizeAsync();

        // Starting it again makes a new schedule, whose first tick is due at once.
        await client.Start();
        RunOutcome run = await RunOutcome.Collect(client, plan);

        int[] shares = [.. run.Progress.Load.Silos.Select(silo => silo.Shards)];
        Assert.Equal((3, plan.Shards.Count), (shares.Length, shares.Sum()));
        Assert.InRange(shares.Max() - shares.Min(), 0, 1);
        Assert.Equal(0, run.Progress.Load.ReplayedEpisodes);
        Assert.Equal(RunOutcome.Packed(RunOutcome.PlayedDirectly(plan)), RunOutcome.Packed(run.ProductLocations));
    }
}
