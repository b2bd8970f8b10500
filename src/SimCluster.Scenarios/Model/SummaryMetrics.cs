namespace SimCluster.Scenarios;

[Flags]
internal enum MetricTraits
{
    None = 0,

    /// <summary>It lies between 0 and 1, so a limit such as 95 is a mistake.</summary>
    Share = 1,

    /// <summary>The clock can work it out after any tick. The others need the results of every product-location.</summary>
    Live = 2,

    /// <summary>It is live and never falls, so once it is over a limit it stays there.</summary>
    Rising = 4 | Live,

    /// <summary>It is measured only in a paced run.</summary>
    NeedsPace = 8,

    /// <summary>It is live, and each stage has its own.</summary>
    ByStage = 16 | Live,
}

/// <summary>A numeric field of summary.json. It is null in a run that lacks the figure which it needs.</summary>
internal sealed record SummaryMetric(string Name, MetricTraits Traits = MetricTraits.None, Figure Needs = Figure.None)
{
    public bool Is(MetricTraits trait) => Traits.HasFlag(trait);
}

/// <summary>The fields of summary.json that a threshold can name.</summary>
internal static class SummaryMetrics
{
    private const MetricTraits None = MetricTraits.None, Share = MetricTraits.Share, Live = MetricTraits.Live;
    private const MetricTraits Rising = MetricTraits.Rising, ByStage = MetricTraits.ByStage, Paced = ByStage | MetricTraits.NeedsPace;

    public static IReadOnlyList<SummaryMetric> OfLearner { get; } =
    [
        new("mean_regret", Rising, Figure.Regret),
        new("regret_ci_low", None, Figure.Regret),
        new("regret_ci_high", None, Figure.Regret),
        new("total_regret", Rising, Figure.Regret),
        new("median_regret", None, Figure.Regret),
        new("p90_regret", None, Figure.Regret),
        new("p99_regret", None, Figure.Regret),
        new("max_regret", Rising, Figure.Regret),
        new("regret_slope", None, Figure.Regret),
        new("mean_final_gap", Live, Figure.Gap),
        new("final_gap_ci_low", None, Figure.Gap),
        new("final_gap_ci_high", None, Figure.Gap),
        new("max_final_gap", Live, Figure.Gap),
        new("share_at_optimum", Live | Share, Figure.Gap),
        new("mean_realised_cost", Rising, Figure.RealisedCost),
        new("realised_cost_ci_low", None, Figure.RealisedCost),
        new("realised_cost_ci_high", None, Figure.RealisedCost),
        new("fill_rate", Live | Share, Figure.Shelf),
        new("stock_out_rate", Live | Share, Figure.Shelf),
        new("mean_episodes_at_max_stock", None, Figure.Shelf | Figure.OptimalLevels),
        new("share_at_max_stock", Share, Figure.Shelf | Figure.OptimalLevels),
        new("median_effective_sample_size"),
        new("mean_units_sold", Rising, Figure.Shelf),
        new("mean_units_lost", Rising, Figure.Shelf),
        new("mean_units_wasted", Rising, Figure.Shelf),
        new("mean_orders", Rising, Figure.Shelf),
        new("mean_stock", Live, Figure.Shelf),
        new("mean_holding_cost", Rising, Figure.Shelf),
        new("mean_lost_sale_cost", Rising, Figure.Shelf),
        new("mean_order_cost", Rising, Figure.Shelf),
        new("mean_waste_cost", Rising, Figure.Shelf),
        new("periods_of_cover", Live, Figure.Shelf),
        new("waste_share", Live | Share, Figure.Shelf),
        new("service_level", Live | Share, Figure.Shelf),
        new("service_level_asked", Share, Figure.Shelf),
        new("share_trapped", Share, Figure.Shelf),
    ];

    /// <summary>The fields of a learner in performance. They measure the load, and are not kept by group or by cell.</summary>
    public static IReadOnlyList<SummaryMetric> OfDecisions { get; } =
        [new("decision_mean_seconds", Live), new("decision_p50_seconds", Live), new("decision_p99_seconds", Live)];

    public static IReadOnlyList<SummaryMetric> WithLearner { get; } = [.. OfLearner, .. OfDecisions];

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
