using System.Diagnostics;

namespace SimCluster.Grains.Tests.OwnLearners;

public sealed class WorkerTests : IClassFixture<UserCluster>
{
    private readonly UserCluster _cluster;

    public WorkerTests(UserCluster cluster) => (_cluster = cluster).Mend(script => script);

    [SkippableFact]
    public async Task Ticks_waves_and_printing_change_no_byte()
    {
        Python.Require("numpy");
        (RunOutcome whole, byte[] trajectories) = await _cluster.Play(_cluster.Plan("print", "clock.episodes_per_tick=16"));
        (RunOutcome, byte[])[] others =
        [
            await _cluster.Play(_cluster.Plan(changes: "clock.episodes_per_tick=1")),
            await _cluster.Play(_cluster.Plan(), new WaveState(ShardsAtOnce: 1, Microseconds: 1)),
        ];

        Assert.All(others, other => Assert.True(other.Item1.IsBitForBit(whole) && other.Item2.SequenceEqual(trajectories)));
        Assert.Equal(2, whole.Progress.Load.Silos.Count);
        Assert.Contains("[mine] Printed before serve.", _cluster.Printed);
        Assert.Contains("[mine] Printed by Python.", _cluster.Printed);
        Assert.Contains("[mine] Written to the descriptor.", _cluster.Printed);
        await AllWorkersEnd();
    }

    [SkippableFact]
    public async Task A_shard_records_what_its_learners_were_scored_on()
    {
        Python.Require("numpy");
        (RunOutcome outcome, byte[] kept) = await _cluster.Play(_cluster.Plan());
        ProductLocationResult[] recorded = [.. outcome.ProductLocations.Where(result => result.Key.Location == "L2")];
        List<Trajectory> trajectories = new StoredBytes(kept).ReadAll(Trajectory.Load);

        Assert.Equal(3, trajectories.Count);
        foreach ((Trajectory trajectory, ProductLocationResult result) in trajectories.Zip(recorded))
        {
            double[] sales = new double[3];
            trajectory.Replay(periods: 3, (learner, _, seen) => sales[learner] += seen.ToArray().Sum(record => record.Sales));
            Assert.Equal(result.Learners.Select(learner => learner.Score.Sales), sales);
        }
    }

    [SkippableFact]
    public async Task A_run_whose_learner_failed_goes_on_once_it_is_mended()
    {
        Python.Require("numpy");
        RunPlan plan = _cluster.Plan("raise", "clock={episodes_per_tick: 1, checkpoint_interval: 1ms}");
        (RunClient client, _) = await _cluster.Grains.Start(plan);
        RunProgress failed = await client.Follow(_ => { });
        Assert.Equal((RunPhase.Failed, true), (failed.Phase, failed.ProblemIsBadInput));
        Assert.Matches(@"(?s)Product 'P1' in 'L1'.*'mine' failed in episode 6.*return 1 / 0.*ZeroDivisionError", failed.Problem);
        Assert.DoesNotMatch(@"SimCluster\.|simcluster/_", failed.Problem);
        await AllWorkersEnd();

        _cluster.Mend(script => script.Replace("1 / 0", "levels"));
        await client.Start();
        (RunOutcome mended, _) = await UserCluster.Collect(client, plan);

        Assert.Equal(("mine", 4), Assert.Single(mended.Progress.UserCodeChanges.Select(change => (change.Before.Name, change.Episode))));
        Assert.True(mended.IsBitForBit((await _cluster.Play(plan)).Outcome));
    }

    [SkippableFact]
    public async Task Repair_replays_a_learner_that_can_no_longer_load_its_state()
    {
        Python.Require("numpy");
        RunPlan plan = _cluster.Plan("raise", "clock={episodes_per_tick: 1, checkpoint_interval: 0}");
        (RunClient client, _) = await _cluster.Grains.Start(plan);
        await client.Follow(_ => { });
        _cluster.Mend(script => script.Replace("1 / 0", "levels").Replace("super().load(state)", "raise KeyError"));

        await client.Start();
        Assert.Contains("`resume --repair`", (await client.Follow(_ => { })).Problem);
        await client.Start(repair: true);
        Assert.Equal(RunPhase.Finished, (await client.Follow(_ => { })).Phase);
    }

    [SkippableFact]
    public async Task A_worker_that_always_crashes_ends_the_run()
    {
        Python.Require("numpy");
        (RunClient client, _) = await _cluster.Grains.Start(_cluster.Plan("crash", "fleet.products=1"));
        Assert.Matches("'mine' failed in episode 6.*exit code 137", (await client.Follow(_ => { })).Problem);
    }

    [SkippableFact]
    public async Task Silos_with_different_learners_refuse_the_run()
    {
        Python.Require("numpy");
        _cluster.Mend(script => script + "# Another version.\n", silo: 1);
        (RunClient client, _) = await _cluster.Grains.Start(_cluster.Plan());
        Assert.Matches(@"'mine' is Unruly \w+ on the silo number-\d, but the run has Unruly \w+", (await client.Follow(_ => { })).Problem);
    }

    [Theory]
    [InlineData("other", false, null, "has no command for the external learner 'other'")]
    [InlineData("other", true, "Other.dll 1", "has no plug-in with the algorithm 'other'")]
    [InlineData("smoothed-sales", true, "SamplePlugin.dll 1", "but the run has SamplePlugin.dll 1")]
    public async Task A_cluster_refuses_code_that_its_silos_lack(string name, bool isPlugin, string? version, string refusal)
    {
        RunPlan plan = _cluster.Plan();
        plan = plan with { Stored = plan.Stored with { UserCode = [new UserCode(name, isPlugin, version)] } };
        Assert.Contains(refusal, (await Assert.ThrowsAsync<RunFailedException>(() => _cluster.Grains.Start(plan))).Message);
    }

    [Fact]
    public async Task A_plug_in_scores_as_it_does_in_the_library_and_its_mistakes_are_placed()
    {
        RunPlan plan = _cluster.Plan(changes: "learners=[{algorithm: smoothed-sales, options: {margin: 1}}]");
        PlannedProductLocation first = plan.ProductLocations()[0];
        var bare = new LearnerKind("bare", LearnerTraits.Online, (_, task) => new SamplePlugin.SmoothedSales(task, new(Margin: 1)));
        first = first with { Setup = first.Setup with { Learners = [new NamedLearner("bare", new("bare"), bare)] } };
        Assert.Equal(first.Play().Learners[0].Score, (await _cluster.Play(plan)).Outcome.ProductLocations[0].Learners[0].Score);

        (RunClient client, _) =
            await _cluster.Grains.Start(_cluster.Plan(changes: "learners=[{name: x, algorithm: slips, options: {slip: throws}}]"));
        string problem = (await client.Follow(_ => { })).Problem!;
        Assert.Matches(@"(?s)^Product 'P1' in 'L1': The learner 'x' failed in episode 3\. .*Slipped.*SlippingLearner\.Observe", problem);
        Assert.DoesNotContain("SimCluster.Plugins", problem);
    }

    private Task AllWorkersEnd() => Eventually.True(
        () => !Directory.GetFiles(_cluster.Pids).Select(file => int.Parse(Path.GetFileName(file)))
            .Intersect(Process.GetProcesses().Select(process => process.Id)).Any(),
        () => "A worker outlived its run.");
}
