using System.CommandLine;

namespace SimCluster.Cli;

/// <summary>The flags that bring the user's own learners. They are the only way in which a process comes to run the user's code.</summary>
internal sealed class LearnerFlags
{
    private readonly Option<string[]> _learner = new(WorkerOptions.BindingFlag)
    {
        Description = "The program that plays the external learner of this name, such as \"mine=python mine.py\". May be repeated.",
        HelpName = "NAME=COMMAND",
    };

    private readonly Option<string[]> _plugin = new(PluginAssemblies.Flag)
    {
        Description = "Add the algorithms of this .NET assembly. May be repeated.",
        HelpName = "FILE.dll",
    };

    private readonly Option<int?> _processes = new(WorkerOptions.ProcessesFlag)
    {
        Description = "The most processes of each external learner. Default: one for each core.",
        HelpName = "N",
    };

    private readonly Option<string> _timeout = Timeout();

    public static Option<string> Timeout() => new(WorkerOptions.TimeoutFlag)
    {
        Description = "Stop an external learner that takes longer than this to start, or to answer once. Default: 60s.",
        HelpName = "TIME",
    };

    public static WorkerOptions ReadOptions(string? timeout)
    {
        var options = new WorkerOptions { Print = Terminal.Note };
        return timeout is null ? options
            : (ClockReader.ParseDuration(timeout) ?? ClockReader.ParseDuration(timeout + "s")) is { Ticks: > 0 } time
                ? options with { Timeout = time }
            : throw new BadInputException(
                WorkerOptions.TimeoutFlag, $"{Wording.Quote(timeout)} will not do. Give a time of up to a day, such as 30s or 5m.");
    }

    public Command AddTo(Command command)
    {
        Array.ForEach<Option>([_learner, _plugin, _timeout, _processes], command.Add);
        return command;
    }

    /// <summary>For a command that takes no plug-in.</summary>
    public Option[] OfWorkers(string description)
    {
        _learner.Description = description;
        return [_learner, _timeout, _processes];
    }

    public UserLearners Read(ParseResult given, int? restarts = null)
    {
        Dictionary<string, string> commands = [];
        foreach (string binding in given.GetValue(_learner) ?? [])
        {
            if (binding.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] name, [_, ..] command])
            {
                throw new BadInputException(
                    _learner.Name, $"{Wording.Quote(binding)} will not do. Give a name and a command, as in \"mine=python mine.py\".");
            }

            if (!commands.TryAdd(name, command))
            {
                throw new BadInputException(_learner.Name, $"{Wording.Quote(name)} is given two commands. Keep one.");
            }
        }

        WorkerOptions options = ReadOptions(given.GetValue(_timeout));
        options = options with { Restarts = restarts ?? options.Restarts };
        int processes = given.GetValue(_processes) ?? options.Processes;
        return processes < 1
            ? throw new BadInputException(_processes.Name, $"{processes} will not do. Give 1 or more.")
            : new UserLearners(commands, PluginAssemblies.Load(given.GetValue(_plugin) ?? []), options with { Processes = processes });
    }

    /// <summary>The same flags again, for another process of this tool.</summary>
    public string[] ToArguments(ParseResult given) =>
    [
        .. new Option[] { _learner, _plugin, _timeout, _processes }
            .SelectMany(flag => given.GetResult(flag)?.Tokens.SelectMany(token => new[] { flag.Name, token.Value }) ?? []),
    ];
}
