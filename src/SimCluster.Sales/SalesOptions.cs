using System.Text.Json;

namespace SimCluster.Sales;

/// <summary>One option of the reader: a key under a scenario's demand, and a flag of fit.</summary>
/// <param name="Key">The name in snake_case.</param>
/// <param name="Description">One or two sentences for help and the schema.</param>
/// <param name="Apply">Sets the option from its text. A value outside <see cref="Choices"/> is bad input.</param>
internal sealed record SalesOption(string Key, string Description, Func<SalesReadOptions, string, SalesReadOptions> Apply)
{
    public bool IsPath { get; init; }

    /// <summary>Whether it may be given several times.</summary>
    public bool Repeats { get; init; }

    /// <summary>Empty if the option takes any text.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    public bool IsForBacktestsOnly { get; init; }

    public static string FlagOf(string key) => "--" + key.Replace('_', '-');
}

internal static class SalesOptions
{
    public static IReadOnlyList<SalesOption> All { get; } =
    [
        new("in_stock", "A file of in-stock flags, matched by product, location and date.", (all, path) => all with { InStockFile = path })
        {
            IsPath = true,
        },
        new("cost_file", "A file of costs, max_stock and terms of supply by product, location or both.",
            (all, path) => all with { CostFile = path })
        {
            IsPath = true,
        },
        new("calendar", "A file of holidays, closures, prices and promotions, past and to come. There may be several.",
            (all, path) => all with { Calendars = [.. all.Calendars, path] })
        {
            IsPath = true,
            Repeats = true,
        },
        new("holidays", "The two letters of a country, such as DE, whose public holidays count as events.", WithHolidays),
        Choice<SalesLayout>("layout", "How the file is arranged. Default: found from the header.", (all, to) => all with { Layout = to }),
        Column(ColumnRole.Product, "product names"),
        Column(ColumnRole.Location, "location names"),
        Column(ColumnRole.Date, "dates, or step numbers"),
        Column(ColumnRole.Sales, "units sold") with { Description = "The header of the column of units sold, or none if each row is one." },
        Column(ColumnRole.Stock, "units on hand"),
        Column(ColumnRole.InStock, "in-stock flags"),
        Column(ColumnRole.Open, "flags that say whether the shop was open"),
        Column(ColumnRole.Holding, "holding costs"),
        Column(ColumnRole.LostSale, "lost-sale costs"),
        Column(ColumnRole.MaxStock, "each series' largest level"),
        Column(ColumnRole.Group, "departments or regions, by which results are reported") with { IsForBacktestsOnly = true },
        Column(ColumnRole.Promotion, "promotions, as flags or by their kind"),
        Column(ColumnRole.Price, "the price of one unit"),
        new("sheet", "The sheet of a workbook. Default: the only one that holds sales.", (all, name) => all with { Sheet = name }),
        new("encoding", "The text encoding, such as windows-1252. Default: UTF-8, unless the file has a byte-order mark.",
            (all, name) => all with { Encoding = name }),
        Choice<Delimiter>("delimiter", "What separates the cells. Default: found from the file.", (all, to) => all with { Delimiter = to }),
        Choice<DecimalMark>(
            "decimal_mark", "Says whether 1,234 is a fraction or thousands.", (all, to) => all with { DecimalMark = to }),
        Choice<DateOrder>("date_order", "Says whether 03/04/2024 is in April or March.", (all, to) => all with { DateOrder = to }),
        Choice<StepLength>("step", "The time between records. Default: found from the dates.", (all, to) => all with { Step = to }),
        new("time_zone", "The shop's time zone, such as Europe/Berlin or +01:00, for a file whose times are in UTC.", WithTimeZone),
        Choice<SalesSign>(
            "sales_sign", "Give negative for a list of stock movements, in which a sale is below zero.",
            (all, to) => all with { SalesSign = to }),
        Choice<BlankNameRule>(
            "blank_names", "With fill-down, a blank product or location is the one above it. Default: found from the file.",
            (all, to) => all with { BlankNames = to }),
        Choice<StockTiming>(
            "stock_at", "Whether stock was counted before or after the period's sales. Default: found from the file.",
            (all, to) => all with { StockAt = to }),
        Choice<BlankRule>(
            "blanks", "What a blank or NA in place of sales means. Default: no-record, but in a pivot table the same as a missing row.",
            (all, to) => all with { Blanks = to }),
        Choice<MissingRowRule>(
            "missing_rows", "What a date with no row means. With zero, it counts as no sales if it lies between the first and "
            + "last rows of its series. Default: found from the file.",
            (all, to) => all with { MissingRows = to }),
        Choice<RepeatedRowRule>(
            "repeated_rows", "What to make of several rows for one series and date. Default: sum, unless they are copies.",
            (all, to) => all with { RepeatedRows = to }),
        Choice<ReturnRule>(
            "returns", "What negative sales count as. With net, they are taken off that date's sales. Default: zero, but a large "
            + "return takes back the sale that it cancels.",
            (all, to) => all with { Returns = to }),
        Choice<SalesAboveStockRule>(
            "sales_above_stock", "What sales above the stock mean. Default: sold-out.", (all, to) => all with { SalesAboveStock = to }),
        Choice<KeepRule>(
            "closed_days", "What to do with dates on which a busy location sold nothing at all. Default: found from the file.",
            (all, to) => all with { ClosedDays = to }),
        Choice<KeepRule>(
            "leading_zeros", "What to do with zeros before a series' first sale. Default: found from the file.",
            (all, to) => all with { LeadingZeros = to }),
        Choice<KeepRule>(
            "zero_runs", "What to do with a steady seller's long run of zeros, as from an empty shelf. Default: found from the file.",
            (all, to) => all with { ZeroRuns = to }),
        Choice<SoldOutRule>(
            "sold_out",
            "What a replay takes for the demand of a period that sold out: an estimate, its sales, or nothing. Default: estimate.",
            (all, to) => all with { SoldOut = to }) with { IsForBacktestsOnly = true },
    ];

    public static string NameOf<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static string KeyOf(ColumnRole role) => JsonNamingPolicy.SnakeCaseLower.ConvertName(role.ToString()) + "_column";

    private static SalesReadOptions WithTimeZone(SalesReadOptions all, string name) => TimeZones.Find(name) is { } zone
        ? all with { TimeZone = zone }
        : throw new BadInputException(all.Spell("time_zone"), $"'{name}' is unknown. Use a name such as Europe/Berlin, or +01:00.");

    private static SalesReadOptions WithHolidays(SalesReadOptions all, string country) =>
        PublicHolidays.Countries.Contains(country.ToUpperInvariant())
            ? all with { Holidays = country.ToUpperInvariant() }
            : throw new BadInputException(all.Spell("holidays"), $"{CellText.Quote(country)} is unknown. Use one of "
                + $"{string.Join(", ", PublicHolidays.Countries)}, or list the holidays in a file for {all.Spell("calendar")}.");

    private static SalesOption Column(ColumnRole role, string contents) => new(
        KeyOf(role),
        $"The header of the column of {contents}, or none.",
        (all, name) => all with { Columns = new Dictionary<ColumnRole, string>(all.Columns) { [role] = name } });

    private static SalesOption Choice<T>(string key, string description, Func<SalesReadOptions, T, SalesReadOptions> set)
        where T : struct, Enum
    {
        string[] names = [.. Enum.GetValues<T>().Select(NameOf)];
        return new SalesOption(key, description, Apply) { Choices = names };

        SalesReadOptions Apply(SalesReadOptions all, string text) => Array.IndexOf(names, text) is >= 0 and int index
            ? set(all, Enum.GetValues<T>()[index])
            : throw new BadInputException(all.Spell(key), $"'{text}' is not a choice. Use one of {string.Join(", ", names)}.");
    }
}
