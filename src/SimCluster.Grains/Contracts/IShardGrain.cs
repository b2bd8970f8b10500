namespace SimCluster.Grains;

/// <summary>A few hundred product-locations. The key is the shard's index and the run's id.</summary>
[Alias("shard")]
internal interface IShardGrain : IGrainWithIntegerCompoundKey
{
    /// <summary>
    /// Works on a tick for a bounded time. The clock asks again until the reply has a tally; a repeat gives the same one.
    /// </summary>
    [Alias("Tick")]
    Task<TickReply> Tick(TickRequest request);

    /// <summary>Writes a checkpoint now, unless the last one is current.</summary>
    [Alias("Checkpoint")]
    Task Checkpoint();

    /// <summary>Lets go of the product-locations and the run's workers, but keeps the checkpoint.</summary>
    [Alias("Suspend")]
    Task Suspend();

    /// <summary>Frees itself and forgets all that it has played, so that any further tick replays from the first episode.</summary>
    [Alias("Restart")]
    Task Restart();

    /// <summary>Lets go of the product-locations, and deletes the checkpoint.</summary>
    [Alias("Release")]
    Task Release();
}

/// <summary>Asks for the episodes after <paramref name="From"/>, up to <paramref name="To"/>.</summary>
[GenerateSerializer, Immutable, Alias("tick-request")]
internal sealed record TickRequest([property: Id(0)] int From, [property: Id(1)] int To)
{
    [Id(2)]
    public TimeSpan CheckpointInterval { get; init; }

    /// <summary>Where the shard should move first, if it is elsewhere.</summary>
    [Id(3)]
    public SiloAddress? Home { get; init; }

    /// <summary>Whether a damaged checkpoint is passed over, instead of failing the run.</summary>
    [Id(4)]
    public bool Repair { get; init; }

    /// <summary>Whether this tick ends the run, at its last episode or at an abort. The shard then stores its results.</summary>
    [Id(5)]
    public bool IsLast { get; init; }

    /// <summary>Whether the shard then frees itself, as in a wave. A repeat of the call would play the whole tick again.</summary>
    [Id(6)]
    public bool Leaves { get; init; }

    /// <summary>The version that each of the plan's <see cref="StoredPlan.UserCode"/> must have.</summary>
    [Id(7)]
    public string?[]? Versions { get; init; }
}

/// <summary>The packed tally once the tick is done, and what this call cost.</summary>
[GenerateSerializer, Immutable, Alias("tick-reply")]
internal sealed record TickReply([property: Id(0)] SiloAddress Silo, [property: Id(1)] byte[]? Tally)
{
    [Id(2)]
    public long ReplayedEpisodes { get; init; }

    [Id(3)]
    public double Seconds { get; init; }

    /// <summary>Null if this call wrote no checkpoint.</summary>
    [Id(4)]
    public double? CheckpointSeconds { get; init; }

    [Id(5)]
    public DateTimeOffset? LastCheckpoint { get; init; }

    [Id(6)]
    public long PeakMemoryBytes { get; init; }

    /// <summary>From <see cref="DecisionTimes.Take"/>.</summary>
    [Id(7)]
    public byte[]? Decisions { get; init; }

    /// <summary>What the silo's whole process has used since it started, like <see cref="PauseSeconds"/>.</summary>
    [Id(8)]
    public double CpuSeconds { get; init; }

    [Id(9)]
    public double PauseSeconds { get; init; }

    [Id(10)]
    public int Cores { get; init; }

    [Id(11)]
    public string? Processor { get; init; }

    /// <summary>The episode after which it is waiting for the other shards of a pool, if it is.</summary>
    [Id(12)]
    public int? WaitsAt { get; init; }
}
