using SimCluster.Core.Results;
using SimCluster.Reports.Files;
using SimCluster.Reports.Runs.Analysis;
using SimCluster.Reports.Runs.Files;
using SimCluster.Reports.Runs.Pages;
using SimCluster.Scenarios.Planning;

namespace SimCluster.Reports.Runs;

/// <summary>Writes a run's folder as its shards' results arrive.</summary>
internal sealed class RunWriter(RunPlan plan, string folder) : IDisposable
{
    public const string ReportFile = "report.html", ScenarioFile = "scenario.yaml";

    private readonly FleetTally _tally = new(plan);
    private readonly UnitSamples _samples = new(plan);
    private readonly UnitFiles _unitFiles = new(plan, folder);
    private int _shardsAdded;

    /// <summary>Every file that a run of any kind may write.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
        [.. UnitFiles.Names, .. CurveFiles.Names, .. TableFiles.Names, SummaryFile.Name, ScenarioFile, ReportFile];

    /// <summary>Takes each shard once, in the plan's order.</summary>
    public void Add(ShardPlan shard, IReadOnlyList<UnitResult> units)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shard.Index, _shardsAdded++);
        ArgumentOutOfRangeException.ThrowIfNotEqual(units.Count, shard.Units);
        _unitFiles.Add(shard, units);
        foreach (UnitResult unit in units)
        {
            _tally.Add(shard, unit);
            _samples.Add(shard, unit);
        }
    }

    public RunSummary Finish(IReadOnlyList<CurvePoint> curves, RunProgress progress, ProcessFigures process)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(_shardsAdded, plan.Shards.Count);
        var summary = new RunSummary(plan, _tally, _samples, new Curves(plan, curves), progress, process);
        _unitFiles.Dispose();
        CurveFiles.Write(summary, folder);
        TableFiles.Write(summary, folder);
        OutputFile.WriteAllText(Path.Combine(folder, ScenarioFile), plan.ResolvedYaml);
        RunReport.Of(summary).Save(Path.Combine(folder, ReportFile));
        SummaryFile.Write(summary, folder);
        return summary;
    }

    public void Dispose() => _unitFiles.Dispose();
}
