using System.Text.Json.Serialization;

namespace SimCluster.Reports;

/// <summary>A threshold as `status --json` gives it.</summary>
internal class ThresholdJson(ThresholdResult result)
{
    public string? Learner => result.Threshold.Learner;
    public string Metric => result.Threshold.Metric;
    public double? Min => result.Threshold.Min;
    public double? Max => result.Threshold.Max;
    public double? Value => result.Value;
    public string? Cell => result.Cell;
    public string Outcome => result.OutcomeName;
    public string? Group => result.Threshold.Group;
    public string? Stage => result.Threshold.Stage;
}

/// <summary>The same in the summary of a finished run.</summary>
internal sealed class JudgedThresholdJson(ThresholdResult result) : ThresholdJson(result)
{
    [JsonPropertyOrder(1)]
    public bool? Held { get; } = result.Outcome == ThresholdOutcome.NotMeasured ? null : !result.HasFailed;

    [JsonPropertyOrder(1)]
    public bool Abort { get; } = result.Threshold.Aborts;

    [JsonPropertyOrder(1)]
    public string Text { get; } = result.Sentence;
}
