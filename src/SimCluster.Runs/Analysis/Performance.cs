namespace SimCluster.Runs;

/// <summary>What the run cost, from the clock's counts and the process's own.</summary>
internal sealed class Performance(RunPlan plan, RunLoad load, ProcessFigures process)
{
    public RunLoad Load => load;

    /// <summary>A resumed run began before this process did.</summary>
    public double WallSeconds => Math.Max(process.WallSeconds, load.ElapsedSeconds);

    public double CpuSeconds => process.CpuSeconds ?? double.NaN;

    public double EpisodesPerSecond => load.EpisodesPerSecond();

    public double TicksPerSecond => load.TickSeconds.Count / TickingSeconds;

    /// <summary>Of the largest process, be it this one or a silo.</summary>
    public long PeakMemoryBytes => load.Silos.Aggregate(process.PeakMemoryBytes, (most, silo) => Math.Max(most, silo.PeakMemoryBytes));

    public double CheckpointShare => load.ShardSeconds > 0 ? load.CheckpointSeconds / load.ShardSeconds : 0;

    public PaceLoad Pace { get; } = load.Pace();

    /// <summary>Empty unless the scenario has stages.</summary>
    public IReadOnlyList<(string Name, PaceLoad Load)> Stages => plan.Clock.Schedule is { IsSteady: false } schedule
        ? [.. schedule.Stages.Select((stage, index) => (stage.Name, load.Stages.ElementAtOrDefault(index) ?? new()))]
        : [];

    /// <summary>The times of each learner's sampled decisions.</summary>
    public IReadOnlyList<(string Name, LogHistogram Seconds)> Decisions =>
        [.. plan.LearnerNames.Select((name, index) => (name, load.DecisionSeconds.ElementAtOrDefault(index) ?? new()))];

    public int Cores => Machines.Sum(silos => silos.Max(silo => silo.Cores));

    public string Processor => string.Join(", ", load.Silos.Select(silo => silo.Processor).OfType<string>().Distinct());

    /// <summary>How busy the cores of the busiest machine were, while ticks were played.</summary>
    public double CpuShare => Math.Min(
        Machines.Select(silos => silos.Sum(silo => silo.CpuSeconds) / silos.Max(silo => silo.Cores)).DefaultIfEmpty()
            .Max() / TickingSeconds, 1);

    public IReadOnlyList<Metric> Metrics =>
    [
        new("wall_seconds", WallSeconds),
        new("run_seconds", load.ElapsedSeconds),
        new("cpu_seconds", CpuSeconds),
        new("episodes_played", load.EpisodesPlayed),
        new("episodes_per_second", EpisodesPerSecond),
        new("episodes_per_cpu_second", load.EpisodesPlayed / CpuSeconds),
        new("peak_memory_bytes", PeakMemoryBytes),
        new("shards", load.Shards),
        new("episodes_per_tick", load.EpisodesPerTick),
        new("ticks", load.TickSeconds.Count),
        new("ticks_per_second", TicksPerSecond),
        .. TickMetrics(load.TickSeconds),
        new("missed_ticks", load.MissedTicks),
        new("lag_seconds", load.LagSeconds),
        new("checkpoints", load.Checkpoints),
        new("checkpoint_seconds", load.CheckpointSeconds),
        new("checkpoint_share", CheckpointShare),
        new("retries", load.Retries),
        new("replayed_episodes", load.ReplayedEpisodes),
        .. ScheduleMetrics(Pace),
        new("cpu_share", CpuShare),
        new("gc_pause_share", load.Silos.Select(silo => silo.PauseSeconds).DefaultIfEmpty().Max() / TickingSeconds),
        new("clock_save_share", load.SaveSeconds / TickingSeconds),
        new("waves", load.IsInWaves ? load.TickSeconds.Count : 0),
    ];

    private double TickingSeconds => load.ElapsedSeconds - load.WarmUpSeconds;

    /// <summary>Silos at one address share one machine's cores. Those that have left the run are not counted.</summary>
    private IEnumerable<IGrouping<string, SiloLoad>> Machines =>
        load.Silos.Where(silo => silo is { Cores: > 0, Shards: > 0 }).GroupBy(silo => silo.Silo[..Math.Max(silo.Silo.LastIndexOf(':'), 0)]);

    /// <summary>The fields of one stage.</summary>
    public static IReadOnlyList<Metric> MetricsOf(PaceLoad stage) =>
    [
        new("ticks", stage.TickSeconds.Count),
        new("ticks_per_second", stage.HeldPace()),
        .. TickMetrics(stage.TickSeconds),
        new("missed_ticks", stage.MissedTicks),
        new("lag_seconds", stage.LagSeconds),
        .. ScheduleMetrics(stage),
    ];

    /// <summary>The fields of one learner.</summary>
    public static IReadOnlyList<Metric> MetricsOf(LogHistogram decisions) =>
    [
        new("decision_mean_seconds", decisions.Sum / decisions.Count),
        new("decision_p50_seconds", decisions.Quantile(0.5)),
        new("decision_p99_seconds", decisions.Quantile(0.99)),
    ];

    /// <summary>The value that a threshold on performance is about, or null if the run did not measure it.</summary>
    public double? Measured(Threshold threshold)
    {
        if (Decisions.FirstOrDefault(learner => learner.Name == threshold.Learner).Seconds is { } decisions)
        {
            return decisions.Count > 0 ? MetricsOf(decisions).Single(metric => metric.Name == threshold.Metric).Value : null;
        }

        PaceLoad? stage = Stages.FirstOrDefault(each => each.Name == threshold.Stage).Load;
        bool isMeasured = threshold.Stage is not null ? stage?.TickSeconds.Count > 0
            : !threshold.Field.Is(MetricTraits.NeedsPace) || plan.Clock.Schedule is not null;
        return isMeasured ? (stage is null ? Metrics : MetricsOf(stage)).Single(metric => metric.Name == threshold.Metric).Value : null;
    }

    private static Metric[] TickMetrics(LogHistogram seconds) =>
    [
        new("tick_p50_seconds", seconds.Quantile(0.5)),
        new("tick_p90_seconds", seconds.Quantile(0.9)),
        new("tick_p95_seconds", seconds.Quantile(0.95)),
        new("tick_p99_seconds", seconds.Quantile(0.99)),
        new("tick_max_seconds", seconds.Quantile(1)),
    ];

    private static Metric[] ScheduleMetrics(PaceLoad pace) =>
    [
        new("ticks_per_second_asked", pace.AskedPace()),
        new("ticks_per_second_held", pace.HeldPace()),
        new("response_p50_seconds", pace.ResponseSeconds.Quantile(0.5)),
        new("response_p90_seconds", pace.ResponseSeconds.Quantile(0.9)),
        new("response_p99_seconds", pace.ResponseSeconds.Quantile(0.99)),
        new("response_max_seconds", pace.ResponseSeconds.Quantile(1)),
    ];
}
