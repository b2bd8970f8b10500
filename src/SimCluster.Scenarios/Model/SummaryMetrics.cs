namespace SimCluster.Scenarios;

/// <summary>A numeric field of summary.json. It is null in a run that lacks the figure which it needs.</summary>
internal sealed record SummaryMetric(string Name, Figure Needs = Figure.None)
{
    /// <summary>Whether it lies between 0 and 1, so that a limit such as 95 is a mistake.</summary>
    public bool IsShare { get; init; }
}

/// <summary>The fields of summary.json that a threshold can name.</summary>
internal static class SummaryMetrics
{
    public static IReadOnlyList<SummaryMetric> OfLearner { get; } =
    [
        new("mean_regret", Figure.Regret),
        new("regret_ci_low", Figure.Regret),
        new("regret_ci_high", Figure.Regret),
        new("total_regret", Figure.Regret),
        new("median_regret", Figure.Regret),
        new("p90_regret", Figure.Regret),
        new("p99_regret", Figure.Regret),
        new("max_regret", Figure.Regret),
        new("regret_slope", Figure.Regret),
        new("mean_final_gap", Figure.Gap),
        new("final_gap_ci_low", Figure.Gap),
        new("final_gap_ci_high", Figure.Gap),
        new("max_final_gap", Figure.Gap),
        new("share_at_optimum", Figure.Gap) { IsShare = true },
        new("mean_realised_cost", Figure.RealisedCost),
        new("realised_cost_ci_low", Figure.RealisedCost),
        new("realised_cost_ci_high", Figure.RealisedCost),
        new("fill_rate", Figure.Shelf) { IsShare = true },
        new("stock_out_rate", Figure.Shelf) { IsShare = true },
        new("mean_episodes_at_max_stock", Figure.Shelf),
        new("share_at_max_stock", Figure.Shelf) { IsShare = true },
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
