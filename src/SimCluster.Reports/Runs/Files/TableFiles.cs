namespace SimCluster.Reports;

/// <summary>The summary's cells, groups and comparisons as tidy tables, with a column for each swept key.</summary>
internal static class TableFiles
{
    public const string Cells = "cells.csv", Groups = "groups.csv", Comparisons = "comparisons.csv", Crossovers = "crossovers.csv";

    public static IEnumerable<string> Names => [Cells, Groups, Comparisons, Crossovers];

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

        if (summary.IsSweep && summary.Plan.LearnerNames.Count > 1)
        {
            WriteCrossovers(summary, Path.Combine(folder, Crossovers));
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
                "share_first_wins", "share_second_wins", "verdict", "winner", "lead_change_episode", "lead_change_ci_low",
                "lead_change_ci_high", "p_value", "adjusted_verdict", "adjusted_winner",
            ]);
        foreach (Scoreboard board in summary.CellsAndGroups)
        {
            foreach (Comparison pair in board.Comparisons)
            {
                StartRow(csv, board).Text(pair.First.Name).Text(pair.Second.Name).Text(summary.Plan.Scoring.RankedColumn)
                    .Number(pair.Difference.Mean).Number(pair.Difference.Low).Number(pair.Difference.High)
                    .Number(pair.FirstWins).Number(pair.SecondWins).Text(pair.Verdict).Text(pair.Winner?.Name ?? "")
                    .Number(pair.LeadChange?.Episode ?? double.NaN).Number(pair.LeadChange?.Low ?? double.NaN)
                    .Number(pair.LeadChange?.High ?? double.NaN).Number(pair.PValue).Text(pair.AdjustedVerdict)
                    .Text(pair.AdjustedWinner?.Name ?? "").EndRow();
            }
        }
    }

    private static void WriteCrossovers(RunSummary summary, string path)
    {
        using var csv = new CsvWriter(
            path, ["key", .. summary.Plan.SweptKeys, "group", "first", "second", "at", "ci_low", "ci_high", "winner_above"]);
        foreach (Crossover one in summary.Crossovers)
        {
            IEnumerable<string> values =
                one.Below.Cell!.Values.Select((value, key) => one.Key.Columns.Contains(key) ? "" : SweptColumns.Field(value));
            Comparison pair = one.Above.Between(one.WinnerBelow, one.WinnerAbove);
            csv.Text(one.Key.Names[0]).Encoded(string.Join(',', values)).Text(one.Below.GroupName).Text(pair.First.Name)
                .Text(pair.Second.Name).Number(one.At).Number(one.Low).Number(one.High).Text(one.WinnerAbove.Name).EndRow();
        }
    }

    private static CsvWriter StartRow(CsvWriter csv, Scoreboard board) =>
        csv.Text(board.CellLabel).Swept(SweptColumns.Of(board.Cell!)).Text(board.GroupName).Number(board.ProductLocations);
}
