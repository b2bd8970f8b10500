using System.CommandLine;

namespace SimCluster.Cli;

/// <summary>Runs one command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    private static readonly RootCommand Root = new("Learns stock levels from censored sales, for a whole retail chain.")
    {
        InitCommand.Create(),
        RunCommand.Create(),
        ResumeCommand.Create(),
        CompareCommand.Create(),
        CapacityCommand.Create(),
        CheckLearnerCommand.Create(),
        SolveCommand.Create(),
        FitCommand.Create(),
        InspectCommand.Create(),
        ReproduceCommand.Create(),
        ServeCommand.Create(),
        StatusCommand.Create(),
        CancelCommand.Create(),
        EnvironmentCommand.Create(),
    };

    public static async Task<int> Run(string[] arguments, CancellationToken stop)
    {
        // A file named @sales.csv is a file, not a list of arguments.
        ParseResult parsed =
            Root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            parsed.Errors.Select(error => error.Message).ToList().ForEach(Terminal.Error);
            string command = parsed.CommandResult.Command == Root ? "" : parsed.CommandResult.Command.Name + " ";
            Terminal.Note($"See: simcluster {command}--help");
            return ExitCode.BadInput;
        }

        try
        {
            var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return await parsed.InvokeAsync(invocation, stop);
        }
        catch (BadInputException bad)
        {
            bad.Mistakes.Select(mistake => mistake.ToString()).ToList().ForEach(Terminal.Error);
            return ExitCode.BadInput;
        }
        catch (LearnerFailedException failure)
        {
            Terminal.Error(failure.Message);
            return ExitCode.BadInput;
        }
        catch (RunFailedException failure)
        {
            Terminal.Error(failure.Message);
            return failure.IsBadInput ? ExitCode.BadInput : ExitCode.Failure;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Terminal.Error(failure.Message);
            return ExitCode.Failure;
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            Terminal.Error(
                $"SimCluster ran out of memory, of which it may use {Figures.Bytes(ProcessMemory.AvailableBytes)} here (in a container, "
                + "75% of its limit). Give it more, or split the work: fewer series for `fit`, or fewer cells and learners for `run`.");
            return ExitCode.Failure;
        }
        catch (Exception failure)
        {
            Terminal.Error("This is a fault in SimCluster. Please report it with the lines below.");
            Console.Error.WriteLine(failure);
            return ExitCode.Failure;
        }
    }
}
