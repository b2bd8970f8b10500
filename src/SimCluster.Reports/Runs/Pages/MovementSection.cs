namespace SimCluster.Reports;

/// <summary>The part of a run's report that sets the learners' gaps against the shifts and promotions in demand.</summary>
internal static class MovementSection
{
    private const int MostRows = 100, MostPoints = 512;

    /// <summary>An episode is marked if at least this share of the fleet is promoted in it.</summary>
    private const double MostlyPromoted = 0.5;

    private const LearnerTraits KnowsTruth = LearnerTraits.OptimalLevels;

    public static void AddTo(HtmlPage page, RunSummary summary)
    {
        if (summary.Plan.Stored.Events is not { } events)
        {
            return;
        }

        bool isPartly = events.Promoted.Any(share => share is > 0 and < 0.999f);
        page.Section("Shifts and promotions")
            .Charts([Marked(summary, events), .. isPartly ? [SharePromoted(events)] : Array.Empty<Chart>()]);
        if (Recoveries(summary) is { Rows.Count: > 0 } table)
        {
            page.Table(table.Headers, table.Rows.Take(MostRows), table.TextColumns).Aside(
                "A learner has recovered once four fifths of the rise in its gap have gone."
                + (table.Rows.Count > MostRows ? $" These are the first {MostRows} rows, and {SummaryFile.Name} has all." : ""));
        }
    }

    /// <summary>A row for each shift and learner. A fleet with groups has them by group.</summary>
    public static Table Recoveries(RunSummary summary)
    {
        bool hasGroups = summary.Groups.Count > 0;
        string[] words = [.. hasGroups ? ["group"] : Array.Empty<string>(), "learner"];
        IEnumerable<string[]> rows =
            from found in summary.Recoveries
            where found.Board.Group is not null == hasGroups && !found.Board.Cell!.Learners[found.Learner.Index].Kind.Has(KnowsTruth)
            select (string[])
            [
                .. new[] { found.Board.GroupName, found.Learner.Name }.TakeLast(words.Length), Figures.Count(found.Recovery.Shift),
                Figures.Number(found.Recovery.Before), Figures.Number(found.Recovery.After), Outcome(found.Recovery),
            ];
        return new Table([.. words, "shift in episode", "gap before", "gap after", "recovered"], [.. rows], words.Length);
    }

    private static string Outcome(Recovery recovery) => !recovery.IsOver ? $"not within {Figures.Count(recovery.Episodes, "episode")}"
        : recovery.Episodes == 0 ? "no setback"
        : $"after {Figures.Count(recovery.Episodes, "episode")}";

    private static Chart Marked(RunSummary summary, DemandEvents events)
    {
        bool hasGaps = summary.Plan.Scoring.Has(Figure.Gap);
        Series[] lines = hasGaps
            ? [.. summary.Whole.Learners.Select(Gaps)]
            : [.. new CurveCharts(summary.Plan, summary.Whole, MostPoints).CostPerEpisode().Series];
        double[] heights = [.. lines.SelectMany(line => line.Y).Where(height => height > 0).DefaultIfEmpty(1)];
        IEnumerable<int> promoted = events.Promoted.Index().Where(one => one.Item >= MostlyPromoted).Select(one => one.Index + 1);
        Series[] marks =
        [
            Uprights("shift", events.ShiftsIn(null)) with { Colour = Series.Grey, IsDashed = true },
            Dots("promotion", [.. promoted]),
        ];
        return new Chart(
            hasGaps ? "Gap in each episode" : "Cost of each episode", new Axis("Episode"),
            new Axis(hasGaps ? "Mean gap" : "Mean realised cost") { IsLog = true }, [.. lines, .. marks.Where(mark => mark.X.Length > 0)])
        {
            Caption = (hasGaps ? "What each episode's levels cost above that episode's own optimum. A gap of 0 is not shown. " : "")
                + (events.Promoted.Count == 0 ? "" : "An episode is marked as a promotion if at least half of the fleet is promoted.")
                + (events.Promoted.Count > 0 && events.Promoted.Count < summary.Plan.Episodes
                    ? $" Promotions after episode {events.Promoted.Count:#,0} are not marked."
                    : ""),
        };

        Series Uprights(string name, int[] episodes) => new(
            name, [.. episodes.SelectMany(episode => new double[] { episode, episode, episode })],
            [.. episodes.SelectMany(_ => new[] { heights.Min(), heights.Max(), double.NaN })]);

        Series Dots(string name, int[] episodes) =>
            new(name, [.. episodes.Select(episode => (double)episode)], [.. episodes.Select(_ => 1.3 * heights.Max())])
            {
                Mark = Mark.Points,
                Colour = Series.Grey,
            };
    }

    /// <summary>A point of a curve has the gap of the episode after it.</summary>
    private static Series Gaps(LearnerFigures learner) => new(
        learner.Name, learner.Curve!.Sample(MostPoints, point => point.Episode + 1),
        learner.Curve.Sample(MostPoints, point => point.MeanGap));

    private static Chart SharePromoted(DemandEvents events) => new(
        "Promoted in each episode", new Axis("Episode"), new Axis("Share of the fleet") { IsShare = true },
        new Series("", [.. events.Promoted.Select((_, index) => index + 1.0)], [.. events.Promoted.Select(share => (double)share)])
        {
            Mark = Mark.Bars,
        })
    {
        Caption = "In a large fleet, this is from a sample.",
    };
}
