using System.Buffers.Binary;

namespace SimCluster.Grains.Tests;

public class RunTests(GrainCluster cluster) : IClassFixture<GrainCluster>
{
    /// <summary>Plays one tick, checkpoints it, and then waits for an hour.</summary>
    private static readonly RunPlan Stalling =
        RunPlanner.Parse(TestScenarios.Online(20, "{episodes_per_tick: 10, tick_interval: 1h, checkpoint_interval: 1ms}"));

    [Fact]
    public async Task Grains_give_what_playing_each_product_location_alone_gives()
    {
        using var folder = new ScratchFolder();
        RunPlan[] plans =
        [
            RunPlanner.Parse(TestScenarios.Online(700)),
            RunPlanner.Parse(TestScenarios.OfflineSweep()),
            RunPlanner.Read(TestScenarios.History(folder), []),
        ];
        foreach (RunPlan plan in plans)
        {
            Assert.Equal(
                RunOutcome.Packed(RunOutcome.PlayedDirectly(plan)), RunOutcome.Packed((await cluster.Play(plan)).ProductLocations));
        }
    }

    [Fact]
    public async Task A_curve_ends_on_the_clustered_mean_of_the_final_results()
    {
        RunOutcome run = await cluster.Play(RunPlanner.Parse(TestScenarios.Online(200)));
        double[] regrets = [.. run.ProductLocations.Select(productLocation => productLocation.Learners[0].Score.Regret)];
        Interval expected = ClusteredMean.Of(
            regrets.Length, regrets.Sum(), regrets.Sum(regret => regret * regret), By(key => key.ProductIndex),
            By(key => key.LocationIndex)).Interval;

        CurvePoint[] fleet = [.. run.Curves.Where(point => point is { Learner: 0, Group: CurvePoint.WholeFleet })];
        Assert.Equal(Enumerable.Range(1, 200), fleet.Select(point => point.Episode));
        Assert.Equal(expected.Mean, fleet[^1].Headline.Mean, 1e-9);
        Assert.Equal(expected.High, fleet[^1].Headline.High, 1e-6);
        Assert.Equal(expected.Mean, run.Progress.Learners[0].MeanRegret, 1e-9);
        Assert.Equal(regrets[20..].Average(), run.Curves.Last(point => point is { Learner: 0, Group: 1 }).Headline.Mean, 1e-9);
        Assert.Equal(40L * 200 * run.Progress.Learners.Count, run.Progress.Load.EpisodesPlayed);

        IEnumerable<ClusterSum> By(Func<ProductLocationKey, int> cluster) =>
            run.ProductLocations.GroupBy(
                productLocation => cluster(productLocation.Key), productLocation => productLocation.Learners[0].Score.Regret)
                .Select(same => new ClusterSum(same.Count(), same.Sum()));
    }

    [Fact]
    public async Task A_cancelled_run_frees_its_grains_and_state_and_does_not_come_back()
    {
        (RunClient client, string run) = await cluster.Start(Stalling);
        await GrainCluster.Reaches(client, 10);
        Assert.Contains("checkpoint", cluster.Storage.KindsStoredFor(run));

        await client.Cancel();
        await Eventually.True(
            () => cluster.Storage.KindsStoredFor(run) is ["clock", "curves", "plan"] && cluster.Shards.All(shards => shards.Count == 0),
            () => string.Join(", ", cluster.Storage.KindsStoredFor(run)));
        await client.Submit(Stalling);
        await client.Start();
        Assert.Equal(RunPhase.Cancelled, (await client.Progress())!.Phase);
    }

    [Fact]
    public async Task A_damaged_checkpoint_fails_the_run_until_it_is_repaired()
    {
        (RunClient client, RunProgress failed) = await Spoil((_, checkpoint) => checkpoint[^1] ^= 1);
        Assert.Contains("'checkpoint' 3 is damaged", failed.Problem);

        await client.Start(repair: true);
        Assert.Equal(
            RunOutcome.Packed(RunOutcome.PlayedDirectly(Stalling)),
            RunOutcome.Packed((await RunOutcome.Collect(client, Stalling)).ProductLocations));
    }

    [Fact]
    public async Task A_newer_checkpoint_is_not_replaced_even_by_a_repair()
    {
        (RunClient client, RunProgress failed) = await Spoil((key, checkpoint) =>
        {
            BinaryPrimitives.WriteInt32LittleEndian(checkpoint.AsSpan(4), 99);
            BinaryPrimitives.WriteUInt64LittleEndian(checkpoint.AsSpan(8), Envelope.Checksum(key, checkpoint));
        });
        Assert.Contains("newer SimCluster", failed.Problem);

        await client.Start(repair: true);
        Assert.Equal(failed.Problem, (await client.Follow(_ => { })).Problem);
        await client.Cancel();
    }

    /// <summary>Changes a shard's checkpoint, and makes the run need it. A new clock does not wait out the old one's interval.</summary>
    private async Task<(RunClient Client, RunProgress Failed)> Spoil(Action<RecordKey, byte[]> spoil)
    {
        (RunClient client, string run) = await cluster.Start(Stalling);
        await GrainCluster.Reaches(client, 10);
        IShardGrain shard = cluster.Silos.Client.GetGrain<IShardGrain>(3, run);
        await shard.Checkpoint();
        await cluster.Silos.DeactivateAsync(shard);
        spoil(RecordKey.Checkpoint(run, 3), cluster.Storage.BytesOf(RecordKey.Checkpoint(run, 3))!);
        await client.Start();
        RunProgress end = await client.Follow(_ => { });
        Assert.Equal((RunPhase.Failed, true), (end.Phase, end.ProblemIsBadInput));
        return (client, end);
    }
}
