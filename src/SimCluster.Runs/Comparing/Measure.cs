namespace SimCluster.Runs;

internal enum Dimension
{
    Number,
    Seconds,
    Bytes,
    Share,
}

/// <summary>A figure that is compared between runs, and that a guard can name.</summary>
/// <param name="Name">Its name in files and guards.</param>
/// <param name="Title">Its name for people.</param>
/// <param name="Dimension">What it counts, which decides how it is written.</param>
internal sealed record Measure(string Name, string Title, Dimension Dimension = Dimension.Number)
{
    /// <summary>Fields of a run's performance, in the order in which they are shown.</summary>
    public static IReadOnlyList<Measure> OfTiming { get; } =
    [
        new("ticks_per_second_asked", "Pace asked, ticks a second") { IsSetting = true },
        new("ticks_per_second_held", "Pace held, ticks a second") { MoreIsBetter = true },
        new("response_p50_seconds", "Response time, median", Dimension.Seconds),
        new("response_p90_seconds", "Response time, p90", Dimension.Seconds) { IsDetail = true },
        new("response_p99_seconds", "Response time, p99", Dimension.Seconds),
        new("response_max_seconds", "Response time, longest", Dimension.Seconds) { IsDetail = true },
        new("episodes_per_second", "Episodes a second") { MoreIsBetter = true },
        new("episodes_per_cpu_second", "Episodes a CPU second") { MoreIsBetter = true, IsDetail = true },
        new("ticks_per_second", "Ticks a second") { MoreIsBetter = true },
        new("tick_p50_seconds", "Tick time, median", Dimension.Seconds),
        new("tick_p90_seconds", "Tick time, p90", Dimension.Seconds) { IsDetail = true },
        new("tick_p95_seconds", "Tick time, p95", Dimension.Seconds) { IsDetail = true },
        new("tick_p99_seconds", "Tick time, p99", Dimension.Seconds),
        new("tick_max_seconds", "Tick time, longest", Dimension.Seconds) { IsDetail = true },
        new("missed_ticks", "Missed ticks") { IsDetail = true },
        new("lag_seconds", "Lag at the end", Dimension.Seconds) { IsDetail = true },
        new("run_seconds", "Run time", Dimension.Seconds),
        new("wall_seconds", "Wall time", Dimension.Seconds) { IsDetail = true },
        new("cpu_seconds", "CPU time", Dimension.Seconds) { IsDetail = true },
        new("peak_memory_bytes", "Peak memory", Dimension.Bytes),
        new("checkpoint_seconds", "Time in checkpoints", Dimension.Seconds) { IsDetail = true },
        new("checkpoint_share", "Share of time in checkpoints", Dimension.Share) { IsDetail = true },
        new("retries", "Retries") { IsDetail = true },
        new("replayed_episodes", "Replayed episodes") { IsDetail = true },
    ];

    /// <summary>Means of columns of units.csv.</summary>
    public static IReadOnlyList<Measure> OfResults { get; } =
    [
        .. from metric in LearnerMetrics.All
           where metric.ComparedAs is not null
           select new Measure($"mean_{metric.Column}", metric.ComparedAs!, metric.Is(MetricTraits.Share) ? Dimension.Share : default)
           {
               MoreIsBetter = metric.MoreIsBetter,
           },
    ];

    public bool MoreIsBetter { get; init; }

    /// <summary>The user chose it, so it is neither better nor worse.</summary>
    public bool IsSetting { get; init; }

    /// <summary>The terminal leaves it out, unless a guard names it.</summary>
    public bool IsDetail { get; init; }

    /// <summary>The column of units.csv whose mean it is.</summary>
    public string Column => Name["mean_".Length..];
}
