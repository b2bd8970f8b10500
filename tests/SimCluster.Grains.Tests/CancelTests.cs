namespace SimCluster.Grains.Tests;

public class CancelTests(GrainCluster cluster) : IClassFixture<GrainCluster>
{
    [Fact]
    public async Task A_run_that_is_cancelled_within_a_tick_leaves_no_shard_behind()
    {
        RunPlan plan = RunPlanner.Parse(TestScenarios.Online(30, "{episodes_per_tick: 1, tick_interval: 1h}"));
        for (int seed = 0; seed < 6; seed++)
        {
            cluster.Faults.Seed(seed);
            await Task.WhenAll(Enumerable.Range(0, 4).Select(async place =>
            {
                (RunClient client, _) = await cluster.Start(plan);
                await Task.Delay(20 * place);
                await client.Cancel();
            }));
        }

        await Eventually.True(() => cluster.Shards.All(shards => shards.Count == 0), () => "Shards were left behind.");
    }
}
