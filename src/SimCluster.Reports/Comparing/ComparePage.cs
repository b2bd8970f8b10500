namespace SimCluster.Reports;

/// <summary>The report.html of a comparison. Its tables and charts have caps, so that a large sweep still gives a small page.</summary>
internal static class ComparePage
{
    private const int MostRows = 100, MostBars = 30;

    private static readonly string[] s_charted = ["run_seconds", "episodes_per_second", "response_p99_seconds", "tick_p99_seconds"];

    public static HtmlPage Of(RunComparison comparison)
    {
        var page = new HtmlPage(CompareText.Title(comparison));
        foreach (SideComparison other in comparison.Others)
        {
            page.Finding(CompareText.Finding(comparison.Baseline, other));
        }

        page.Paragraph("A learner is a method of choosing stock from past sales. Its gap is how much more its levels are expected to cost "
            + "in one episode (such as a week) than the best levels, and its regret is the sum of its gaps. The baseline comes first.");

        foreach (GuardResult guard in comparison.Guards.OrderBy(guard => guard.Held))
        {
            page.Verdict(guard.Held, $"Guard {CompareText.Sentence(guard)}");
        }

        page.Section("What differs in the scenarios");
        _ = comparison.DifferentKeys.Count == 0 ? page.Paragraph("Nothing differs.") : Add(page, CompareTables.Scenarios(comparison));
        foreach (SideComparison other in comparison.Others)
        {
            AddSide(page, comparison.Baseline, other);
        }

        page.Section("The runs").Charts(Measure.OfTiming.Where(measure => s_charted.Contains(measure.Name))
            .Where(measure => comparison.Sides.Any(side => double.IsFinite(side.Runs[0].Timing("", measure.Name))))
            .Select(measure => EachRun(comparison.Sides, measure)));
        return Add(page, CompareTables.Runs(comparison));
    }

    private static void AddSide(HtmlPage page, Side baseline, SideComparison other)
    {
        page.Section($"{other.Side.Name} against {baseline.Name}");
        foreach (PlanNote note in CompareText.Notes(baseline, other))
        {
            page.Warning(note.Text);
        }

        Measure? headline = CompareText.Headline(other.Results);
        foreach (var figure in other.Results.Changes.GroupBy(result => result.Change.Measure).OrderBy(figure => figure.Key != headline))
        {
            page.Subsection(figure.Key.Title);
            if (figure.All(result => result.Change.Verdict == ChangeVerdict.Same) && figure.Key != headline)
            {
                page.Paragraph("It is the same on both sides.");
                continue;
            }

            Add(page, CompareTables.Results(other.Results, figure.Key));
            ResultChange[] judged = [.. figure.Where(result => result.Change.Obstacle is null)];
            if (figure.Key == headline && judged.Any(result => result.Change.Verdict != ChangeVerdict.Same))
            {
                page.Charts(Differences(figure.Key, judged));
            }
        }

        Add(page.Subsection("Speed"), CompareTables.Timings(other.Timings)).Aside(
            "Each figure is the mean of a side's runs, and ± is half of their range. A change is called better or worse only if its " +
            "interval leaves out 0. Noise alone does that for about one figure in ten.");
    }

    private static Chart Differences(Measure measure, ResultChange[] all)
    {
        ResultChange[] shown =
            all.Length <= MostBars ? all : [.. all.OrderByDescending(row => Math.Abs(row.Change.Difference)).Take(MostBars)];
        var bars = new Series("", [.. shown.Select(row => row.Change.Difference)], [.. shown.Select((_, place) => (double)place)])
        {
            Mark = Mark.HorizontalBars,
            Low = [.. shown.Select(row => row.Change.Low)],
            High = [.. shown.Select(row => row.Change.High)],
        };
        string[] names = [.. shown.Select(row => string.Join(", ", new[] { CompareText.Learner(row), row.Group, row.Cell }.Where(IsSet)))];
        var across = new Axis("This side minus the baseline");
        return new Chart($"Change in {measure.Title.ToLowerInvariant()}", across, new Axis("") { Categories = names }, bars)
        {
            Caption = "A bar to the left of 0 is better. The whiskers are 95% intervals."
                + (shown.Length < all.Length ? $" Only the {MostBars} largest changes are shown." : ""),
        };

        static bool IsSet(string name) => name != "";
    }

    private static Chart EachRun(IReadOnlyList<Side> sides, Measure measure) => new(
        measure.Title,
        new Axis("") { Categories = [.. sides.Select(side => side.Name)] },
        new Axis(measure.Dimension == Dimension.Seconds ? "Seconds" : measure.Title),
        [
            .. sides.Select((side, place) => new Series(
                "", [.. side.Runs.Select(_ => (double)place)], [.. side.Runs.Select(run => run.Timing("", measure.Name))])
            {
                Mark = Mark.Points,
                Labels = [.. side.Runs.Select(run => run.Folder)],
            }),
        ])
    {
        Caption = "Each point is one run.",
    };

    private static HtmlPage Add(HtmlPage page, Table table)
    {
        page.Table(table.Headers, table.Rows.Take(MostRows), table.TextColumns);
        return table.Rows.Count > MostRows ? page.Aside($"There are {table.Rows.Count - MostRows:#,0} more in {SummaryFile.Name}.") : page;
    }
}
