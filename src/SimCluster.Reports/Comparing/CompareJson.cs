using System.Text.Json.Serialization;

namespace SimCluster.Reports;

/// <summary>A comparison's summary.json. Each property is a key, in this order.</summary>
internal sealed class CompareJson(RunComparison comparison)
{
    public string? Version { get; } = SummaryFile.Version;

    public IEnumerable<SideJson> Sides => comparison.Sides.Select(side => new SideJson(side.Name, side.Runs.Select(run =>
        new ComparedRunJson(run.Folder, run.Version, run.Started, run.Cores, run.Processor, run.Tags.ToDictionary()))));

    public IEnumerable<DifferenceJson> ScenarioDifferences =>
        comparison.DifferentKeys.Select(key => new DifferenceJson(key, comparison.Sides.Select(side => side.ValueOf(key))));

    public IEnumerable<SideChangesJson> Comparisons => comparison.Others.Select(other => new SideChangesJson(
        other.Side.Name,
        CompareText.Finding(comparison.Baseline, other),
        other.Results.Changes.Select(result =>
            new ResultJson(result.Cell, result.Group, result.Learner.Side, result.Learner.Baseline, result.Pairs, result.Change)),
        other.Timings.Select(timing => new TimingJson(timing)),
        CompareText.Notes(comparison.Baseline, other).Select(note => new CompareNoteJson(note.Key, note.Text))));

    public bool GuardsHeld => comparison.GuardsHeld;
    public IEnumerable<GuardJson> Guards => comparison.Guards.Select(result => new GuardJson(result));
}

internal sealed record SideJson(string Name, IEnumerable<ComparedRunJson> Runs);

internal sealed record ComparedRunJson(
    string Folder, string? Version, string? Started, int? Cores, string? Processor, Dictionary<string, string> Tags);

internal sealed record DifferenceJson(string Key, IEnumerable<string?> Values);

internal sealed record SideChangesJson(
    string Side, string Finding, IEnumerable<ResultJson> Results, IEnumerable<TimingJson> Performance, IEnumerable<CompareNoteJson> Notes);

internal sealed record CompareNoteJson(string Key, string Text);

/// <summary>Its keys follow those of a class that extends it, unless they have an order.</summary>
internal abstract class ChangeJson(Change change)
{
    public string Metric => change.Measure.Name;
    public double Baseline => change.Baseline;
    public double Value => change.Value;
    public double Difference => change.Difference;
    public double CiLow => change.Low;
    public double CiHigh => change.High;
    public double Change => change.Relative;
    public string? Verdict => change.Measure.IsSetting || double.IsNaN(change.Difference) ? null : CompareText.Verdict(change);
}

internal sealed class ResultJson(string cell, string group, string learner, string baselineLearner, long pairs, Change change)
    : ChangeJson(change)
{
    public string Cell => cell;
    public string Group => group;
    public string Learner => learner;
    public string BaselineLearner => baselineLearner;
    public long Pairs => pairs;
}

internal sealed class TimingJson(TimingChange timing) : ChangeJson(timing.Change)
{
    public string Stage => timing.Stage;

    [JsonPropertyOrder(1)]
    public double[] BaselineRuns => timing.BaselineRuns;

    [JsonPropertyOrder(1)]
    public double[] Runs => timing.SideRuns;
}

internal sealed class GuardJson(GuardResult result) : ChangeJson(result.Change)
{
    public string Guard => result.Guard.Text;
    public string Side => result.Side.Name;
    public string? Cell => result.Cell;
    public double Limit => result.Guard.Limit;

    [JsonPropertyOrder(1)]
    public bool Held => result.Held;
}
