namespace SimCluster.Cli;

/// <summary>What a finished run prints: its finding, the tables behind it, and whether its thresholds held.</summary>
internal static class RunResultPrinter
{
    private const int MostRows = 30;

    public static void Print(RunSummary summary, string folder)
    {
        RunPlan plan = summary.Plan;
        string ranked = plan.Scoring.RankedWords;
        Terminal.Result($"{plan.Name}: {Phrases.Size(plan)}");
        if (LoadText.Finding(summary.Performance) is { } load)
        {
            Paragraph(load);
            Print(null, LoadText.Stages(summary.Performance), SummaryFile.Name);
            Print(null, LoadText.Decisions(summary.Performance), SummaryFile.Name);
        }

        Paragraph(summary.Cells.Count > 1 ? string.Join(' ', summary.Findings) : summary.Finding);
        if (summary.Boundary is { } boundary)
        {
            Print("Every change of winner", boundary.Table, SummaryFile.Name);
        }

        if (summary.Cells.Count > MostRows && summary.Boundary?.Changes.Count > 0)
        {
            Terminal.Result($"Every cell is in {TableFiles.Cells}, and the report maps them.");
        }
        else if (summary.Cells.Count > 1)
        {
            Print($"Mean {ranked} by cell", RunTables.Scopes(plan, summary.Cells), TableFiles.Cells);
        }
        else
        {
            Print(null, RunTables.Learners(plan, summary.Whole, withDetails: false), SummaryFile.Name);
            if (summary.Groups.Count > 0)
            {
                Print($"Mean {ranked} by group", RunTables.Scopes(plan, summary.Groups), TableFiles.Groups);
            }

            if (summary.Groups.Count > 0 && plan.Scoring.HasRealShelf)
            {
                Print("What each group paid in all", RunTables.Costs(plan, summary.Groups.Append(summary.Whole)), TableFiles.Groups);
            }

            Print("Recovery from shifts in demand", MovementSection.Recoveries(summary), SummaryFile.Name);
            if (summary.Whole is { Ranking.Count: > 1, ProductLocations: > 1 })
            {
                Table pairs = RunTables.Pairs([summary.Whole], RunTables.AgainstLeader, withDetails: false);
                Print($"Paired differences in {ranked}", pairs, TableFiles.Comparisons);
            }
        }

        foreach (PlanNote note in summary.ResultNotes.Where(note => !RunNotes.IsWarning(note)))
        {
            Paragraph(note.Text);
        }

        Terminal.Result();
        foreach (PlanNote warning in summary.ResultNotes.Where(RunNotes.IsWarning))
        {
            Terminal.Warn(warning.Text);
        }

        PrintLoad(plan, summary.Performance);
        foreach (ThresholdResult threshold in summary.Thresholds)
        {
            Terminal.Result($"Threshold {threshold.Sentence}");
        }

        Terminal.Result($"Report: {Path.Combine(folder, RunWriter.ReportFile)}");
    }

    private static void PrintLoad(RunPlan plan, Performance performance)
    {
        Terminal.Result(
            $"Played {Figures.Count(performance.Load.EpisodesPlayed, "episode")} in {Figures.Duration(performance.Load.ElapsedSeconds)} "
            + $"({Figures.Number(performance.EpisodesPerSecond)} a second). Peak memory: {Figures.Bytes(performance.PeakMemoryBytes)}.");
        if (plan.Clock.Schedule is not null)
        {
            Terminal.Result(
                $"Missed {performance.Load.MissedTicks:#,0} of {Figures.Count(performance.Load.TickSeconds.Count, "tick")}. "
                + $"Tick time: {LoadText.Spread(performance.Load.TickSeconds)}.");
        }
    }

    public static void Print(string? title, Table table, string fileWithAll)
    {
        if (table.Rows.Count == 0)
        {
            return;
        }

        Terminal.Result();
        if (title is not null)
        {
            Terminal.Result(title);
        }

        TextTable.Print(table.Headers, table.Rows.Take(MostRows), table.TextColumns);
        if (table.Rows.Count > MostRows)
        {
            Terminal.Result($"... and {table.Rows.Count - MostRows:#,0} more in {fileWithAll}");
        }
    }

    /// <summary>A terminal would break a long line in mid-word. A file or a pipe gets it whole, to be searched.</summary>
    public static void Paragraph(string text)
    {
        int width = Console.IsOutputRedirected ? int.MaxValue : Math.Clamp(Console.WindowWidth - 1, 60, 110);
        Terminal.Result();
        while (text.Length > width && text.LastIndexOf(' ', width) is > 0 and int space)
        {
            Terminal.Result(text[..space]);
            text = text[(space + 1)..];
        }

        Terminal.Result(text);
    }
}
