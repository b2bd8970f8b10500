namespace SimCluster.Grains;

/// <summary>What a clock stores after every tick. Of a run that has ended it stays as a tombstone.</summary>
/// <param name="Progress">As of the last whole tick.</param>
/// <param name="Bytes">The memory that the run was expected to need.</param>
/// <param name="HasInputs">Whether each shard has a stored input.</param>
internal sealed record ClockState(RunProgress Progress, long Bytes, bool HasInputs)
{
    /// <summary>Curves are stored a tick at a time, so that a write does not grow with the run.</summary>
    public int CurveSegments { get; init; }

    /// <summary>The times of the latest ticks. Once there are enough, they move to a segment of their own.</summary>
    public IReadOnlyList<TickTimes> RecentTicks { get => field ?? []; init; }

    public int TickSegments { get; init; }

    /// <summary>Null unless the run is played in waves.</summary>
    public WaveState? Waves { get; init; }

    /// <summary>The shards that store trajectories beside their results.</summary>
    public IReadOnlyList<int> RecordingShards { get => field ?? []; init; }

    /// <summary>How many pools span shards, and so store records.</summary>
    public int Pools { get; init; }

    public bool Repair { get; init; }

    public bool ShardsAreReleased { get; init; }

    public bool ResultsAreDeleted { get; init; }

    /// <summary>What every call for these episodes says.</summary>
    public TickRequest Request(int from, int to) =>
        new(from, to) { Repair = Repair, Versions = [.. Progress.UserCode.Select(code => code.Version)] };

    public bool ShouldReleaseShards() => Progress.Phase is RunPhase.Finished or RunPhase.Cancelled && !ShardsAreReleased;

    public bool ShouldDeleteResults() => (Progress.IsCollected || Progress.Phase == RunPhase.Cancelled) && !ResultsAreDeleted;

    public RunEntry ToEntry() => new(
        Progress.Run,
        Progress.Phase == RunPhase.Running || ShouldReleaseShards() || ShouldDeleteResults() ? RunNeed.Clock
        : ResultsAreDeleted ? RunNeed.Nothing : RunNeed.Client,
        Bytes);
}
