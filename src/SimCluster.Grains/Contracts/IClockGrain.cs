using Orleans.Concurrency;

namespace SimCluster.Grains;

/// <summary>One run, keyed by its id: all that a client needs. Every call may be repeated.</summary>
[Alias("clock")]
internal interface IClockGrain : IGrainWithStringKey
{
    /// <summary>Stores the plan. Refuses a run that the cluster has no memory for.</summary>
    [Alias("Create")]
    Task Create([Immutable] byte[] storedPlan);

    /// <summary>Stores a shard's part of a recorded history, so that silos read no user files.</summary>
    [Alias("PutInput"), AlwaysInterleave]
    Task PutInput(int shard, [Immutable] byte[] input);

    /// <summary>Starts a submitted run, or tries a failed one again. A repair replays the shards whose checkpoints are damaged.</summary>
    [Alias("Start")]
    Task Start(bool repair);

    /// <summary>Makes sure that a run with work left is being driven.</summary>
    [Alias("Wake")]
    Task Wake();

    /// <summary>Answers when the run stops running, or after the wait. Null if there is no such run.</summary>
    [Alias("Progress"), AlwaysInterleave]
    [return: Immutable]
    Task<RunProgress?> Progress(TimeSpan wait);

    [Alias("StoredPlan"), AlwaysInterleave]
    [return: Immutable]
    Task<byte[]> StoredPlan();

    /// <summary>The curve points so far, packed, in order of tick.</summary>
    [Alias("Curves"), AlwaysInterleave]
    [return: Immutable]
    Task<byte[]> Curves();

    /// <summary>The times of the ticks so far, packed. A long run keeps only some.</summary>
    [Alias("Ticks"), AlwaysInterleave]
    [return: Immutable]
    Task<byte[]> Ticks();

    /// <summary>A finished run's results for one shard, packed.</summary>
    [Alias("ResultsOf"), AlwaysInterleave]
    [return: Immutable]
    Task<byte[]> ResultsOf(int shard);

    [Alias("InputOf"), AlwaysInterleave]
    [return: Immutable]
    Task<byte[]> InputOf(int shard);

    /// <summary>Takes the thresholds from a finished run's progress, as the client judged them from the full results.</summary>
    [Alias("Conclude")]
    Task Conclude([Immutable] RunProgress judged);

    /// <summary>Says that the results are safe in the client's folder, so the cluster may delete them.</summary>
    [Alias("MarkCollected")]
    Task MarkCollected();

    /// <summary>Stops the run for good, and deletes its state and any results.</summary>
    [Alias("Cancel")]
    Task Cancel();
}
