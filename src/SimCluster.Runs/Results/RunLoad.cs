namespace SimCluster.Runs;

/// <summary>What a run has cost so far. The clock stores it, so totals go on from where they were after a crash.</summary>
internal sealed record RunLoad
{
    /// <summary>The time for which a clock has driven the run, pauses for the pace included.</summary>
    public double ElapsedSeconds { get; init; }

    /// <summary>The part of it in which a paced run activated its fleet, before the first tick.</summary>
    public double WarmUpSeconds { get; init; }

    /// <summary>Product-locations x episodes x learners. An episode that is replayed counts once.</summary>
    public long EpisodesPlayed { get; init; }

    public int EpisodesPerTick { get; init; }

    /// <summary>The time between ticks that is asked for at present, or 0.</summary>
    public double TickIntervalSeconds { get; init; }

    public int Shards { get; init; }

    /// <summary>Whether a few shards at a time play the whole run and are freed. Each wave then counts as one tick.</summary>
    public bool IsInWaves { get; init; }

    /// <summary>The time from the start of each tick until its last shard had answered.</summary>
    public LogHistogram TickSeconds { get; init; } = new();

    /// <summary>The ticks of a paced run that had not ended when the next was due.</summary>
    public long MissedTicks { get; init; }

    /// <summary>How far a paced run is behind its schedule.</summary>
    public double LagSeconds { get; init; }

    /// <summary>Shard checkpoints written.</summary>
    public long Checkpoints { get; init; }

    /// <summary>The time that they took, added over shards, which work side by side.</summary>
    public double CheckpointSeconds { get; init; }

    /// <summary>The time that shards spent on ticks, checkpoints included, added in the same way.</summary>
    public double ShardSeconds { get; init; }

    public double CheckpointIntervalSeconds { get; init; }

    /// <summary>When the shard with the oldest checkpoint wrote it, or the run's start if one has none.</summary>
    public DateTimeOffset OldestCheckpoint { get; init; }

    public DateTimeOffset LastTick { get; init; }

    /// <summary>Calls to shards that failed or timed out, and were made again.</summary>
    public long Retries { get; init; }

    /// <summary>Product-location episodes that were played again to recover lost state.</summary>
    public long ReplayedEpisodes { get; init; }

    /// <summary>Each silo that has worked on the run.</summary>
    public IReadOnlyList<SiloLoad> Silos { get; init; } = [];

    /// <summary>Some hundreds of ticks, spread over the run, with those on both sides of each change of stage.</summary>
    public IReadOnlyList<TickSample> Timeline { get; init; } = [];

    /// <summary>When the run was submitted. A run of format 1 did not note it.</summary>
    public DateTimeOffset? Started { get; init; }

    /// <summary>One for each stage of a paced run. A steady pace is one stage.</summary>
    public IReadOnlyList<PaceLoad> Stages { get => field ?? []; init; }

    /// <summary>For each learner, the times of a sample of its decisions.</summary>
    public IReadOnlyList<LogHistogram> DecisionSeconds { get => field ?? []; init; }

    /// <summary>The time for which the clock waited for its own writes between ticks.</summary>
    public double SaveSeconds { get; init; }

    /// <summary>It goes by the clock's time, which is known while the run plays, so the live figure is the final one.</summary>
    public double EpisodesPerSecond() => EpisodesPlayed / ElapsedSeconds;

    /// <summary>All stages together. It has no ticks if the run has no pace.</summary>
    public PaceLoad Pace() => Stages.Aggregate(new PaceLoad(), (earlier, later) => earlier + later);
}

/// <summary>A silo's shards at present, the episodes it has played, and its process's peak resident memory.</summary>
internal sealed record SiloLoad(string Silo, int Shards, long EpisodesPlayed, long PeakMemoryBytes)
{
    /// <summary>What its whole process used while the run's ticks were played, like <see cref="PauseSeconds"/>.</summary>
    public double CpuSeconds { get; init; }

    /// <summary>The time for which garbage collection stopped it.</summary>
    public double PauseSeconds { get; init; }

    public int Cores { get; init; }

    public string? Processor { get; init; }
}

/// <summary>The run's totals when a tick ended, and how long that tick took.</summary>
internal readonly record struct TickSample(double ElapsedSeconds, long EpisodesPlayed, double TickSeconds)
{
    /// <summary>This and <see cref="AskedPace"/> are 0 in a run with no pace.</summary>
    public double ResponseSeconds { get; init; }

    public double AskedPace { get; init; }

    /// <summary>The ticks that had ended, or 0 in a run of format 1.</summary>
    public int Ticks { get; init; }
}
