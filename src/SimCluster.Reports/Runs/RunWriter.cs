namespace SimCluster.Reports;

/// <summary>Writes a run's folder as its shards' results arrive.</summary>
internal sealed class RunWriter : IDisposable
{
    public const string ReportFile = "report.html", ScenarioFile = "scenario.yaml";

    private readonly RunPlan _plan;
    private readonly string _folder;
    private readonly Stream _fleetFile, _curveFile;
    private readonly FleetResults _fleet;
    private readonly FleetSamples _samples;
    private readonly RunLookup _lookup;
    private readonly ProductLocationFiles _files;
    private readonly CellArchiveWriter? _archive;
    private int _shardsAdded;

    public RunWriter(RunPlan plan, string folder)
    {
        (_plan, _folder, _fleetFile, _curveFile) = (plan, folder, OutputFile.CreateScratch(folder), OutputFile.CreateScratch(folder));
        (_fleet, _samples, _files) = (new FleetResults(plan, _fleetFile), new FleetSamples(plan), new ProductLocationFiles(plan, folder));
        _lookup = new RunLookup(plan);
        (Curves, _archive) = (new RunCurves(plan, _curveFile), plan.SweptKeys.Count > 0 ? new CellArchiveWriter(plan, folder) : null);
    }

    /// <summary>Every file that a run of any kind may write.</summary>
    public static IReadOnlyList<string> FileNames { get; } =
        [.. ProductLocationFiles.Names, .. CurveFiles.Names, .. TableFiles.Names, TickFile.Name, CellArchive.FileName, SummaryFile.Name,
            ScenarioFile,
            ReportFile];

    /// <summary>Add every point before <see cref="Finish"/>.</summary>
    public RunCurves Curves { get; }

    /// <summary>Takes each shard once, in the plan's order.</summary>
    public void Add(ShardPlan shard, IReadOnlyList<ProductLocationResult> results)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shard.Index, _shardsAdded++);
        ArgumentOutOfRangeException.ThrowIfNotEqual(results.Count, shard.ProductLocations);
        _files.Add(shard, results);
        _archive?.Add(shard, results);
        foreach ((int place, ProductLocationResult result) in results.Index())
        {
            _lookup.Add(shard, place, result);
            _fleet.Add(shard, result);
            _samples.Add(shard, result);
        }
    }

    public RunSummary Finish(IReadOnlyList<TickTimes> ticks, RunProgress progress, ProcessFigures process)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(_shardsAdded, _plan.Shards.Count);
        var summary = new RunSummary(_plan, _fleet, _samples, Curves, progress, process);
        _files.Dispose();
        _archive?.Finish(Curves);
        CurveFiles.Write(summary, _folder);
        TableFiles.Write(summary, _folder);
        TickFile.Write(_plan, ticks, _folder);
        OutputFile.WriteAllText(Path.Combine(_folder, ScenarioFile), _plan.ResolvedYaml);
        RunReport.Of(summary, _lookup).Save(Path.Combine(_folder, ReportFile));
        SummaryFile.Write(summary, _folder);
        return summary;
    }

    public void Dispose() => Array.ForEach<IDisposable?>([_fleetFile, _curveFile, _files, _archive], file => file?.Dispose());
}
