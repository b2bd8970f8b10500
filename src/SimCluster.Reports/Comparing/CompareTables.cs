namespace SimCluster.Reports;

/// <summary>The tables of a comparison, which the terminal and the page share.</summary>
internal static class CompareTables
{
    private const int LongestValue = 60;

    public static Table Scenarios(RunComparison comparison) => new(
        ["Key", .. comparison.Sides.Select(side => side.Name)],
        [
            .. comparison.DifferentKeys.Select(string[] (key) =>
                [key, .. comparison.Sides.Select(side => Wording.Shorten(side.ValueOf(key) ?? Figures.Missing, LongestValue))]),
        ],
        TextColumns: comparison.Sides.Count + 1);

    public static Table Results(ResultComparison results, Measure measure)
    {
        (bool hasCells, bool hasGroups) = (results.Changes.Any(row => row.Cell != ""), results.Changes.Any(row => row.Group != ""));
        string[] labels = Labels("Cell", "Learner", "Group");
        return new Table(
            [.. labels, "Baseline", "This side", "Change", "95% interval", "Paired", "Verdict"],
            [.. results.Changes.Where(result => result.Change.Measure == measure).Select(Row)],
            labels.Length);

        string[] Labels(string cell, string learner, string group) =>
            [.. hasCells ? [cell] : Array.Empty<string>(), learner, .. hasGroups ? [group] : Array.Empty<string>()];

        string[] Row(ResultChange result) =>
        [
            .. Labels(result.Cell, CompareText.Learner(result), result.Group == "" ? "(all)" : result.Group),
            CompareText.Value(measure, result.Change.Baseline), CompareText.Value(measure, result.Change.Value),
            Relative(result.Change), Interval(result.Change), result.Pairs > 0 ? Figures.Count(result.Pairs) : "no",
            Verdict(result.Change),
        ];
    }

    /// <summary>Figures that are 0 in every run, such as retries, are left out.</summary>
    public static Table Timings(IEnumerable<TimingChange> timings) => new(
        ["Figure", "Baseline", "This side", "Change", "90% interval", "Verdict"],
        [.. timings.Where(timing => timing.BaselineRuns.Concat(timing.SideRuns).Any(value => value != 0)).Select(TimingRow)],
        TextColumns: 1);

    public static Table Runs(RunComparison comparison) => new(
        ["Run", "Started", "Version", "Processor", "Tags", "Cores"],
        [
            .. comparison.Sides.SelectMany(side => side.Runs).Select(string[] (run) =>
            [
                run.Folder, run.Started ?? Figures.Missing, run.Version ?? Figures.Missing, run.Processor ?? Figures.Missing,
                string.Join(", ", run.Tags.Select(tag => $"{tag.Key}={tag.Value}")), Figures.Count(run.Cores ?? double.NaN),
            ]),
        ],
        TextColumns: 5);

    private static string[] TimingRow(TimingChange timing)
    {
        Change change = timing.Change;
        bool isJudged = !timing.Measure.IsSetting && !double.IsNaN(change.Difference);
        return
        [
            timing.Measure.Title + (timing.Stage == "" ? "" : $", in {timing.Stage}"),
            WithSpread(change.Baseline, timing.BaselineRuns), WithSpread(change.Value, timing.SideRuns),
            Relative(change), isJudged ? Interval(change) : Figures.Missing,
            isJudged ? Verdict(change) : Figures.Missing,
        ];

        string WithSpread(double mean, double[] runs) => CompareText.Value(timing.Measure, mean)
            + (runs.Length > 1 && runs.Max() > runs.Min() ? $" ±{(runs.Max() - runs.Min()) / 2 / mean * 100:0.0}%" : "");
    }

    private static string Relative(Change change) => change.Obstacle is null ? CompareText.Signed(change.Relative) : Figures.Missing;

    private static string Interval(Change change) =>
        double.IsNaN(change.Low) || change.Baseline == 0 || change.Verdict is ChangeVerdict.Same or ChangeVerdict.NotComparable
            ? Figures.Missing
            : $"{CompareText.Signed(change.Low / change.Baseline)} to {CompareText.Signed(change.High / change.Baseline)}";

    private static string Verdict(Change change) => CompareText.Verdict(change).Replace('_', ' ');
}
