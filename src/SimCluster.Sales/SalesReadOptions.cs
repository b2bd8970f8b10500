using NodaTime;

namespace SimCluster.Sales;

internal enum SalesLayout { Long, RowPerSeries, ColumnPerSeries }

internal enum Delimiter { Comma, Semicolon, Tab, Pipe }

internal enum DecimalMark { Point, Comma }

internal enum DateOrder { Dmy, Mdy, Ymd }

internal enum StepLength { Day, Week, Month }

internal enum BlankRule { NoRecord, Zero }

internal enum MissingRowRule { NoRecord, Zero, ZeroThroughout }

internal enum RepeatedRowRule { Sum, First, Last }

internal enum ReturnRule { Zero, Net, NoRecord }

internal enum SalesAboveStockRule { SoldOut, InStock, NoRecord }

/// <summary>What a replay takes for the demand of a period that sold out.</summary>
internal enum SoldOutRule { Estimate, Keep, NoRecord }

internal enum SalesSign { Positive, Negative }

internal enum BlankNameRule { Keep, FillDown }

internal enum StockTiming { Opening, Closing }

/// <summary>What to do with records that may not show demand.</summary>
internal enum KeepRule { Keep, NoRecord }

/// <summary>What a column of a long file holds. Its option is the role's name followed by _column.</summary>
internal enum ColumnRole
{
    Product, Location, Date, Episode, Period, Sales, Stock, InStock, Open, Holding, LostSale, MaxStock, Group, Promotion, Price,
}

/// <summary>How to read a sales file. Whatever is null is found from the file. <see cref="SalesOptions"/> describes each option.</summary>
internal sealed record SalesReadOptions
{
    /// <summary>If null, it is 7 for days, the file's own number for episodes and periods, and otherwise 1.</summary>
    public int? Periods { get; init; }

    /// <summary>
    /// A backtest takes its options as a scenario's keys and needs known demand. A fit takes flags, and can use a stock-out.
    /// </summary>
    public bool IsBacktest { get; init; } = true;

    /// <summary>Whether a fit reads a cost file's lead times, packs and the like. A backtest always does.</summary>
    public bool NeedsSupplyTerms { get; init; }

    /// <summary>Whether orders are to be placed. Launches then get a series, and a bad row in a second file spoils only its own.</summary>
    public bool IsForOrders { get; init; }

    /// <summary>
    /// The location that supplies all the others. It gets a series with no records for each product, and its sales are left out.
    /// </summary>
    public string? Warehouse { get; init; }

    /// <summary>The day of the order, as it was typed. Sales from that day on are left out.</summary>
    public string? AsOf { get; init; }

    public CancellationToken Cancellation { get; init; }

    public string? InStockFile { get; init; }

    public string? CostFile { get; init; }

    public IReadOnlyList<string> Calendars { get; init; } = [];

    /// <summary>The code of the country whose public holidays are events.</summary>
    public string? Holidays { get; init; }

    public SalesLayout? Layout { get; init; }

    public IReadOnlyDictionary<ColumnRole, string> Columns { get; init; } = new Dictionary<ColumnRole, string>();

    public string? Sheet { get; init; }

    public string? Encoding { get; init; }

    public Delimiter? Delimiter { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    public StepLength? Step { get; init; }

    public StockTiming? StockAt { get; init; }

    public DateTimeZone? TimeZone { get; init; }

    public SalesSign? SalesSign { get; init; }

    public BlankNameRule? BlankNames { get; init; }

    public BlankRule? Blanks { get; init; }

    public MissingRowRule? MissingRows { get; init; }

    public RepeatedRowRule? RepeatedRows { get; init; }

    public ReturnRule? Returns { get; init; }

    public SalesAboveStockRule SalesAboveStock { get; init; }

    public KeepRule? ClosedDays { get; init; }

    public KeepRule? LeadingZeros { get; init; }

    public KeepRule? ZeroRuns { get; init; }

    public SoldOutRule SoldOut { get; init; }

    /// <summary>An option as this user would type it.</summary>
    public string Spell(string key) => IsBacktest ? $"demand.{key}" : SalesOption.FlagOf(key);

    public string SpellPeriods() => IsBacktest ? "periods" : "--periods";

    public string Spell(string key, string value) => IsBacktest ? $"demand.{key}: {value}" : $"{Spell(key)} {value}";
}
