namespace SimCluster.Grains.Tests;

/// <summary>What the clock knows of a run while it goes on: groups, the worst product-locations, thresholds and decisions.</summary>
public class LiveStandingTests(GrainCluster cluster) : IClassFixture<GrainCluster>
{
    private const string Chain = """
        episodes: 200
        periods: 3
        max_stock: 30
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: {uniform: [4, 9]}}
        fleet: {locations: 5, groups: [{name: staples, products: 8}, {name: fresh, products: 1, demand: {season: {amplitude: 0.8}}}]}
        learners: [{name: pooled, algorithm: greedy, estimator: aggregated}, {algorithm: thompson}]
        clock: {episodes_per_tick: 3}
        """;

    [Fact]
    public async Task Groups_and_the_worst_ten_agree_with_the_final_results()
    {
        RunOutcome run = await cluster.Play(Plans.Read(Chain));

        GroupStanding fresh = run.Progress.Groups.Single(group => group is { Group: "fresh", Learner: "pooled" });
        Assert.Equal(run.ProductLocations[40..].Average(one => one.Learners[0].Score.Regret), fresh.MeanRegret, 1e-9);
        Assert.Equal(
            run.ProductLocations.Select(one => new WorstStanding(one.Key.Product, one.Key.Location, 0, one.Learners[1].Score.Regret))
                .OrderByDescending(one => one.Loss).Take(10),
            run.Progress.Learners[1].Worst);
        Assert.All(run.Progress.Load.DecisionSeconds, times => Assert.InRange(times.Count, 1, 2 * 45));
    }

    [Fact]
    public async Task An_abort_ends_the_run_early_with_the_results_of_the_episodes_played()
    {
        RunPlan plan = Plans.Read(Chain, """
            thresholds=[{learner: pooled, group: fresh, metric: mean_regret, max: 500, abort: true},
                        {learner: pooled, metric: mean_regret, max: 500, abort: true}]
            """);

        RunOutcome run = await cluster.Play(plan);

        int end = run.Progress.Episode;
        Assert.Equal([ThresholdOutcome.Failed, ThresholdOutcome.NotMeasured], run.Progress.Thresholds.Select(result => result.Outcome));
        Assert.Equal(RunOutcome.Packed([.. plan.ProductLocations().Select(one => one.Play(end))]), RunOutcome.Packed(run.ProductLocations));
        Assert.Equal(end, run.Curves[^1].Episode);

        // The threshold was lost in the last full tick, and one more episode ended the run.
        Assert.True(FreshRegret(end - 1) > 500 && FreshRegret(end - 4) <= 500);

        double FreshRegret(int episodes) => plan.ProductLocations()[40..].Average(one => one.Play(episodes).Learners[0].Score.Regret);
    }

    [Fact]
    public async Task Stages_change_no_result_and_every_tick_is_kept_across_a_new_clock()
    {
        RunPlan staged = Plans.Read(Chain, "episodes=null", """
            clock={stages: [{name: a, ticks_per_second: 200, duration: 500ms},
                            {name: b, ticks_per_second: 800, duration: 0.2s, ramp: true}]}
            """);
        (RunClient client, string run) = await cluster.Start(staged);
        await GrainCluster.Reaches(client, 20);
        await cluster.Silos.DeactivateAsync(cluster.Silos.Client.GetGrain<IClockGrain>(run));
        await client.Follow(_ => { });

        Assert.Equal(
            Enumerable.Range(0, 200).Select(tick => (tick, tick / 100)), (await client.Ticks()).Select(one => (one.Tick, one.Stage)));
        RunOutcome outcome = await RunOutcome.Collect(client, staged);
        Assert.Equal([100, 100], outcome.Progress.Load.Stages.Select(stage => stage.ResponseSeconds.Count));
        Assert.True(outcome.IsBitForBit(await cluster.Play(Plans.Read(Chain))));
    }
}
