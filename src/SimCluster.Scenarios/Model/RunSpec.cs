using System.Text.Json.Serialization;

namespace SimCluster.Scenarios;

/// <summary>Each is null where the scenario leaves it to the clock. None changes a result.</summary>
internal sealed record ClockSettings(int? EpisodesPerTick, Schedule? Schedule, TimeSpan? CheckpointInterval)
{
    /// <summary>The episodes that the stages make room for, or null if there are no stages.</summary>
    public long? ScheduledEpisodes => Schedule is { IsSteady: false } ? Schedule.Ticks * (EpisodesPerTick ?? 1) : null;
}

/// <summary>A limit on a field of a learner in summary.json, or, with no learner, on a field of its performance.</summary>
internal sealed record Threshold(string? Learner, string Metric, double? Min, double? Max)
{
    /// <summary>Narrows a learner's field to one group of the fleet.</summary>
    public string? Group { get; init; }

    /// <summary>Narrows a field of performance to one stage of the clock.</summary>
    public string? Stage { get; init; }

    /// <summary>Whether the run ends as soon as this can no longer hold.</summary>
    public bool Aborts { get; init; }

    [JsonIgnore]
    public SummaryMetric Field =>
        (Learner is null ? SummaryMetrics.OfPerformance : SummaryMetrics.WithLearner).First(one => one.Name == Metric);

    /// <summary>Whether it is about speed or resources, and not about results.</summary>
    [JsonIgnore]
    public bool IsOnLoad => Learner is null || SummaryMetrics.OfDecisions.Any(one => one.Name == Metric);

    /// <summary>Such as "mean_regret of aggregated in fresh".</summary>
    [JsonIgnore]
    public string Subject => Metric + (Learner is null ? "" : $" of {Learner}") + ((Group ?? Stage) is { } part ? $" in {part}" : "");

    /// <summary>How far a value is within the limits. It is negative outside them, and lowest for a missing value.</summary>
    public double Margin(double value) => double.IsFinite(value)
        ? Math.Min(value - (Min ?? double.NegativeInfinity), (Max ?? double.PositiveInfinity) - value)
        : double.NegativeInfinity;
}
