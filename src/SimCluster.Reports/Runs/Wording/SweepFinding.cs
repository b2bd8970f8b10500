namespace SimCluster.Reports;

/// <summary>The result of a sweep in sentences.</summary>
internal static class SweepFinding
{
    /// <summary>How many cells each learner wins, or with only one learner, how far its result ranges.</summary>
    public static string Of(RunSummary summary) =>
        summary.Whole.Ranking is [var only] ? OfLoneLearner(summary, only.Index) : OfWins(summary.Cells, MeasureOf(summary));

    /// <summary>All that there is to say, with the headline first. That is a change of a whole cell's winner, if there is one.</summary>
    public static string[] InFull(RunSummary summary)
    {
        if (summary.Boundary is not { } boundary || summary.Whole.Ranking is not [var best, var next, ..])
        {
            return [summary.Finding];
        }

        return
        [
            .. boundary.Changes is [{ Below.Group: null }, ..] ? boundary.Sentences.Append(summary.Finding)
                : boundary.Sentences.Prepend(summary.Finding),
            .. OfGroups(summary), .. OfSettings(summary),
            $"Averaged over all cells, {best.Name} has a {MeasureOf(summary)} of {Figures.Number(best.Ranked.Mean)}, against "
                + $"{Figures.Number(next.Ranked.Mean)} for {next.Name}.",
        ];
    }

    private static string MeasureOf(RunSummary summary) => $"mean {summary.Plan.Scoring.RankedWords}";

    private static string OfWins(IReadOnlyList<Scoreboard> cells, string measure)
    {
        KeyValuePair<string, int>[] wins =
            [.. cells.Select(cell => cell.Winner?.Name).OfType<string>().CountBy(name => name).OrderByDescending(won => won.Value)];
        int open = cells.Count - wins.Sum(won => won.Value);
        return wins.Length == 0 ? $"No learner clearly has the lowest {measure} in any of the {cells.Count:#,0} cells."
            : wins[0].Value == cells.Count ? $"{wins[0].Key} has the lowest {measure} in all {cells.Count:#,0} cells."
            : $"Of {cells.Count:#,0} cells, "
                + Phrases.Join([.. wins.Select((won, at) => $"{won.Key}{(at == 0 ? $" has the lowest {measure}" : "")} in {won.Value:N0}")])
                + (open == 0 ? "." : $"; {open:#,0} {(open == 1 ? "is" : "are")} too close to call.");
    }

    private static string OfLoneLearner(RunSummary summary, int learner)
    {
        Scoreboard least = summary.Cells.MinBy(Mean)!, most = summary.Cells.MaxBy(Mean)!;
        string subject = $"Over {summary.Cells.Count:#,0} cells, the {MeasureOf(summary)} of {least.Learners[learner].Name}";
        return least == most
            ? $"{subject} is always {Figures.Number(Mean(least))}."
            : $"{subject} runs from {Figures.Number(Mean(least))} ({least.CellLabel}) to {Figures.Number(Mean(most))} ({most.CellLabel}).";

        double Mean(Scoreboard cell) => cell.Learners[learner].Ranked.Mean;
    }

    /// <summary>A cell's mean would hide these.</summary>
    private static IEnumerable<string> OfGroups(RunSummary summary) => (
        from cell in summary.Cells
        from part in cell.Groups
        where part.Winner is { } own && own.Index != cell.Winner?.Index
        group part by (part.GroupName, Winner: part.Winner!.Name) into won
        orderby won.Count() descending
        select $"{won.Key.Winner} wins the group {won.Key.GroupName} in {Figures.Count(won.Count(), "cell")} that it does not win as a "
            + "whole.").Take(3);

    /// <summary>A learner whose own setting is swept is the question, even if it wins nowhere.</summary>
    private static IEnumerable<string> OfSettings(RunSummary summary) =>
        from key in summary.Grid.Keys
        from tuned in summary.Whole.Ranking.Where(key.Sets)
        let best = summary.Grid.LinesAlong(key, summary.Cells).Select(line => line.MinBy(cell => cell.Learners[tuned.Index].Ranked.Mean)!)
        select $"{tuned.Name} has its lowest {MeasureOf(summary)} at {Where(key, tuned.Index, [.. best])}.";

    private static string Where(SweptValues key, int tuned, Scoreboard[] best) =>
        best is [var only] && only.Ranking.FirstOrDefault(other => other.Index != tuned) is { } rival
            ? $"{Wording.Shorten(only.CellLabel, 200)}: {Figures.Number(only.Learners[tuned].Ranked.Mean)}, against "
                + $"{Figures.Number(rival.Ranked.Mean)} for {rival.Name}"
            : Phrases.Join(
            [
                .. best.CountBy(cell => key.SettingOf(cell.Cell!)).OrderByDescending(value => value.Value)
                    .Select(value => $"{Wording.Shorten(value.Key, 200)} in {Figures.Count(value.Value, "setting")}"),
            ]);
}
