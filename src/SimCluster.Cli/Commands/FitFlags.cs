using System.CommandLine;
using System.Globalization;

namespace SimCluster.Cli;

/// <summary>The flags of fit and inspect. They are read as text, so that each mistake gets a message with its cure.</summary>
internal sealed class FitFlags
{
    private static readonly IReadOnlyList<string> Algorithms = LearnerCatalog.BuiltIn.NamesOf(FitSettings.CanFit);

    private readonly Option<string>
        _periods = Flag("--periods", "T", "How many levels to learn. Default: 7 for daily sales, one for each weekday, and else 1."),
        _holding = Flag("--holding", "H", "The cost of a unit left over: a number, or one per period (1,1,2)."),
        _lostSale = Flag("--lost-sale", "B", "The cost of a unit of demand missed: a number, or one per period."),
        _serviceLevel =
            Flag("--service-level", "P", "In place of --lost-sale, the share of periods that should miss no sale, such as 0.95."),
        _holdingRate = Flag("--holding-rate", "R", "The yearly cost of stock, as a share of a cost file's unit_cost. Default: 0.25."),
        _asOf = Flag("--as-of", "DATE", "The day on which the orders are placed. Default: the one after the last sales."),
        _maxStock = Flag("--max-stock", "M", "The largest level. Default: no limit."),
        _algorithm = Flag("--algorithm", "A", $"One of {string.Join(", ", Algorithms)}. Default: {FitSettings.Recommended}."),
        _estimator = Flag("--estimator", "E", "period-wise learns each period alone, aggregated learns them all as one, and adaptive "
            + "lets similar periods share records. Default: adaptive where the algorithm has it, and else period-wise."),
        _holdout = Flag("--holdout", "N", "Also test the algorithms on the last N episodes. An episode is one cycle of T periods."),
        _horizon =
            Flag("--horizon", "N", "Also write forecast.csv, with the demand to expect in each of the next N days, weeks or months."),
        _delta = Flag("--delta", "P", "The accepted chance that demand lies outside the safety margin. Default: 0.05."),
        _confidence = Flag("--confidence", "C", "The safety margin: tight (the default), which is narrow and still keeps to --delta, "
            + "or the paper's practical or theory."),
        _gridPoints =
            Flag("--grid-points", "N", $"How finely to round sales in fractions or thousands. Default: {StockGrid.DefaultSteps}.");

    private readonly Dictionary<Option, SalesOption> _ofReader =
        SalesOptions.All.Where(option => !option.IsForBacktestsOnly).ToDictionary(FlagOf);

    public IEnumerable<Option> OfFit =>
    [
        _asOf, _periods, _holding, _holdingRate, _lostSale, _serviceLevel, _maxStock, _algorithm, _estimator, _holdout, _horizon, _delta,
        _confidence, _gridPoints,
    ];

    public IEnumerable<Option> OfReader => _ofReader.Keys;

    public IEnumerable<Option> OfInspect => OfReader.Prepend(_periods);

    public FitSettings Settings(ParseResult parsed)
    {
        var usual = new LearnerSettings(Choice(parsed, _algorithm, [.. Algorithms]) ?? FitSettings.Recommended);
        LearnerSettings learner = usual with
        {
            Estimator = Choice(parsed, _estimator, "period-wise", "aggregated", "adaptive") switch
            {
                "aggregated" => Estimator.Aggregated,
                "adaptive" => Estimator.Adaptive,
                "period-wise" => Estimator.PeriodWise,
                _ => usual.Estimator,
            },
            Confidence = Choice(parsed, _confidence, "practical", "theory", "tight") switch
            {
                "theory" => Confidence.Theory,
                "practical" => Confidence.Practical,
                _ => Confidence.Tight,
            },
        };
        if (learner.Estimator == Estimator.Adaptive && !LearnerCatalog.BuiltIn[learner.Algorithm].Takes(Estimator.Adaptive))
        {
            throw Refuse(_estimator, "adaptive", $"period-wise or aggregated for {learner.Algorithm}, or use {FitSettings.KaplanMeier}");
        }

        if (learner.Estimator == Estimator.Aggregated && LearnerCatalog.BuiltIn[learner.Algorithm].Has(LearnerTraits.Forecasts))
        {
            throw new BadInputException(
                _estimator.Name, $"{learner.Algorithm} decides for itself how far the periods are alike. Leave this out.");
        }

        foreach ((Option<string> flag, Option<string> other) in new[] { (_serviceLevel, _lostSale), (_holdingRate, _holding) })
        {
            if (parsed.GetValue(flag) is not null && parsed.GetValue(other) is not null)
            {
                throw new BadInputException(flag.Name, $"It takes the place of {other.Name}. Give only one of them.");
            }
        }

        double? delta = Number(parsed, _delta, value => value is >= 1e-100 and < 1, "a number above 0 and below 1");
        return new FitSettings(learner with { Delta = delta ?? learner.Delta })
        {
            Holding = Costs(parsed, _holding),
            LostSale = Costs(parsed, _lostSale),
            ServiceLevel =
                Number(parsed, _serviceLevel, value => value is > 0 and <= 0.999999, "a share above 0 and below 1, such as 0.95"),
            HoldingRate = Number(parsed, _holdingRate, value => value is > 0 and <= 10, "a share from above 0 to 10, such as 0.25")
                ?? ListedCosts.UsualRate,
            MaxStock = Number(parsed, _maxStock, value => value is > 0 and <= Limits.Amount, $"a number above 0, up to {Limits.Amount:N0}"),
            HoldoutEpisodes = Whole(parsed, _holdout, 1, SalesLimits.Steps) ?? 0,
            Horizon = Whole(parsed, _horizon, 1, Outlook.MostSteps) ?? 0,
            GridPoints = Whole(parsed, _gridPoints, 10, Limits.MaxStock) ?? StockGrid.DefaultSteps,
        };
    }

    public SalesReadOptions ReadOptions(ParseResult parsed, CancellationToken cancellation) => _ofReader.Aggregate(
        new SalesReadOptions
        {
            Periods = Whole(parsed, _periods, 1, Limits.Periods),
            AsOf = parsed.GetValue(_asOf),
            IsBacktest = false,
            Cancellation = cancellation,
        },
        (options, flag) => (parsed.GetResult(flag.Key)?.Tokens ?? []).Select(token => token.Value).Aggregate(options, flag.Value.Apply));

    public static Option<string> Flag(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    public static string? Choice(ParseResult parsed, Option<string> flag, params string[] choices) =>
        parsed.GetValue(flag) is not { } text ? null
        : choices.Contains(text) ? text
        : throw Refuse(flag, text, $"one of {string.Join(", ", choices)}");

    public static int? Whole(ParseResult parsed, Option<string> flag, int least, int most) =>
        (int?)Number(
            parsed, flag, value => double.IsInteger(value) && value >= least && value <= most, $"a whole number from {least} to {most:N0}");

    public static double? Number(ParseResult parsed, Option<string> flag, Func<double, bool> isValid, string wanted) =>
        parsed.GetValue(flag) is { } text ? Number(text, flag, isValid, wanted) : null;

    private static Option FlagOf(SalesOption option)
    {
        string name = SalesOption.FlagOf(option.Key);
        Option flag = option.Repeats ? new Option<string[]>(name) { Arity = ArgumentArity.OneOrMore } : new Option<string>(name);
        flag.HelpName = option.IsPath ? "FILE" : option.Choices.Count == 0 ? "NAME" : "CHOICE";
        flag.Description = option.Description + (option.Choices.Count == 0 ? "" : $" Choices: {string.Join(", ", option.Choices)}.");
        return flag;
    }

    private static double Number(string text, Option flag, Func<double, bool> isValid, string wanted) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && isValid(value)
            ? value
            : throw Refuse(flag, text, wanted);

    private static double[]? Costs(ParseResult parsed, Option<string> flag) => parsed.GetValue(flag)?.Trim().Trim('[', ']').Split(',')
        .Select(cost => Number(cost, flag, value => value is >= 0 and <= Limits.Amount, $"a cost from 0 to {Limits.Amount:N0}")).ToArray();

    public static BadInputException Refuse(Option flag, string text, string wanted) =>
        new(flag.Name, $"{Wording.Quote(text)} will not do. Give {wanted}.");
}
