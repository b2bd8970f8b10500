using System.CommandLine;

namespace SimCluster.Cli;

/// <summary>The Python package starts this for make and make_vec. Nobody types it, so the help leaves it out.</summary>
internal static class EnvironmentCommand
{
    private static readonly Argument<string> Scenario = new("SCENARIO");
    private static readonly Option<string[]> Set = SharedOptions.Set();
    private static readonly Option<int?> Index = new("--index");
    private static readonly Option<double?> WarehouseLevel = new("--warehouse-level");

    public static Command Create()
    {
        var command = new Command("environment", "Serve a Gymnasium environment.") { Scenario, Set, Index, WarehouseLevel };
        command.Hidden = true;
        command.SetAction((given, stop) => Task.FromResult(Interruptible.Read(() => Serve(given, stop), stop)));
        return command;
    }

    private static int Serve(ParseResult given, CancellationToken stop)
    {
        string path = given.GetRequiredValue(Scenario);
        RunPlan run = RunPlanner.Read(path, [.. given.GetValue(Set) ?? [], .. EnvironmentPlan.Overrides], cancellation: stop);
        var plan = new EnvironmentPlan(run, path, given.GetValue(Index)) { WarehouseLevel = given.GetValue(WarehouseLevel) };
        run.Notes.Where(RunNotes.IsWarning).Select(note => note.Text).ToList().ForEach(Terminal.Warn);
        EnvironmentServer.Serve(plan, Console.OpenStandardInput(), Console.OpenStandardOutput());
        return ExitCode.Done;
    }
}
