namespace SimCluster.Scenarios;

/// <summary>The fields of summary.json that a threshold can name: a learner's results, and these, which measure the load.</summary>
internal static class SummaryMetrics
{
    private const MetricTraits Share = MetricTraits.Share, Live = MetricTraits.Live;
    private const MetricTraits Rising = MetricTraits.Rising, ByStage = MetricTraits.ByStage, Paced = ByStage | MetricTraits.NeedsPace;

    /// <summary>The fields of a learner in performance. They measure the load, and are not kept by group or by cell.</summary>
    public static IReadOnlyList<SummaryMetric> OfDecisions { get; } =
        [new("decision_mean_seconds", Live), new("decision_p50_seconds", Live), new("decision_p99_seconds", Live)];

    public static IReadOnlyList<SummaryMetric> WithLearner { get; } = [.. LearnerMetrics.All, .. OfDecisions];

    public static IReadOnlyList<SummaryMetric> OfPerformance { get; } =
    [
        new("wall_seconds", Rising),
        new("run_seconds", Rising),
        new("cpu_seconds"),
        new("episodes_played", Rising),
        new("episodes_per_second", Live),
        new("episodes_per_cpu_second"),
        new("peak_memory_bytes", Rising),
        new("shards", Rising),
        new("episodes_per_tick", Rising),
        new("ticks", ByStage | Rising),
        new("ticks_per_second", ByStage),
        new("tick_p50_seconds", ByStage),
        new("tick_p90_seconds", ByStage),
        new("tick_p95_seconds", ByStage),
        new("tick_p99_seconds", ByStage),
        new("tick_max_seconds", ByStage | Rising),
        new("missed_ticks", Paced | Rising),
        new("lag_seconds", Paced),
        new("checkpoints", Rising),
        new("checkpoint_seconds", Rising),
        new("checkpoint_share", Live | Share),
        new("retries", Rising),
        new("replayed_episodes", Rising),
        new("ticks_per_second_asked", Paced),
        new("ticks_per_second_held", Paced),
        new("response_p50_seconds", Paced),
        new("response_p90_seconds", Paced),
        new("response_p99_seconds", Paced),
        new("response_max_seconds", Paced | Rising),
        new("cpu_share", Live | Share),
        new("gc_pause_share", Live | Share),
        new("clock_save_share", Live | Share),
        new("waves", Rising),
    ];
}
