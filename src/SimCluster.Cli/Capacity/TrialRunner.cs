using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SimCluster.Cli;

/// <summary>
/// Plays each trial as `simcluster run` in a process of its own. No trial then inherits another's memory, and the answer is the one
/// that the user gets by running the scenario at that load.
/// </summary>
internal sealed class TrialRunner(string scenario, string scratch, ClusterAccess? cluster, string[] learnerFlags, CancellationToken stop)
{
    /// <summary>In a staged run, the stage whose pace is the load. A trial's paces, asked and held, are then those of this stage.</summary>
    public int? Stage { get; init; }

    public async Task<Trial> Play(double load, IEnumerable<string> changes)
    {
        string[] arguments =
        [
            "run", scenario, "--out", scratch, .. cluster?.ToArguments() ?? [], .. learnerFlags,
            .. changes.SelectMany(change => new[] { "--set", change }),
        ];
        try
        {
            (int exitCode, string errors) = await RunTool(arguments);
            string reason = errors.Split('\n').FirstOrDefault(line => line.StartsWith("error: ", StringComparison.Ordinal))?[7..].Trim()
                ?? $"It ended with exit code {exitCode}.";
            return exitCode switch
            {
                ExitCode.Done or ExitCode.ThresholdFailed => Read(load),
                ExitCode.BadInput => new Trial(load, reason.Replace($"{scenario}: ", ""), new Dictionary<string, double>()),
                _ => throw new IOException($"The trial at {load} did not finish. {reason}"),
            };
        }
        finally
        {
            await ClearUp();
        }
    }

    private async Task<(int ExitCode, string Errors)> RunTool(string[] arguments)
    {
        string program = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [typeof(TrialRunner).Assembly.Location] : [];
        using Process tool = Process.Start(
            new ProcessStartInfo(program, [.. assembly, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> output = tool.StandardOutput.ReadToEndAsync(), errors = tool.StandardError.ReadToEndAsync();
        using (stop.Register(tool.Kill))
        {
            await Task.WhenAll(output, errors, tool.WaitForExitAsync());
        }

        stop.ThrowIfCancellationRequested();
        return (tool.ExitCode, await errors);
    }

    private Trial Read(double load)
    {
        JsonNode summary = JsonNode.Parse(File.ReadAllText(Path.Combine(scratch, SummaryFile.Name)))!;
        JsonObject performance = summary["performance"]!.AsObject();
        ILookup<bool, JsonNode> failures = summary["thresholds"]!.AsArray().Where(one => (bool?)one!["held"] == false)
            .ToLookup(one => new Threshold((string?)one!["learner"], $"{one["metric"]}", 0, 0).IsOnLoad, one => one!);
        JsonNode? failed = failures[true].FirstOrDefault();
        Dictionary<string, double> figures =
            performance.Where(field => field.Value is JsonValue).ToDictionary(field => field.Key, field => (double)field.Value!);
        foreach (string pace in Stage is null ? [] : (string[])["ticks_per_second_asked", "ticks_per_second_held"])
        {
            figures[pace] = (double?)performance["stages"]![Stage!.Value]![pace] ?? double.NaN;
        }

        var trial = new Trial(load, failed is null ? null : TextOf(failed), figures);

        // Decisions are episodes only where the learners play. The last term is the CPU time of the ticks.
        double? decision = performance["learners"]!.AsArray().Average(learner => (double?)learner!["decision_mean_seconds"]);
        double tickingSeconds = trial["ticks"] / trial["ticks_per_second"];
        return trial with
        {
            DecisionSeconds = performance["learners"]!.AsArray().Where(learner => learner!["decision_mean_seconds"] is not null)
                .ToDictionary(learner => (string)learner!["name"]!, learner => (double)learner!["decision_mean_seconds"]!),
            OtherFailures = [.. failures[false].Select(TextOf)],
            FailedMetric = (string?)failed?["metric"],
            LearnersShare = (string?)summary["kind"] == Scoring.Offline.Kind ? double.NaN
                : (decision ?? double.NaN) * trial["episodes_played"] / (trial["cpu_share"] * (int)summary["cores"]! * tickingSeconds),
        };

        static string TextOf(JsonNode threshold) => $"{threshold["text"]}".Replace("FAILED: ", "");
    }

    /// <summary>A trial that was cut short would go on loading its cluster.</summary>
    private async Task ClearUp()
    {
        string path = Path.Combine(scratch, RunFolder.ManifestName);
        if (cluster is not null && File.Exists(path) && RunManifest.Read(path) is { ExitCode: null } unfinished)
        {
            await ClusterQuery.Run(cluster, (grains, patience) => new RunClient(grains, unfinished.Run, patience).Cancel(), default);
        }

        if (Directory.Exists(scratch))
        {
            Directory.Delete(scratch, recursive: true);
        }
    }
}
