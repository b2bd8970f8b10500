namespace SimCluster.Scenarios;

internal enum RunKind
{
    /// <summary>Learners choose their own stock against a known demand model.</summary>
    Online,

    /// <summary>The same against a recorded history in its own order. Regret is in-sample, so realised cost ranks the learners.</summary>
    Replay,

    /// <summary>A logging policy chooses the stock, and learners are fitted to its log. There is no regret, only a gap.</summary>
    Offline,
}

/// <summary>Each is null where the scenario leaves it to the clock. None changes a result.</summary>
internal sealed record ClockSettings(int? EpisodesPerTick, TimeSpan? TickInterval, TimeSpan? CheckpointInterval);

/// <summary>A limit on a field of a learner in summary.json, or, with no learner, on a field of its performance.</summary>
internal sealed record Threshold(string? Learner, string Metric, double? Min, double? Max);
