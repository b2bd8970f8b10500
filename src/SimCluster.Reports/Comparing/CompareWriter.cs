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
        JsonFile.Write(Path.Combine(folder, SummaryFile.Name), new CompareJson(comparison), SummaryJson.Default.CompareJson);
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
}
