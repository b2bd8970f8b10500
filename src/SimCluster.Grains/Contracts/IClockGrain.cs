using Orleans.Concurrency;

namespace SimCluster.Grains;

/// <summary>Drives one run, and is keyed by its id. Every call may be repeated.</summary>
[Alias("clock")]
internal interface IClockGrain : IGrainWithStringKey
{
    /// <summary>Stores the plan, and decides whether it is played in waves. Refuses a run that there is no memory for.</summary>
    [Alias("Create")]
    Task Create([Immutable] byte[] storedPlan, long? memoryLimit, bool isWatched = true);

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

    /// <summary>The progress that a resumed run would start from. It waits for any write that is under way.</summary>
    [Alias("Stored")]
    [return: Immutable]
    Task<RunProgress> Stored();

    /// <summary>How many segments of curve points are stored so far.</summary>
    [Alias("CurveSegments"), AlwaysInterleave]
    Task<int> CurveSegments();

    /// <summary>The times of the ticks so far, packed. A long run keeps only some.</summary>
    [Alias("Ticks"), AlwaysInterleave]
    [return: Immutable]
    Task<byte[]> Ticks();

    /// <summary>Takes a finished run's thresholds, as the client judged them from the full results, and its report's path.</summary>
    [Alias("Conclude")]
    Task Conclude([Immutable] RunProgress judged);

    /// <summary>Says that the results are safe in the client's folder, so the cluster may delete them.</summary>
    [Alias("MarkCollected")]
    Task MarkCollected();

    /// <summary>Stops the run for good, and deletes its state and any results.</summary>
    [Alias("Cancel")]
    Task Cancel();
}
