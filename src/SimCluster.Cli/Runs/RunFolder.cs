namespace SimCluster.Cli;

/// <summary>What a run keeps in its folder, so that `resume` can finish it.</summary>
internal sealed class RunFolder(OutputFolder folder, RunManifest manifest)
{
    public const string ManifestName = "run.json";

    /// <summary>The new run's scenario has this name for as long as an earlier run's results and scenario.yaml are still here.</summary>
    private const string NextScenarioName = "scenario.next.yaml";

    /// <summary>The cells that the run takes from an earlier one, until its own results hold them.</summary>
    public const string ReusedName = "reused.cells";

    private const string StateName = "state.sqlite";

    public static string[] StateNames { get; } = [$"{StateName}-wal", $"{StateName}-journal", StateName];

    public string Root => folder.Root;

    public string Draft => folder.Draft;

    public RunManifest Manifest { get; private set; } = manifest;

    /// <summary>The run that was here before a new one, if there was any.</summary>
    public RunManifest? Replaced { get; private set; }

    public string StatePath => folder.PathOf(StateName);

    public string ReusedPath => folder.PathOf(ReusedName);

    public string ScenarioPath => folder.PathOf(File.Exists(folder.PathOf(NextScenarioName)) ? NextScenarioName : RunWriter.ScenarioFile);

    public string ResumeCommand => $"simcluster resume {(Root.All(IsPlain) ? Root : $"\"{Root}\"")}";

    /// <summary>runs/NAME, or the first of NAME-2, NAME-3 and so on that does not exist.</summary>
    public static string DefaultFor(RunPlan plan) => Enumerable.Range(1, int.MaxValue)
        .Select(number => Path.Combine("runs", SafeName.Of(plan.Name) + (number == 1 ? "" : $"-{number}")))
        .First(path => !Path.Exists(path));

    /// <summary>Refuses a folder that cannot take a new run. Nothing in it changes until <see cref="Begin"/>.</summary>
    public void Check(RunPlan plan, string scenarioPath, bool force)
    {
        Replaced = RunManifest.TryRead(folder.PathOf(ManifestName));
        folder.RequireEmpty(force, Replaced is { ExitCode: null } ? ", finish its run with `simcluster resume`" : "");
        folder.Protect([scenarioPath, .. plan.InputFiles], [ManifestName, NextScenarioName, ReusedName, .. StateNames, .. ResultsOf(plan)]);
    }

    /// <summary>Makes the new run the one that `resume` finds. The results of an earlier one stay until there are new ones.</summary>
    public void Begin(RunPlan plan)
    {
        bool hasOldResults = File.Exists(folder.PathOf(SummaryFile.Name));
        OutputFile.WriteAllText(Path.Combine(Draft, hasOldResults ? NextScenarioName : RunWriter.ScenarioFile), plan.ResolvedYaml);
        Manifest.Write(Path.Combine(Draft, ManifestName));
        folder.Publish(WrittenFiles.RunState, last: ManifestName, reserved: [NextScenarioName, ReusedName, .. StateNames]);
    }

    /// <summary>Puts the results that were written to <see cref="Draft"/> in place, and notes that the run has finished.</summary>
    public void Finish(RunPlan plan, int exitCode)
    {
        folder.Protect(plan.InputFiles, ResultsOf(plan));
        folder.Publish(WrittenFiles.Run, last: SummaryFile.Name);
        (Manifest = Manifest with { ExitCode = exitCode }).Write(Path.Combine(Draft, ManifestName));
        folder.Replace(ManifestName);
        File.Delete(folder.PathOf(NextScenarioName));
    }

    public void DeleteState() => Array.ForEach([.. StateNames, ReusedName], name => File.Delete(folder.PathOf(name)));

    private static IEnumerable<string> ResultsOf(RunPlan plan) =>
        RunWriter.FileNames.Concat(plan.Cells.SelectMany(cell => TrajectoryWriter.FileNames(plan, cell)));

    private static bool IsPlain(char letter) => char.IsLetterOrDigit(letter) || letter is '/' or '\\' or '.' or '-' or '_';
}
