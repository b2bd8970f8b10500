namespace SimCluster.Runs;

/// <summary>What the run cost, from the clock's counts and the process's own.</summary>
internal sealed class Performance(RunLoad load, ProcessFigures process)
{
    public RunLoad Load => load;

    /// <summary>A resumed run began before this process did.</summary>
    public double WallSeconds => Math.Max(process.WallSeconds, load.ElapsedSeconds);

    public double CpuSeconds => process.CpuSeconds ?? double.NaN;

    public double EpisodesPerSecond => load.EpisodesPlayed / WallSeconds;

    public double TicksPerSecond => load.TickSeconds.Count / (load.ElapsedSeconds - load.WarmUpSeconds);

    /// <summary>Of the largest process, be it this one or a silo.</summary>
    public long PeakMemoryBytes => load.Silos.Aggregate(process.PeakMemoryBytes, (most, silo) => Math.Max(most, silo.PeakMemoryBytes));

    public double CheckpointShare => load.ShardSeconds > 0 ? load.CheckpointSeconds / load.ShardSeconds : 0;

    public double TickP50Seconds { get; } = load.TickSeconds.Quantile(0.5);

    public double TickP99Seconds { get; } = load.TickSeconds.Quantile(0.99);

    public double TickMaxSeconds { get; } = load.TickSeconds.Quantile(1);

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
        new("tick_p50_seconds", TickP50Seconds),
        new("tick_p90_seconds", load.TickSeconds.Quantile(0.9)),
        new("tick_p95_seconds", load.TickSeconds.Quantile(0.95)),
        new("tick_p99_seconds", TickP99Seconds),
        new("tick_max_seconds", TickMaxSeconds),
        new("missed_ticks", load.MissedTicks),
        new("lag_seconds", load.LagSeconds),
        new("checkpoints", load.Checkpoints),
        new("checkpoint_seconds", load.CheckpointSeconds),
        new("checkpoint_share", CheckpointShare),
        new("retries", load.Retries),
        new("replayed_episodes", load.ReplayedEpisodes),
    ];
}
