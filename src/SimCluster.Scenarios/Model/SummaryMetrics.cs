namespace SimCluster.Scenarios;

/// <summary>A numeric field of summary.json. One that a kind of run lacks is null there.</summary>
internal sealed record SummaryMetric(string Name, bool IsOnlineOnly = false, bool IsOfflineOnly = false)
{
    /// <summary>Whether it lies between 0 and 1, so that a limit such as 95 is a mistake.</summary>
    public bool IsShare { get; init; }

    public bool ExistsIn(RunKind kind) => kind == RunKind.Offline ? !IsOnlineOnly : !IsOfflineOnly;
}

/// <summary>The fields of summary.json that a threshold can name.</summary>
internal static class SummaryMetrics
{
    public static IReadOnlyList<SummaryMetric> OfLearner { get; } =
    [
        new("mean_regret", IsOnlineOnly: true),
        new("regret_ci_low", IsOnlineOnly: true),
        new("regret_ci_high", IsOnlineOnly: true),
        new("total_regret", IsOnlineOnly: true),
        new("median_regret", IsOnlineOnly: true),
        new("p90_regret", IsOnlineOnly: true),
        new("p99_regret", IsOnlineOnly: true),
        new("max_regret", IsOnlineOnly: true),
        new("regret_slope", IsOnlineOnly: true),
        new("mean_final_gap"),
        new("final_gap_ci_low"),
        new("final_gap_ci_high"),
        new("max_final_gap"),
        new("share_at_optimum") { IsShare = true },
        new("mean_realised_cost", IsOnlineOnly: true),
        new("realised_cost_ci_low", IsOnlineOnly: true),
        new("realised_cost_ci_high", IsOnlineOnly: true),
        new("fill_rate", IsOnlineOnly: true) { IsShare = true },
        new("stock_out_rate", IsOnlineOnly: true) { IsShare = true },
        new("mean_episodes_at_max_stock", IsOnlineOnly: true),
        new("share_at_max_stock", IsOnlineOnly: true) { IsShare = true },
        new("median_effective_sample_size"),
    ];

    public static IReadOnlyList<SummaryMetric> OfPerformance { get; } =
    [
        new("wall_seconds"),
        new("run_seconds"),
        new("cpu_seconds"),
        new("episodes_played"),
        new("episodes_per_second"),
        new("episodes_per_cpu_second"),
        new("peak_memory_bytes"),
        new("shards"),
        new("episodes_per_tick"),
        new("ticks"),
        new("ticks_per_second"),
        new("tick_p50_seconds"),
        new("tick_p90_seconds"),
        new("tick_p95_seconds"),
        new("tick_p99_seconds"),
        new("tick_max_seconds"),
        new("missed_ticks"),
        new("lag_seconds"),
        new("checkpoints"),
        new("checkpoint_seconds"),
        new("checkpoint_share") { IsShare = true },
        new("retries"),
        new("replayed_episodes"),
    ];
}
