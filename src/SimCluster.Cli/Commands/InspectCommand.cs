using System.CommandLine;

namespace SimCluster.Cli;

internal static class InspectCommand
{
    public static Command Create()
    {
        Argument<string> file = FitCommand.SalesFile();
        var flags = new FitFlags();
        var command = new Command("inspect", "Show how a file of sales would be read: its columns, dates, series and totals.") { file };
        foreach (Option option in flags.OfInspect)
        {
            command.Add(option);
        }

        command.SetAction((parsed, cancellation) =>
        {
            SalesReadOptions options = flags.ReadOptions(parsed, cancellation);
            InspectPrinter.Print(FitCommand.Read(FitCommand.Inputs(parsed.GetValue(file)!, options)[0], options));
            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }
}
