namespace SimCluster.Cli;

/// <summary>What `compare` prints: what differs, how the results and the speed changed, and whether the guards held.</summary>
internal static class ComparePrinter
{
    public static void Print(RunComparison comparison, string folder)
    {
        Terminal.Result(CompareText.Title(comparison));
        if (comparison.DifferentKeys.Count == 0)
        {
            RunResultPrinter.Paragraph("The scenarios are the same.");
        }
        else
        {
            RunResultPrinter.Print("What differs in the scenarios", CompareTables.Scenarios(comparison), SummaryFile.Name);
        }

        foreach (SideComparison other in comparison.Others)
        {
            RunResultPrinter.Paragraph(CompareText.Finding(comparison.Baseline, other));
            if (CompareText.Headline(other.Results) is { } measure)
            {
                RunResultPrinter.Print(measure.Title, CompareTables.Results(other.Results, measure), CompareWriter.ResultsFile);
            }

            string title = $"Speed, from {Figures.Count(comparison.Baseline.Runs.Count, "run")} of the baseline and " +
                $"{other.Side.Runs.Count:#,0} of {other.Side.Name}";
            RunResultPrinter.Print(title, CompareTables.Timings(other.Timings.Where(IsShown)), SummaryFile.Name);
            foreach (PlanNote note in CompareText.Notes(comparison.Baseline, other))
            {
                RunResultPrinter.Paragraph(note.Text);
            }
        }

        Terminal.Result();
        foreach (GuardResult guard in comparison.Guards)
        {
            Terminal.Result($"Guard {CompareText.Sentence(guard)}");
        }

        Terminal.Result($"Report: {Path.Combine(folder, RunWriter.ReportFile)}");

        bool IsShown(TimingChange timing) =>
            !timing.Measure.IsDetail || comparison.Guards.Any(result => result.Guard.Measure == timing.Measure);
    }
}
