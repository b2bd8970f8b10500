using System.CommandLine;
using System.Globalization;
using static SimCluster.Cli.FitFlags;

namespace SimCluster.Cli;

/// <summary>The flags of fit that describe a real shelf, and ask for orders or for a backtest of them.</summary>
internal sealed class OrderFlags
{
    private readonly Option<string>
        _position = Flag("--position", "FILE", "Write orders.csv, from a file of product, location, on_hand, due_1, due_2 and so on."),
        _backtest = Flag("--backtest", "N", "Replay the orders of the last N episodes, against those of a moving average."),
        _leadTime = Flag("--lead-time", "L", "The periods from an order to its arrival. Default: 0."),
        _orderPeriods = Flag("--order-periods", "1,4", "The periods of an episode in which an order may be placed. Default: all."),
        _packSize = Flag("--pack-size", "N", "Orders are multiples of this. Default: 1."),
        _shelfLife = Flag("--shelf-life", "N", "The periods that a unit can spend on the shelf. Default: no limit."),
        _issue = Flag("--issue", "fifo|lifo", "Whether the oldest stock sells first (the default) or the newest."),
        _capacity = Flag("--supply-capacity", "N", "The most that may be on the shelf and on order together."),
        _orderCost = Flag("--order-cost", "K", "The cost of placing an order, whatever its size. Default: 0."),
        _wasteCost = Flag("--waste-cost", "W", "The cost of a unit that expires. A shelf life needs one, which may be 0."),
        _window = Flag("--window", "N", "The episodes that the backtest's moving average looks back over. Default: 26."),
        _safety = Flag("--safety", "Z", "The standard deviations of safety stock that it adds. Default: 1.5.");

    public IEnumerable<Option<string>> All =>
    [
        _position, _backtest, _leadTime, _orderPeriods, _packSize, _shelfLife, _issue, _capacity, _orderCost, _wasteCost, _window, _safety,
    ];

    public string? PositionPath(ParseResult parsed) => parsed.GetValue(_position);

    /// <summary>Null if none of these flags is given. The position file is not read yet.</summary>
    public OrderSettings? Settings(ParseResult parsed, FitSettings fit)
    {
        if (All.FirstOrDefault(flag => parsed.GetValue(flag) is not null) is not { } given)
        {
            return null;
        }

        RefuseWhatCannotOrder(given, fit);
        var orders = new OrderSettings(new SeriesSupply(
            Cost(_orderCost), Cost(_wasteCost), Whole(parsed, _leadTime, 0, SeriesSupply.MostPeriods), Quantity(_packSize),
            Whole(parsed, _shelfLife, 1, SeriesSupply.MostPeriods), Quantity(_capacity)))
        {
            OrderPeriods = parsed.GetValue(_orderPeriods) is { } days ? ReadPeriods(days) : null,
            SellsNewestFirst = Choice(parsed, _issue, "fifo", "lifo") == "lifo",
            BacktestEpisodes = Whole(parsed, _backtest, 1, SalesLimits.Steps) ?? 0,
        };
        RefuseUnless(orders.BacktestEpisodes > 0, "It sets the moving average of a backtest. Add --backtest.", _window, _safety);
        RefuseUnless(
            orders.Terms.ShelfLife is not null || parsed.GetValue<string>("--cost-file") is not null,
            "Nothing expires. Add --shelf-life.", _wasteCost, _issue);
        return orders with
        {
            Incumbent = orders.Incumbent with
            {
                Window = Whole(parsed, _window, 1, MovingAverageLearner.LongestWindow) ?? orders.Incumbent.Window,
                Safety = Number(parsed, _safety, value => value is >= 0 and <= 100, "a number from 0 to 100") ?? orders.Incumbent.Safety,
            },
        };

        double? Cost(Option<string> flag) =>
            Number(parsed, flag, value => value is >= 0 and <= Limits.Amount, $"a cost from 0 to {Limits.Amount:N0}");

        double? Quantity(Option<string> flag) =>
            Number(parsed, flag, value => value is >= 1e-6 and <= Limits.Amount, $"a number above 0, up to {Limits.Amount:N0}");

        void RefuseUnless(bool makesSense, string message, params Option<string>[] flags)
        {
            if (!makesSense && flags.FirstOrDefault(flag => parsed.GetValue(flag) is not null) is { } senseless)
            {
                throw new BadInputException(senseless.Name, message);
            }
        }
    }

    private static void RefuseWhatCannotOrder(Option given, FitSettings fit)
    {
        if (!OrderSettings.CanOrder(fit.Kind))
        {
            IReadOnlyList<string> able = fit.Catalog.NamesOf(kind => FitSettings.CanFit(kind) && OrderSettings.CanOrder(kind));
            throw new BadInputException(
                given.Name, $"{fit.Kind.Name} has no model of demand to plan orders with. Use one of: {string.Join(", ", able)}.");
        }

        if (fit.HoldoutEpisodes > 0)
        {
            throw new BadInputException(
                "--holdout", $"It tests levels that are refilled at once, so it cannot go with {given.Name}. Use --backtest.");
        }
    }

    private int[] ReadPeriods(string text) =>
    [
        .. text.Trim().Trim('[', ']').Split(',')
            .Select(typed => int.TryParse(typed, CultureInfo.InvariantCulture, out int period) && period >= 1
                ? period - 1
                : throw Refuse(_orderPeriods, text, "the numbers of periods, with commas between. Period 1 is the file's first date"))
            .Distinct().Order(),
    ];
}
