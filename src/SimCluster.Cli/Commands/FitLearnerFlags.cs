using System.CommandLine;

namespace SimCluster.Cli;

/// <summary>The flags with which a user's own learner takes over the orders of a fit.</summary>
internal sealed class FitLearnerFlags
{
    private readonly LearnerFlags _workers = new();
    private readonly Option<string> _options =
        FitFlags.Flag("--learner-options", "YAML", "That learner's options, as a scenario gives them, such as \"{window: 8}\".");

    public IEnumerable<Option> All =>
        [.. _workers.OfWorkers("Your own program, to place the orders and be backtested, as in \"mine=python mine.py\"."), _options];

    /// <summary>A fit has no checkpoint to go back to, so a worker that is lost ends it.</summary>
    public UserLearners Read(ParseResult given) => _workers.Read(given, restarts: 0);

    public FitSettings AddTo(FitSettings settings, ParseResult given, UserLearners users)
    {
        if (users.BoundNames.Count == 0)
        {
            return given.GetValue(_options) is null ? settings : throw new BadInputException(_options.Name, "Add --learner.");
        }

        string? mistake = users.BoundNames.Count > 1 ? "Only one learner can place the orders. Give one."
            : settings.Orders is null || (given.GetValue<string>("--position") is null && settings.Orders.BacktestEpisodes == 0)
                ? "It places orders. Add --position for tonight's, or --backtest to test it."
            : settings.Orders.Warehouse is not null
                ? "A warehouse is planned from the forecast's own orders. Leave out --warehouse, or test yours with one in a run."
            : null;
        if (mistake is not null)
        {
            throw new BadInputException(WorkerOptions.BindingFlag, mistake);
        }

        string name = users.BoundNames.Single();
        var learner = new LearnerSettings(ExternalLearner.Algorithm) { Name = name, Options = OptionsIn(given.GetValue(_options)) };
        return settings with { Orders = settings.Orders! with { OwnLearner = users.ForFit(new(name, learner, ExternalLearner.Kind)) } };
    }

    private string OptionsIn(string? yaml)
    {
        (var context, var origin) = (new ReadContext(Purpose.Run, LearnerCatalog.ForScenarios), new Origin(_options.Name, null));
        Node options = YamlReader.Parse(yaml ?? "{}", _ => origin, context.Mistakes);
        string json = OptionsReader.Read(new Field(context, "options", options, origin));
        return context.Mistakes.Count == 0 ? json : throw new BadInputException(context.Mistakes);
    }
}
