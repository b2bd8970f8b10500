using System.Text.Json.Serialization;

namespace SimCluster.Runs;

/// <summary>The first three are for a run under way, and the rest are final. Stored runs hold these names.</summary>
internal enum ThresholdOutcome
{
    /// <summary>There is no value yet.</summary>
    Pending,
    Holding,

    /// <summary>The value is outside the limits at present, but could still come back.</summary>
    Failing,
    Held,
    Failed,

    /// <summary>The run had no pace, did not reach the stage, or was aborted first. It does not fail the run.</summary>
    NotMeasured,
}

/// <summary>A threshold and the value that it met. In a sweep that is the value of the cell which fares worst.</summary>
internal sealed record ThresholdResult(Threshold Threshold, double Value, string Cell, ThresholdOutcome Outcome)
{
    [JsonIgnore]
    public bool HasFailed => Outcome == ThresholdOutcome.Failed;

    /// <summary>As files spell the outcome, such as not_measured.</summary>
    [JsonIgnore]
    public string OutcomeName => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName($"{Outcome}");

    [JsonIgnore]
    public string Sentence
    {
        get
        {
            string limit = Threshold switch
            {
                { Min: { } min, Max: { } max } => $"from {min} to {max}",
                { Min: { } min } => $"at least {min}",
                _ => $"at most {Threshold.Max}",
            };

            // Rounding must not make a value seem to meet a limit that it misses, or the reverse.
            double rounded = double.Parse(Value.ToString(Math.Abs(Value) < 1e6 ? "G6" : "F0"));
            double shown = (Threshold.Margin(rounded) >= 0) == (Threshold.Margin(Value) >= 0) ? rounded : Value;
            string value = double.IsFinite(Value) ? $"is {shown}"
                : Outcome == ThresholdOutcome.Pending ? "has no value yet" : "has no value";
            string outcome = HasFailed ? "FAILED" : OutcomeName.Replace('_', ' ');
            return $"{outcome}: {Threshold.Subject} {value}{(Cell == "" ? "" : $" at {Cell}")}, and must be {limit}";
        }
    }

    /// <summary>The verdict on a value that will not change again. One that is missing fails.</summary>
    public static ThresholdResult Final(Threshold threshold, double value, string cell = "") =>
        new(threshold, value, cell, threshold.Margin(value) >= 0 ? ThresholdOutcome.Held : ThresholdOutcome.Failed);

    public static ThresholdResult NotMeasured(Threshold threshold) => new(threshold, double.NaN, "", ThresholdOutcome.NotMeasured);

    /// <summary>Judges a finished run from its full results.</summary>
    public static ThresholdResult Of(Threshold threshold, IReadOnlyList<Scoreboard> cells, Performance performance)
    {
        return !threshold.IsOnLoad ? cells.Select(InCell).MinBy(result => threshold.Margin(result.Value))!
            : performance.Measured(threshold) is { } value ? Final(threshold, value)
            : NotMeasured(threshold);

        ThresholdResult InCell(Scoreboard cell)
        {
            // A fleet of one group has no scoreboard for it but the cell's own.
            Scoreboard board = cell.Groups.FirstOrDefault(group => group.GroupName == threshold.Group) ?? cell;
            IReadOnlyList<Metric> metrics = board.Learners.Single(learner => learner.Name == threshold.Learner).Metrics;
            return Final(threshold, metrics.Single(metric => metric.Name == threshold.Metric).Value, cell.CellLabel);
        }
    }

    /// <summary>
    /// A part of a run cannot show that a threshold would have held over all of it. One that was settled takes its value from the end,
    /// an episode later, as every other figure does.
    /// </summary>
    public ThresholdResult AtAbort(ThresholdResult atEnd) =>
        Outcome is ThresholdOutcome.Held or ThresholdOutcome.Failed ? atEnd with { Outcome = Outcome } : NotMeasured(Threshold);
}
