namespace SimCluster.Reports;

/// <summary>The summary's cells, groups and comparisons as tidy tables, with a column for each swept key.</summary>
internal static class TableFiles
{
    public const string Cells = "cells.csv", Groups = "groups.csv", Comparisons = "comparisons.csv";

    public static IEnumerable<string> Names => [Cells, Groups, Comparisons];

    public static void Write(RunSummary summary, string folder)
    {
        if (summary.IsSweep)
        {
            WriteLearners(summary, summary.Cells, Path.Combine(folder, Cells));
        }

        if (summary.Groups.Count > 0)
        {
            WriteLearners(summary, summary.Groups, Path.Combine(folder, Groups));
        }

        if (summary.Plan.LearnerNames.Count > 1)
        {
            WriteComparisons(summary, Path.Combine(folder, Comparisons));
        }
    }

    private static void WriteLearners(RunSummary summary, IReadOnlyList<Scoreboard> boards, string path)
    {
        IEnumerable<string> metrics = summary.Whole.Learners[0].Metrics.Select(metric => metric.Name);
        using var csv = new CsvWriter(path, ["cell", .. summary.Plan.SweptKeys, "group", "units", "learner", .. metrics]);
        foreach (Scoreboard board in boards)
        {
            foreach (LearnerFigures learner in board.Learners)
            {
                StartRow(csv, board).Text(learner.Name);
                foreach (Metric metric in learner.Metrics)
                {
                    csv.Number(metric.Value);
                }

                csv.EndRow();
            }
        }
    }

    private static void WriteComparisons(RunSummary summary, string path)
    {
        using var csv = new CsvWriter(
            path,
            [
                "cell", .. summary.Plan.SweptKeys, "group", "units", "first", "second", "metric", "mean_difference", "ci_low", "ci_high",
                "share_first_wins", "share_second_wins", "verdict", "winner", "lead_change_episode",
            ]);
        foreach (Scoreboard board in summary.CellsAndGroups)
        {
            foreach (Comparison pair in board.Comparisons)
            {
                StartRow(csv, board).Text(pair.First.Name).Text(pair.Second.Name).Text(summary.Plan.Scoring.RankedColumn)
                    .Number(pair.Difference.Mean).Number(pair.Difference.Low).Number(pair.Difference.High)
                    .Number(pair.FirstWins).Number(pair.SecondWins).Text(pair.Verdict).Text(pair.Winner?.Name ?? "")
                    .Number(pair.LeadChangeEpisode ?? double.NaN).EndRow();
            }
        }
    }

    private static CsvWriter StartRow(CsvWriter csv, Scoreboard board)
    {
        csv.Text(board.CellLabel);
        foreach (string value in board.Cell!.Values)
        {
            // A negative number is no formula, and should stay a number.
            _ = value.StartsWith('-') && double.TryParse(value, out double number) ? csv.Number(number) : csv.Text(value);
        }

        return csv.Text(board.GroupName).Number(board.ProductLocations);
    }
}
