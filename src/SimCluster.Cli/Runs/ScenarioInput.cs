namespace SimCluster.Cli;

internal static class ScenarioInput
{
    public static RunPlan Read(
        string path, IReadOnlyList<string> overrides, UserLearners users, CancellationToken stop, SettledValues? settled = null)
    {
        using var display = new ProgressDisplay("reading history");
        RunPlan plan = Interruptible.Read(() => RunPlanner.Read(path, overrides, display, users.Catalog, settled, stop), stop);
        string[] external = [.. plan.Stored.UserCode.Where(code => !code.IsPlugin).Select(code => code.Name)];
        return users.BoundNames.Except(external).FirstOrDefault() is not { } stray ? plan : throw new BadInputException(
            WorkerOptions.BindingFlag, $"{path} has no external learner named {Wording.Quote(stray)}. " + (external.Length > 0
                ? Wording.Suggest(stray, external)
                : $"Add one to its learners, as in {{name: {stray}, algorithm: external}}."));
    }

    /// <summary>Notes the version of each external learner that is bound here. On a cluster the others are left to the silos.</summary>
    public static async Task<RunPlan> WithVersions(RunPlan plan, UserLearners users, string run, bool isEmbedded) => plan with
    {
        Stored = plan.Stored with
        {
            UserCode = await Task.WhenAll(plan.Stored.UserCode.Select(
                code => isEmbedded || users.BoundNames.Contains(code.Name) ? users.Identify(run, code) : Task.FromResult(code))),
        },
    };

    public static void PrintNotes(RunPlan plan)
    {
        foreach (PlanNote note in plan.Notes)
        {
            (RunNotes.IsWarning(note) ? Terminal.Warn : (Action<string>)Terminal.Note)(note.Text);
        }
    }
}
