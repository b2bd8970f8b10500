using Microsoft.Extensions.Time.Testing;

namespace SimCluster.Grains.Tests.Clock;

/// <summary>The clock's own pace and meter on a fake clock, with a fleet whose ticks take a known time.</summary>
internal sealed class TimedRun
{
    private const string Fleet = """
        periods: 1
        max_stock: 5
        costs: {holding: 1, lost_sale: 1}
        demand: {type: poisson, mean: 1}
        learners: [{algorithm: optimal}]
        """;

    public required RunPlan Plan { get; init; }

    public List<TickTimes> Ticks { get; } = [];

    /// <summary>The thresholds as they stood after each tick.</summary>
    public List<IReadOnlyList<ThresholdResult>> Judged { get; } = [];

    public List<Timetable?> Timetables { get; } = [];

    public Performance Performance { get; private set; } = null!;

    public double this[string metric] => Performance.Metrics.Single(one => one.Name == metric).Value;

    public static TimedRun Play(Func<int, double> serviceSeconds, params string[] changes)
    {
        var run = new TimedRun { Plan = Plans.Read(Fleet, changes) };
        var time = new FakeTimeProvider();
        var meter = new LoadMeter(run.Plan, new RunLoad { EpisodesPerTick = 1 }, time);
        var pace = new Pace(run.Plan.Clock.Schedule, firstTick: 0, time);
        for (int tick = 0; tick < run.Plan.Episodes; tick++)
        {
            time.Advance(TimeSpan.FromSeconds(pace.Lateness(tick) is < 0 and double early ? -early : 0));
            meter.StartTick();
            time.Advance(TimeSpan.FromSeconds(serviceSeconds(tick)));
            run.Ticks.Add(meter.EndTick(tick, tick + 1, tick + 1, pace));
            var progress = new RunProgress("run", RunPhase.Running, tick + 1, run.Plan.Episodes, 1) { Load = meter.Read() };
            run.Timetables.Add(Timetable.Of(run.Plan, progress));
            run.Judged.Add(ThresholdWatch.Judge(run.Plan, progress, new LearnerThresholds(run.Plan)));
        }

        run.Performance = new Performance(run.Plan, meter.Read(), new ProcessFigures(0, null, 0));
        return run;
    }
}
