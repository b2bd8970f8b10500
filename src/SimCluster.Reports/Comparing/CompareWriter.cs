using System.Text.Json;

namespace SimCluster.Reports;

/// <summary>Writes the files of a comparison.</summary>
internal static class CompareWriter
{
    public const string ResultsFile = "results.csv";

    public static IReadOnlyList<string> FileNames => [ResultsFile, RunWriter.ReportFile, SummaryFile.Name];

    public static void Write(RunComparison comparison, string folder)
    {
        WriteResults(comparison, Path.Combine(folder, ResultsFile));
        ComparePage.Of(comparison).Save(Path.Combine(folder, RunWriter.ReportFile));
        JsonFile.Write(Path.Combine(folder, SummaryFile.Name), json =>
        {
            json.WriteString("version", SummaryFile.Version);
            json.WriteObjects("sides", comparison.Sides, side =>
            {
                json.WriteString("name", side.Name);
                json.WriteObjects("runs", side.Runs, run => WriteRun(json, run));
            });
            json.WriteObjects("scenario_differences", comparison.DifferentKeys, key =>
            {
                json.WriteString("key", key);
                json.WriteTexts("values", comparison.Sides.Select(side => side.ValueOf(key)!));
            });
            json.WriteObjects("comparisons", comparison.Others, other => WriteSide(json, comparison.Baseline, other));
            json.WriteBoolean("guards_held", comparison.GuardsHeld);
            json.WriteObjects("guards", comparison.Guards, result =>
            {
                json.WriteString("guard", result.Guard.Text);
                json.WriteString("side", result.Side.Name);
                json.WriteString("cell", result.Cell);
                json.WriteFigure("limit", result.Guard.Limit);
                WriteChange(json, result.Change);
                json.WriteBoolean("held", result.Held);
            });
        });
    }

    private static void WriteResults(RunComparison comparison, string path)
    {
        using var file = new CsvWriter(
            path, "side", "cell", "group", "learner", "baseline_learner", "pairs", "metric", "baseline", "value", "difference", "ci_low",
            "ci_high", "change", "verdict");
        foreach (SideComparison other in comparison.Others)
        {
            foreach ((string cell, string group, var learner, long pairs, Change change) in other.Results.Changes)
            {
                file.Text(other.Side.Name).Text(cell).Text(group).Text(learner.Side).Text(learner.Baseline).Number(pairs)
                    .Text(change.Measure.Name).Number(change.Baseline).Number(change.Value).Number(change.Difference).Number(change.Low)
                    .Number(change.High).Number(change.Relative).Text(CompareText.Verdict(change)).EndRow();
            }
        }
    }

    private static void WriteRun(Utf8JsonWriter json, FinishedRun run)
    {
        json.WriteString("folder", run.Folder);
        json.WriteString("version", run.Version);
        json.WriteString("started", run.Started);
        json.WriteFigure("cores", run.Cores);
        json.WriteString("processor", run.Processor);
        json.WriteStartObject("tags");
        foreach ((string key, string value) in run.Tags)
        {
            json.WriteString(key, value);
        }

        json.WriteEndObject();
    }

    private static void WriteSide(Utf8JsonWriter json, Side baseline, SideComparison other)
    {
        json.WriteString("side", other.Side.Name);
        json.WriteString("finding", CompareText.Finding(other));
        json.WriteObjects("results", other.Results.Changes, result =>
        {
            json.WriteString("cell", result.Cell);
            json.WriteString("group", result.Group);
            json.WriteString("learner", result.Learner.Side);
            json.WriteString("baseline_learner", result.Learner.Baseline);
            json.WriteNumber("pairs", result.Pairs);
            WriteChange(json, result.Change);
        });
        json.WriteObjects("performance", other.Timings, timing =>
        {
            json.WriteString("stage", timing.Stage);
            WriteChange(json, timing.Change);
            WriteNumbers(json, "baseline_runs", timing.BaselineRuns);
            WriteNumbers(json, "runs", timing.SideRuns);
        });
        json.WriteObjects("notes", CompareText.Notes(baseline, other), note =>
        {
            json.WriteString("key", note.Key);
            json.WriteString("text", note.Text);
        });
    }

    private static void WriteChange(Utf8JsonWriter json, Change change)
    {
        json.WriteString("metric", change.Measure.Name);
        json.WriteFigure("baseline", change.Baseline);
        json.WriteFigure("value", change.Value);
        json.WriteFigure("difference", change.Difference);
        json.WriteFigure("ci_low", change.Low);
        json.WriteFigure("ci_high", change.High);
        json.WriteFigure("change", change.Relative);
        json.WriteString("verdict", change.Measure.IsSetting || double.IsNaN(change.Difference) ? null : CompareText.Verdict(change));
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, double[] values)
    {
        json.WriteStartArray(name);
        Array.ForEach(values, json.WriteNumberValue);
        json.WriteEndArray();
    }
}
