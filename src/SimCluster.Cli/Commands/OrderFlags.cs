using System.CommandLine;
using System.Globalization;
using static SimCluster.Cli.FitFlags;

namespace SimCluster.Cli;

/// <summary>The flags of fit that describe a real shelf, and ask for orders or for a backtest of them.</summary>
internal sealed class OrderFlags
{
    private readonly Option<string>
        _position = Flag("--position", "FILE", "Write orders.csv, from a file of product, location and on_hand."),
        _openOrders = Flag("--open-orders", "FILE", "A file of product, location, quantity and due. Default: the position's due_1, due_2."),
        _warehouse = Flag("--warehouse", "NAME", "The location that supplies all the others. Their orders are then its shipments."),
        _backtest = Flag("--backtest", "N", "Replay the orders of the last N episodes, against those of another rule."),
        _current = Flag("--current", "FILE", "Your own min and max for each series, as that rule. Default: the best moving average."),
        _leadTime = Flag("--lead-time", "L", "The periods from an order to its arrival. Default: 0."),
        _late = Flag("--late", "0.8,0.2", "The chances of being 0, 1, 2 or more periods late. Default: learned from --open-orders."),
        _short = Flag("--short", "0.1,0.5", "The chance that a delivery is short, and the share that it then brings. Default: the same."),
        _orderPeriods = Flag("--order-periods", "Mon,Thu", "The weekdays, or the periods of an episode, for ordering. Default: all."),
        _minOrder = Flag("--min-order", "N", "An order is 0, or at least this."),
        _packSize = Flag("--pack-size", "N", "Orders are multiples of this. Default: 1."),
        _shelfLife = Flag("--shelf-life", "N", "The periods that a unit can spend on the shelf. Default: no limit."),
        _issue = Flag("--issue", "fifo|lifo", "Whether the oldest stock sells first (the default) or the newest."),
        _capacity = Flag("--supply-capacity", "N", "The most that may be on the shelf and on order together."),
        _orderCost = Flag("--order-cost", "K", "The cost of placing an order, whatever its size. Default: 0."),
        _wasteCost = Flag("--waste-cost", "W", "The cost of a unit that expires. A shelf life needs one, which may be 0."),
        _window = Flag("--window", "N", "The episodes that the backtest's moving average looks back over. Default: the best."),
        _safety = Flag("--safety", "Z", "The standard deviations of safety stock that it adds. Default: the best.");

    public IEnumerable<Option<string>> All =>
    [
        _position, _openOrders, _warehouse, _backtest, _current, _leadTime, _late, _short, _orderPeriods, _packSize, _minOrder, _shelfLife,
        _issue, _capacity, _orderCost, _wasteCost, _window, _safety,
    ];

    public (string? Position, string? OpenOrders, string? Current) Paths(ParseResult parsed) =>
        (parsed.GetValue(_position), parsed.GetValue(_openOrders), parsed.GetValue(_current));

    /// <summary>Null if none of these flags is given. No file is read yet.</summary>
    public OrderSettings? Settings(ParseResult parsed, FitSettings fit)
    {
        if (All.FirstOrDefault(flag => parsed.GetValue(flag) is not null) is not { } given)
        {
            return null;
        }

        RefuseWhatCannotOrder(given, fit);
        Weekdays? weekdays = Weekdays.Parse(parsed.GetValue(_orderPeriods) ?? "");
        var orders = new OrderSettings(new SeriesSupply(
            Cost(_orderCost), Cost(_wasteCost), Whole(parsed, _leadTime, 0, SeriesSupply.MostPeriods), Quantity(_packSize),
            Whole(parsed, _shelfLife, 1, SeriesSupply.MostPeriods), Quantity(_capacity), Cost(_minOrder))
        {
            Late = parsed.GetValue(_late) is { } late ? DelayText.Parse(late) ?? throw Refuse(_late, late, DelayText.Wanted) : null,
            Short = parsed.GetValue(_short) is { } shortfall ? ReadShort(shortfall) : null,
        })
        {
            Warehouse = parsed.GetValue(_warehouse) is { } name
                ? name.Trim() is not "" ? name.Trim() : throw Refuse(_warehouse, name, "the name of a location")
                : null,
            OrderDays = weekdays,
            OrderPeriods = weekdays is null && parsed.GetValue(_orderPeriods) is { } days ? ReadPeriods(days) : null,
            Window = Whole(parsed, _window, 1, MovingAverageLearner.LongestWindow),
            Safety = Number(parsed, _safety, value => value is >= 0 and <= 100, "a number from 0 to 100"),
            SellsNewestFirst = Choice(parsed, _issue, "fifo", "lifo") == "lifo",
            BacktestEpisodes = Whole(parsed, _backtest, 1, SalesLimits.Steps) ?? 0,
        };
        RefuseUnless(orders.BacktestEpisodes > 0, "It sets the rival of a backtest. Add --backtest.", _window, _safety, _current);
        RefuseUnless(
            parsed.GetValue(_current) is null, "With --current there is no moving average. Give one or the other.", _window, _safety);
        RefuseUnless(parsed.GetValue(_position) is not null, "Orders also need the stock. Add --position.", _openOrders, _warehouse);
        RefuseUnless(
            orders.Warehouse is null, "A backtest has no warehouse. To test one, replay the sales in a scenario that has.", _backtest);
        RefuseUnless(
            orders.Terms.ShelfLife is not null || parsed.GetValue<string>("--cost-file") is not null,
            "Nothing expires. Add --shelf-life.", _wasteCost, _issue);
        return orders;

        double? Cost(Option<string> flag) =>
            Number(parsed, flag, value => value is >= 0 and <= Limits.Amount, $"a number from 0 to {Limits.Amount:N0}");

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

    private Shortfall ReadShort(string text) =>
        text.Split(',').Select(part => double.TryParse(part, CultureInfo.InvariantCulture, out double share) ? share : double.NaN).ToArray()
            is [>= 0 and <= 1 and var chance, >= 0 and <= 1 and var brought]
            ? new Shortfall(chance, brought)
            : throw Refuse(_short, text, "a chance and a share, each from 0 to 1, such as 0.1,0.5");

    private int[] ReadPeriods(string text) =>
    [
        .. text.Trim().Trim('[', ']').Split(',')
            .Select(typed => int.TryParse(typed, CultureInfo.InvariantCulture, out int period) && period >= 1
                ? period - 1
                : throw Refuse(_orderPeriods, text, $"{Weekdays.Wanted}, or the numbers of periods with commas between"))
            .Distinct().Order(),
    ];
}
