using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Reading;

public class LoadTestKeyTests
{
    private const string Stages = "clock.stages=[{name: calm, ticks_per_second: 5, duration: 20s}]";

    [Theory]
    [InlineData("1m30s", 90)]
    [InlineData("1h 2m 3s 500ms", 3723.5)]
    [InlineData("1e3ms", 1)]
    [InlineData(".5 s", 0.5)]
    public void A_time_may_have_several_parts(string text, double seconds) =>
        Assert.Equal(seconds, SmallWith($"clock.checkpoint_interval={text}").Clock.CheckpointInterval!.Value.TotalSeconds);

    [Fact]
    public void Episodes_default_to_what_the_stages_schedule() => Assert.Equal(
        2 * (100 + 1650),
        SmallWith("episodes=null", """
            clock={episodes_per_tick: 2, stages: [{ticks_per_second: 5, duration: 20s}, {ticks_per_second: 50, duration: 1m, ramp: true}]}
            """).Episodes);

    [Fact]
    public void Tags_stay_as_they_were_typed()
    {
        RunPlan plan = SmallWith("tags={build: 007, file: a.csv}");

        Assert.Equal(["007", "a.csv"], RunPlanner.Restore(plan.Stored.ToBytes()).Tags.Values);
    }

    [Theory]
    [InlineData("no tick_interval beside them", Stages, "clock.tick_interval=1s")]
    [InlineData("a pace above 0", Stages, "clock.stages.calm.ticks_per_second=0")]
    [InlineData("a time above 0", Stages, "clock.stages.calm.duration=0s")]
    [InlineData("true or false", Stages, "clock.stages.calm.ramp=slowly")]
    [InlineData("such as 250ms", "clock.tick_interval=1m30")]
    [InlineData("Did you mean 'calm'?", Stages, "thresholds=[{metric: missed_ticks, max: 1, stage: clam}]")]
    [InlineData("The clock has no stages", "thresholds=[{metric: missed_ticks, max: 1, stage: calm}]")]
    [InlineData("kept by stage, and retries is not", Stages, "thresholds=[{metric: retries, max: 1, stage: calm}]")]
    [InlineData("The fleet has no groups", "thresholds=[{learner: lcb, metric: mean_regret, max: 1, group: fresh}]")]
    [InlineData("Use one of: dry", "fleet.groups=[{name: dry}]", "thresholds=[{learner: lcb, metric: fill_rate, min: 1, group: fresh}]")]
    [InlineData("names no learner", "fleet.groups=[{name: dry}]", "thresholds=[{metric: retries, max: 1, group: dry}]")]
    [InlineData("short names with a value", "tags=[a, b]")]
    public void A_mistake_is_named_with_its_cure(string message, params string[] changes) =>
        Assert.Contains(message, Assert.Single(MistakesIn(Small, changes)).Message);

    [Theory]
    [InlineData("{metric: missed_ticks, max: 0}", "warning_not_measured")]
    [InlineData("{learner: lcb, metric: fill_rate, min: 0.9, abort: true}", "warning_abort_too_late")]
    public void A_threshold_that_cannot_do_its_job_gets_a_warning(string threshold, string key) =>
        Assert.Equal(key, Assert.Single(SmallWith($"thresholds=[{threshold}]").Notes).Key);
}
