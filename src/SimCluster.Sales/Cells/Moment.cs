namespace SimCluster.Sales;

internal enum MomentKind : byte
{
    /// <summary>A day number.</summary>
    Day,

    /// <summary>Three numbers such as 03/04/2024, whose order only the whole file can show.</summary>
    UnorderedDate,

    /// <summary>A year and a number, such as 2024-03: a month, unless the file has one above 12.</summary>
    YearAndPart,

    /// <summary>A step's number, or a spreadsheet's serial number for a date.</summary>
    Number,

    /// <summary>A year and a week, such as 2024-W13. It is an ISO week, unless the file has one that ISO lacks.</summary>
    Week,

    /// <summary>A week of a retailer's own year, whose dates are unknown.</summary>
    FiscalWeek,

    /// <summary>Any other numbered part of such a year.</summary>
    FiscalPeriod,
}

/// <summary>What one cell says about a time. It is packed into 32 bits, because one is kept for every row of the file.</summary>
internal readonly record struct Moment(int Code)
{
    public const int LargestValue = (1 << 29) - 1;

    private const int PartsInYear = 100_000;

    public Moment(MomentKind kind, int value)
        : this(((int)kind << 29) | value)
    {
    }

    public MomentKind Kind => (MomentKind)(Code >>> 29);

    public int Value => Code & LargestValue;

    public bool IsPartOfYear => Kind is MomentKind.YearAndPart or >= MomentKind.Week;

    public int Year => Value / PartsInYear;

    public int Part => Value % PartsInYear;

    public static Moment? PartOfYear(MomentKind kind, int year, int part) =>
        FullYear(year) is >= 1900 and < 2200 && part < (kind is MomentKind.YearAndPart or MomentKind.Week ? 54 : PartsInYear)
            ? new Moment(kind, (FullYear(year) * PartsInYear) + part)
            : null;

    public static Moment? Date(int year, int month, int day) =>
        year is >= 1000 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new Moment(MomentKind.Day, new DateOnly(year, month, day).DayNumber)
            : null;

    public static Moment? Unordered(int first, int second, int third)
    {
        var moment = new Moment(MomentKind.UnorderedDate, (((first * 100) + second) * 10_000) + third);
        return Enum.GetValues<DateOrder>().Any(order => moment.DayIn(order) is not null) ? moment : null;
    }

    public static int FullYear(int year) => year >= 100 ? year : year + (year < 70 ? 2000 : 1900);

    /// <summary>The day number of an unordered date, if it is a date in this order.</summary>
    public int? DayIn(DateOrder order)
    {
        (int first, int second, int third) = (Value / 1_000_000, Value / 10_000 % 100, Value % 10_000);
        return (order switch
        {
            DateOrder.Dmy => Date(FullYear(third), second, first),
            DateOrder.Mdy => Date(FullYear(third), first, second),
            _ => Date(FullYear(first), second, third),
        })?.Value;
    }
}
