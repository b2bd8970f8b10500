namespace SimCluster.Scenarios;

/// <summary>Each is null where the scenario leaves it to the clock. None changes a result.</summary>
internal sealed record ClockSettings(int? EpisodesPerTick, TimeSpan? TickInterval, TimeSpan? CheckpointInterval);

/// <summary>A limit on a field of a learner in summary.json, or, with no learner, on a field of its performance.</summary>
internal sealed record Threshold(string? Learner, string Metric, double? Min, double? Max);
