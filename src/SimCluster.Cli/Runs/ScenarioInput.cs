namespace SimCluster.Cli;

internal static class ScenarioInput
{
    public static RunPlan Read(string path, IReadOnlyList<string> overrides, CancellationToken stop)
    {
        using var display = new ProgressDisplay("reading history");
        return Interruptible.Read(() => RunPlanner.Read(path, overrides, display, stop), stop);
    }

    public static void PrintNotes(RunPlan plan)
    {
        foreach (PlanNote note in plan.Notes)
        {
            (RunNotes.IsWarning(note) ? Terminal.Warn : (Action<string>)Terminal.Note)(note.Text);
        }
    }
}
