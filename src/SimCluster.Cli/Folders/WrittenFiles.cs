using System.Text.Json;
using System.Text.Json.Nodes;

namespace SimCluster.Cli;

/// <summary>The list of the files that SimCluster has written in a folder, each with its owner. Only these may be removed.</summary>
internal static class WrittenFiles
{
    public const string FileName = ".simcluster-files";

    /// <summary>The owners. Each replaces only its own files, so `fit` into a run's folder leaves the run's other results.</summary>
    public const string Run = "run", RunState = "run-state", Fit = "fit", Reproduce = "reproduce", Compare = "compare";
    public const string Capacity = "capacity";

    public static Dictionary<string, string> Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        IEnumerable<(string Name, string Owner)> listed = File.Exists(path)
            ? File.ReadLines(path).Select(line => line.Split('\t')).Where(cells => cells.Length == 2).Select(cells => (cells[0], cells[1]))
            : Infer(folder);

        // An edited list must not reach outside the folder.
        return listed.Where(file => !Path.IsPathRooted(file.Name) && !file.Name.Contains("..")).DistinctBy(file => file.Name)
            .ToDictionary();
    }

    public static void Write(string path, Dictionary<string, string> owners) => OutputFile.WriteAllText(
        path, string.Concat(owners.Select(file => $"{file.Key}\t{file.Value}\n").Order(StringComparer.Ordinal)));

    /// <summary>Folders of format 1 have no list, so it is worked out from what they say of themselves.</summary>
    private static List<(string, string)> Infer(string folder)
    {
        List<(string, string)> files = [];
        Add(RunState, () => Json("run.json")?["keeps_state"] is null ? [] : ["run.json", .. RunFolder.StateNames]);
        Add(Run, () => files.Count == 0 ? [] : OfRun(Path.Combine(folder, "scenario.yaml")));
        Add(Fit, () => Json("summary.json")?["holdout"] is JsonArray holdout
            ? ["levels.csv", "series.csv", "summary.json", "report.html", .. If(holdout.Count > 0, "holdout.csv")]
            : []);
        Add(Reproduce, () => OfReproduction([.. File.ReadLines(Path.Combine(folder, "claims.csv"))]));
        return files;

        JsonObject? Json(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(folder, name))) as JsonObject;

        void Add(string owner, Func<string[]> names)
        {
            try
            {
                files.AddRange(names().Select(name => (name, owner)));
            }
            catch (Exception unreadable) when (unreadable is IOException or JsonException or BadInputException)
            {
                // Nothing shows that this command wrote here, so its files count as the user's.
            }
        }
    }

    private static string[] OfRun(string scenarioPath)
    {
        var scenario = new Scenario(ScenarioText.Load(scenarioPath), scenarioPath, folder: "", [], Purpose.Restore);
        IReadOnlyList<string> learners = scenario.Cells[0].Spec.LearnerNames;
        bool isOffline = scenario.Cells[0].Spec.Logging is not null, hasGroups = scenario.Cells.Any(cell => cell.Spec.Groups.Count > 1);
        return
        [
            "units.csv", "levels.csv", "regret.csv", "summary.json", "report.html", "scenario.yaml",
            .. If(hasGroups, "groups.csv"),
            .. If(hasGroups && !isOffline, "regret-by-group.csv"),
            .. If(isOffline, "gaps.csv"),
            .. If(hasGroups && isOffline, "gaps-by-group.csv"),
            .. If(scenario.SweptKeys.Count > 0, "cells.csv"),
            .. If(learners.Count > 1, "comparisons.csv"),
            .. Enumerable.Range(0, scenario.Run.Record is null ? 0 : scenario.Cells.Count)
                .SelectMany(cell => TrajectoryWriter.FileNames(learners, isOffline, cell, scenario.Cells.Count)),
        ];
    }

    private static string[] OfReproduction(string[] claims) => claims is not ["experiment,source,claim,check,measured,held", ..] ? [] :
    [
        "claims.csv", "report.html",
        .. Reproduction.Experiments.Where(experiment => claims.Any(row => row.Split(',')[0] == experiment.Name))
            .SelectMany(experiment => experiment.Panels).Select(panel => panel.FileName),
    ];

    private static string[] If(bool wasWritten, string name) => wasWritten ? [name] : [];
}
