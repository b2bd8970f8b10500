using System.CommandLine;

namespace SimCluster.Cli;

internal static class CompareCommand
{
    public static Command Create()
    {
        var sides = new Argument<string[]>("DIR")
        {
            Description = "Two or more sides, of which the first is the baseline. A side is a run's folder, or a folder of repeated runs.",
        };
        var guards = new Option<string[]>("--guard")
        {
            Description = "Exit with 3 if a figure is worse by more than this, and beyond the noise. " +
                "Examples: episodes_per_second=20%, LEARNER:mean_regret=5%. May be repeated.",
            HelpName = "METRIC=N%",
        };
        Option<string> output = SharedOptions.RequiredOut();
        Option<bool> force = SharedOptions.Force();
        var command = new Command("compare", "Set finished runs side by side: their scenarios, results and speed.")
        {
            sides, output, guards, force,
        };
        command.SetAction((given, stop) => Task.FromResult(Compare(
            given.GetValue(sides) ?? [], given.GetValue(guards) ?? [], given.GetRequiredValue(output), given.GetValue(force), stop)));
        return command;
    }

    public static int Compare(string[] folders, string[] guardTexts, string output, bool force, CancellationToken stop)
    {
        // The parser takes a flag that it does not know for one more folder.
        if (folders.FirstOrDefault(folder => folder.StartsWith('-') && !Path.Exists(folder)) is { } flag)
        {
            throw new BadInputException(flag, $"There is no such flag. {Wording.Suggest(flag, ["--out", "--guard", "--force"])}");
        }

        if (folders.Length < 2)
        {
            throw new BadInputException("compare", "Give at least two folders, as in: simcluster compare before after --out changes");
        }

        Guard[] guards = [.. guardTexts.Select(Guard.Parse)];
        Side[] sides = [.. folders.Select(Side.Read)];
        using var results = new OutputFolder(output);
        results.Protect(sides.SelectMany(side => side.Runs).SelectMany(run => run.Files), CompareWriter.FileNames);
        results.RequireEmpty(force);
        var comparison = new RunComparison(sides, guards, stop);
        CompareWriter.Write(comparison, results.Draft);
        results.Publish(WrittenFiles.Compare, last: SummaryFile.Name);
        ComparePrinter.Print(comparison, output);
        return comparison.GuardsHeld ? ExitCode.Done : ExitCode.ThresholdFailed;
    }
}
