using System.CommandLine;

namespace SimCluster.Cli;

internal static class CheckLearnerCommand
{
    private static readonly Argument<string> Program = new("COMMAND") { Description = "What starts it, in quotes: \"python mine.py\"." };
    private static readonly Option<string> Timeout = LearnerFlags.Timeout();

    private static readonly Option<string> Options = new("--options")
    {
        Description = "The learner's options, as a scenario gives them, such as \"{window: 8}\".",
        HelpName = "YAML",
    };

    private static readonly Option<string[]> Set = new("--set")
    {
        Description = "Change a key of the small scenario that it is tried on, such as periods=12. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public static Command Create()
    {
        var command = new Command("check-learner", "Try a learner of your own, and say what is wrong with it.")
        {
            Program, Options, Set, Timeout,
        };
        command.SetAction(Check);
        return command;
    }

    private static async Task<int> Check(ParseResult given, CancellationToken stop)
    {
        Dictionary<string, string> binding = new() { [LearnerCheck.Learner] = given.GetRequiredValue(Program) };
        WorkerOptions oneWorker = LearnerFlags.ReadOptions(given.GetValue(Timeout)) with { Processes = 1, Restarts = 0 };
        await using var users = new UserLearners(binding, [], oneWorker);
        string[] options = given.GetValue(Options) is { } yaml ? [$"learners.1.options={yaml}"] : [];
        await new LearnerCheck(users, [.. options, .. given.GetValue(Set) ?? []], line => Terminal.Result($"ok: {line}"), Terminal.Warn)
            .Run().WaitAsync(stop);
        Terminal.Result("The learner keeps the contract.");
        return ExitCode.Done;
    }
}
