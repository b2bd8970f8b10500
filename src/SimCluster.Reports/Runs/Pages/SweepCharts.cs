namespace SimCluster.Reports;

/// <summary>Charts across cells and groups.</summary>
internal static class SweepCharts
{
    private const int MostPoints = 200;

    /// <summary>All of them, or as many as fit, evenly spaced from the first to the last.</summary>
    public static IReadOnlyList<T> Evenly<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? items
        : [.. Enumerable.Range(0, most).Select(place => items[(int)((long)place * (items.Count - 1) / (most - 1))])];

    /// <summary>
    /// Each learner against one swept key, with the others held at one cell's values, so that every point has an interval.
    /// </summary>
    public static Chart AgainstKey(RunSummary summary, SweptValues key, CellPlan held)
    {
        SweptValues[] others = [.. summary.Grid.Others(key)];
        Scoreboard[] all =
        [
            .. summary.Cells.Where(cell => others.All(other => other.PlaceOf(cell.Cell!) == other.PlaceOf(held)))
                .OrderBy(cell => key.PlaceOf(cell.Cell!)),
        ];
        IReadOnlyList<Scoreboard> cells = Evenly(all, MostPoints);
        string measure = $"Mean {summary.Plan.Scoring.RankedWords}";
        Series[] lines =
        [
            .. summary.Plan.LearnerNames.Select((name, learner) =>
                new Series(name, Each(cell => key.PositionOf(cell.Cell!)), Each(cell => cell.Learners[learner].Ranked.Mean))
                {
                    Mark = key.Numbers is null ? Mark.Points : cells.Count > 40 ? Mark.Line : Mark.LineAndPoints,
                    Low = Each(cell => cell.Learners[learner].Ranked.Low),
                    High = Each(cell => cell.Learners[learner].Ranked.High),
                }),
        ];
        double least = lines.Min(line => line.Y.Min()), most = lines.Max(line => line.Y.Max());
        Axis along = key.Numbers is null ? new(key.Title) { Categories = key.Texts }
            : new(key.Title) { IsLog = key.IsLog, Ticks = key.Numbers };
        return new Chart($"{measure} against {key.Title}", along, new Axis(measure) { IsLog = least > 0 && most > 30 * least }, lines)
        {
            Caption = (others.Length > 0 ? $"At {Wording.Shorten(SweepGrid.Setting(held, others), 300)}. " : "")
                + "Each mean has its 95% interval."
                + (cells.Count < all.Length ? $" These are {cells.Count} of {all.Length:#,0} values." : ""),
        };

        double[] Each(Func<Scoreboard, double> figure) => [.. cells.Select(figure)];
    }
}
