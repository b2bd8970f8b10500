namespace SimCluster.Reports;

/// <summary>Writes a run's folder as its shards' results arrive.</summary>
internal sealed class RunWriter(RunPlan plan, string folder) : IDisposable
{
    public const string ReportFile = "report.html", ScenarioFile = "scenario.yaml";

    private readonly FleetTally _tally = new(plan);
    private readonly FleetSamples _samples = new(plan);
    private readonly ProductLocationFiles _files = new(plan, folder);
    private int _shardsAdded;

    /// <summary>Every file that a run of any kind may write.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
        [.. ProductLocationFiles.Names, .. CurveFiles.Names, .. TableFiles.Names, TickFile.Name, SummaryFile.Name, ScenarioFile,
            ReportFile];

    /// <summary>Takes each shard once, in the plan's order.</summary>
    public void Add(ShardPlan shard, IReadOnlyList<ProductLocationResult> results)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shard.Index, _shardsAdded++);
        ArgumentOutOfRangeException.ThrowIfNotEqual(results.Count, shard.ProductLocations);
        _files.Add(shard, results);
        foreach (ProductLocationResult result in results)
        {
            _tally.Add(shard, result);
            _samples.Add(shard, result);
        }
    }

    public RunSummary Finish(IReadOnlyList<CurvePoint> curves, IReadOnlyList<TickTimes> ticks, RunProgress progress, ProcessFigures process)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(_shardsAdded, plan.Shards.Count);
        var summary = new RunSummary(plan, _tally, _samples, new RunCurves(plan, curves), progress, process);
        _files.Dispose();
        CurveFiles.Write(summary, folder);
        TableFiles.Write(summary, folder);
        TickFile.Write(plan, ticks, folder);
        OutputFile.WriteAllText(Path.Combine(folder, ScenarioFile), plan.ResolvedYaml);
        RunReport.Of(summary).Save(Path.Combine(folder, ReportFile));
        SummaryFile.Write(summary, folder);
        return summary;
    }

    public void Dispose() => _files.Dispose();
}
