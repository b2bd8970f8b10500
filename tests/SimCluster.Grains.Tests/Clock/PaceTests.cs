using Microsoft.Extensions.Time.Testing;

namespace SimCluster.Grains.Tests.Clock;

/// <summary>Every expected value here was worked out by hand.</summary>
public class PaceTests
{
    private const string Spike = """
        clock.stages=[{name: calm, ticks_per_second: 1, duration: 2s}, {name: spike, ticks_per_second: 4, duration: 1s},
                      {name: rest, ticks_per_second: 1, duration: 3s}]
        """;

    [Fact]
    public async Task A_tick_waits_for_its_place_in_the_schedule()
    {
        var time = new FakeTimeProvider();
        var pace = new Pace(Schedule.Steady(TimeSpan.FromSeconds(10)), firstTick: 7, time);
        await pace.WaitFor(7, default);
        time.Advance(TimeSpan.FromSeconds(3));

        Task next = pace.WaitFor(8, default);
        time.Advance(TimeSpan.FromSeconds(6));
        Assert.False(next.IsCompleted);
        time.Advance(TimeSpan.FromSeconds(1));
        await next;
    }

    [Fact]
    public void Response_time_grows_with_the_backlog_while_tick_time_does_not()
    {
        TimedRun run = TimedRun.Play(tick => tick < 2 ? 14 : 5, "episodes=5", "clock.tick_interval=10s");

        Assert.Equal([0, 14, 28, 33, 40], run.Ticks.Select(tick => tick.Start));
        Assert.Equal([14, 18, 13, 8, 5], run.Ticks.Select(tick => tick.ResponseSeconds()));
        Assert.Equal([4, 8, 3, 0, 0], run.Ticks.Select(tick => tick.LagSeconds()));
        Assert.Equal(
            (18, 14, 3, 0.1), (run["response_max_seconds"], run["tick_max_seconds"], run["missed_ticks"], run["ticks_per_second_held"]));
    }

    [Fact]
    public void An_overloaded_run_holds_the_pace_of_its_service_time()
    {
        TimedRun run = TimedRun.Play(_ => 0.025, "episodes=300", "clock.tick_interval=10ms");

        // Tick n, counted from 0, is due at 10 n ms and ends at 25 (n + 1) ms. The histogram's buckets allow 4%.
        Assert.Equal(4.51, run["response_max_seconds"], 1e-5);
        Assert.Equal(4.5, run["lag_seconds"], 1e-5);
        Assert.Equal(4.465, run["response_p99_seconds"], 0.04 * 4.465);
        Assert.Equal(2.26, run["response_p50_seconds"], 0.04 * 2.26);
        Assert.Equal(100, run["ticks_per_second_asked"], 1e-3);
        Assert.Equal(40, run["ticks_per_second_held"], 1e-3);
    }

    [Fact]
    public void Each_stage_has_its_own_figures()
    {
        TimedRun run = TimedRun.Play(_ => 0.5, Spike);

        Assert.Equal([0, 1, 2, 2.25, 2.5, 2.75, 3, 4, 5], run.Ticks.Select(tick => tick.Due));
        Assert.Equal([0.5, 0.5, 0.5, 0.75, 1, 1.25, 1.5, 1, 0.5], run.Ticks.Select(tick => tick.ResponseSeconds()));
        Assert.Equal(
            [("calm", 1, 1, 0, 0), ("spike", 4, 2, 4, 1), ("rest", 1, 1.5, 1, 0)],
            run.Performance.Stages.Select(
                one => (one.Name, one.Load.AskedPace(), one.Load.HeldPace(), one.Load.MissedTicks, one.Load.LagSeconds)));
    }

    [Fact]
    public void A_spike_after_half_a_tick_is_asked_for_its_own_pace()
    {
        TimedRun run = TimedRun.Play(_ => 0.001, Spike, "clock.stages.1.duration=2.5s");

        Assert.Equal([1.2, 4, 1], run.Performance.Stages.Select(stage => Math.Round(stage.Load.AskedPace(), 3)));
    }

    [Fact]
    public void The_time_left_and_the_stage_come_from_the_schedule()
    {
        TimedRun run = TimedRun.Play(_ => 0.125, Spike);

        Assert.Equal(
            [new("calm", 5), new("spike", 4), new("spike", 3.75), new("spike", 3.5), new("spike", 3.25), new("rest", 3)],
            run.Timetables.Take(6));
    }

    [Fact]
    public void A_slow_stage_keeps_its_samples_beside_a_spike_of_many_ticks()
    {
        TimedRun run = TimedRun.Play(
            _ => 1e-4,
            "clock.stages=[{name: calm, ticks_per_second: 1, duration: 5s}, {name: spike, ticks_per_second: 2000, duration: 1s}]");

        Assert.Equal([1, 2, 3, 4, 5, 6], run.Performance.Load.Timeline.Take(6).Select(sample => sample.Ticks));
        Assert.InRange(run.Performance.Load.Timeline.Count, 250, 512);
    }

    [Fact]
    public void A_ramp_is_even_and_the_last_pace_goes_on()
    {
        // In t seconds, a pace that climbs from 0 by 2 each second makes t² ticks.
        var schedule = new Schedule([new("up", 6, 3, Ramps: true), new("down", 2, 2, Ramps: true)]);

        Assert.Equal(17, schedule.Ticks);
        Assert.Equal([0, 1, 2, 3, 4, 5, 6], new[] { 0, 1, 4, 9, 14, 17, 19 }.Select(tick => schedule.DueSeconds(tick)));
        Assert.Equal([0, 1, 1], new[] { 8, 9, 100 }.Select(tick => schedule.StageOf(tick)));
    }

    [Theory]
    [InlineData("metric: missed_ticks, max: 2", 4)]
    [InlineData("metric: response_max_seconds, max: 0.9", 4)]
    [InlineData("metric: response_p50_seconds, max: 0.6", 7)]
    [InlineData("metric: response_p50_seconds, max: 0.6, stage: spike", 5)]
    [InlineData("metric: ticks_per_second_held, min: 3, stage: spike", 4)]
    [InlineData("metric: lag_seconds, max: 0.1, stage: spike", 5)]
    [InlineData("metric: lag_seconds, max: 0.1", -1)]
    [InlineData("metric: response_p50_seconds, max: 0.8", -1)]
    [InlineData("metric: response_p99_seconds, max: 0.6, stage: calm", -1)]
    public void A_threshold_fails_at_the_first_tick_after_which_it_cannot_hold(string threshold, int tick)
    {
        TimedRun run = TimedRun.Play(_ => 0.5, Spike, $"thresholds=[{{{threshold}}}]");

        Assert.Equal(tick, run.Judged.FindIndex(results => results[0].HasFailed));
        Assert.Equal(tick < 0 ? ThresholdOutcome.Held : ThresholdOutcome.Failed, run.Judged[^1][0].Outcome);
    }

    [Theory]
    [InlineData("clock={}", "metric: missed_ticks, max: 0")]
    [InlineData("clock={}", "metric: response_p99_seconds, max: 1")]
    [InlineData(Spike, "metric: missed_ticks, max: 0, stage: rest")]
    public void A_threshold_on_what_was_not_measured_says_so(string clock, string threshold)
    {
        TimedRun run = TimedRun.Play(_ => 0.5, clock, "episodes=3", $"thresholds=[{{{threshold}}}]");

        Assert.StartsWith("not measured: ", ThresholdResult.Of(run.Plan.Thresholds[0], [], run.Performance).Sentence);
        Assert.Equal(ThresholdOutcome.NotMeasured, run.Judged[^1][0].Outcome);
    }

    /// <summary>
    /// At 100 ms a tick, the last of 100 ticks responds in 0.1 + 99 (0.1 - interval) seconds. That is at most 0.2 up to a pace of
    /// 10.102, which is 10.1 to three digits.
    /// </summary>
    [Theory]
    [InlineData(0.7)]
    [InlineData(9)]
    [InlineData(300)]
    public async Task Capacity_finds_the_pace_that_a_known_service_time_allows(double start)
    {
        var search = new CapacitySearch(least: 0.5, most: 1000, isWhole: false, precision: 0);

        await search.Run(
            start, pace => Task.FromResult(Judge(pace, TimedRun.Play(_ => 0.1, "episodes=100", $"clock.tick_interval={1 / pace}s"))));

        Assert.Equal((10.1, 10.2, 3), (search.Highest, search.Limit!.Load, search.TimesHeld));
    }

    /// <summary>A product takes 0.7 ms and a tick is due every 100 ms, so the same sum allows 144 products.</summary>
    [Fact]
    public async Task Capacity_finds_the_fleet_that_a_known_service_time_allows()
    {
        var search = new CapacitySearch(least: 1, most: 1e6, isWhole: true, precision: 0);

        await search.Run(
            1, size => Task.FromResult(Judge(size, TimedRun.Play(_ => size * 0.0007, "episodes=100", "clock.tick_interval=100ms"))));

        Assert.Equal((144, 145), (search.Highest, search.Limit!.Load));
    }

    [Fact]
    public async Task A_load_that_held_by_luck_is_not_the_answer()
    {
        var search = new CapacitySearch(least: 1, most: 1000, isWhole: true, precision: 0);

        await search.Run(5, load => Task.FromResult(
            Outcome(load, load <= 7 || (load == 8 && !search.Trials.Any(earlier => earlier.Load == 8)))));

        Assert.Equal((7, 3), (search.Highest, search.TimesHeld));
    }

    [Theory]
    [InlineData(false, null)]
    [InlineData(true, 50.0)]
    public async Task A_search_with_no_limit_in_its_range_ends(bool holds, double? highest)
    {
        var search = new CapacitySearch(least: 0.123456, most: 50, isWhole: false, precision: 0.1);

        await search.Run(5, load => Task.FromResult(Outcome(load, holds)));

        Assert.Equal(highest, search.Highest);
        Assert.InRange(search.Trials.Count, 2, 10);
        Assert.Equal(holds ? 5 : 0.123, search.Trials.Min(trial => trial.Load));
    }

    private static Trial Judge(double load, TimedRun run) => Outcome(load, run["response_max_seconds"] <= 0.2);

    private static Trial Outcome(double load, bool holds) => new(load, holds ? null : "too slow", new Dictionary<string, double>());
}
