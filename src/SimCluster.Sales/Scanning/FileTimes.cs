namespace SimCluster.Sales;

/// <summary>
/// The times of one file. Their meaning is decided after the last row, because any one of them may be ambiguous. Each time gets a
/// position, which is its day number if the file has dates, and otherwise its step's number.
/// </summary>
internal sealed class FileTimes
{
    public const int DaysFrom1900To1904 = 1462;

    private readonly string _path;
    private readonly SalesReadOptions _options;
    private readonly Dictionary<int, int> _days = [];
    private readonly int _firstPeriod, _serialDayZero;
    private readonly Moment[] _yearEnds = [];

    public FileTimes(TimeReader seen, TableLayout layout, SalesReadOptions options, NoteBook notes, DateOrder? likelyOrder)
    {
        (_path, _options, IsEpisodic) = (layout.Header.Path, options, layout.Time.IsEpisodic);
        _firstPeriod = Math.Min(seen.Periods.Least, 1);
        _serialDayZero = new DateOnly(1899, 12, 30).DayNumber + (seen.CountsDaysFrom1904 ? DaysFrom1900To1904 : 0);
        PeriodsInFile = IsEpisodic ? seen.Periods.Most + 1 - _firstPeriod : 1;
        if (seen.Numbers is var (least, most, first)
            && (IsEpisodic || !TimeReader.MayBeSerialDate(least) || !TimeReader.MayBeSerialDate(most)))
        {
            if (seen.Dates.FirstOrDefault(date => date.Key.Kind != MomentKind.Number).Value is { Text: not null } date)
            {
                throw new BadInputException(
                    _path, first.Line,
                    $"'{first.Text}' is a step's number, but line {date.Line} has the date '{date.Text}'. Use one or the other. "
                    + "If it is a heading above a group of rows, give it a column of its own.");
            }

            (First, Last) = (PositionOf(new Moment(MomentKind.Number, least).Code), PositionOf(new Moment(MomentKind.Number, most).Code));
            notes.Count("periods_from_zero", _firstPeriod == 0 ? 1 : 0, "Columns of periods that count from 0",
                "Period 0 is period 1 in the results.");
            return;
        }

        Moment[] all = [.. seen.Dates.Keys];
        bool saysWeeks = options.Step == StepLength.Week || all.Any(moment => moment.Kind is MomentKind.Week or MomentKind.FiscalWeek)
            || layout.Time.Columns.Any(column => layout.Header.Names[column].Contains("week", StringComparison.OrdinalIgnoreCase));
        int lastPart = all.Max(moment => moment.Kind == MomentKind.YearAndPart ? moment.Part : 0);
        bool hasThirteenPeriods = !saysWeeks && lastPart == 13 && all.Any(moment => moment.Year != all[0].Year);
        bool partsAreWeeks = saysWeeks || (lastPart > 12 && !hasThirteenPeriods);
        _yearEnds = partsAreWeeks ? YearEndsAmong([.. all.Where(moment => moment.IsPartOfYear)]) : [];
        if (hasThirteenPeriods || all.Any(moment => moment.IsPartOfYear && DayOf(moment, partsAreWeeks) is null))
        {
            Years = new FiscalYears(seen.Dates, partsAreWeeks, _path);
            (First, Last) = (all.Min(Years.PositionOf), all.Max(Years.PositionOf));
            return;
        }

        Order = OrderOf(seen.Dates, likelyOrder);
        _days = all.ToDictionary(moment => moment.Code, moment => DayOf(moment, partsAreWeeks)!.Value);
        MendHalfConvertedDates(seen.Dates, notes);
        foreach ((Moment moment, Sighting sighting) in seen.Dates)
        {
            Days.TryAdd(_days[moment.Code], sighting);
        }

        (First, Last) = (Days.Keys.First(), Days.Keys.Last());
        notes.Count(
            "serial_dates", seen.Dates.Keys.Count(moment => moment.Kind == MomentKind.Number), "Dates given as plain numbers",
            "They were read as a spreadsheet's serial numbers, "
            + $"in which {new DateOnly(2024, 1, 1).DayNumber - _serialDayZero} is 2024-01-01.");
    }

    public bool IsEpisodic { get; }

    public bool HasDates => Days.Count > 0;

    public SortedDictionary<int, Sighting> Days { get; } = [];

    public DateOrder? Order { get; }

    public FiscalYears? Years { get; }

    public int PeriodsInFile { get; }

    public int First { get; private set; }

    public int Last { get; private set; }

    /// <summary>The positions of weeks that may be stubs, in a file that numbers a week 53 or a week 0.</summary>
    public int[] YearEnds => [.. _yearEnds.Where(moment => Has(moment.Code)).Select(moment => PositionOf(moment.Code))];

    /// <summary>False for the code of a date that was forgotten.</summary>
    public bool Has(int code) => !HasDates || Days.ContainsKey(_days[code]);

    public void Forget(IEnumerable<int> days)
    {
        foreach (int day in days)
        {
            Days.Remove(day);
        }

        (First, Last) = (Days.Keys.First(), Days.Keys.Last());
    }

    public int PositionOf(int code)
    {
        int number = new Moment(code).Value;
        return HasDates ? _days[code]
            : IsEpisodic ? number - (number / ((_options.Periods ?? SalesLimits.Periods) + 1)) - _firstPeriod
            : Years?.PositionOf(new Moment(code)) ?? number;
    }

    /// <summary>A calendar that is cut at New Year has short weeks 53 and 1, or 52 and 0.</summary>
    private static Moment[] YearEndsAmong(Moment[] weeks)
    {
        (bool hasWeek0, bool hasWeek53) = (weeks.Any(week => week.Part == 0), weeks.Any(week => week.Part == 53));
        int firstYear = weeks.Select(week => week.Year).DefaultIfEmpty().Min();
        return weeks.Any(week => week.Part > 53) ? [] : [.. weeks.Where(week => week.Part switch
        {
            0 or 53 => true,
            1 => !hasWeek0 && hasWeek53 && (week.Year == firstYear || weeks.Any(last => last.Part == 53 && last.Year == week.Year - 1)),
            52 => hasWeek0,
            _ => false,
        })];
    }

    private int? DayOf(Moment moment, bool partsAreWeeks) => moment.Kind switch
    {
        MomentKind.UnorderedDate => moment.DayIn(Order!.Value),
        MomentKind.YearAndPart when !partsAreWeeks => Moment.Date(moment.Year, moment.Part, 1)?.Value,
        MomentKind.YearAndPart or MomentKind.Week => DateSpelling.Week(moment.Year, moment.Part)?.Value,
        MomentKind.Number => _serialDayZero + moment.Value,
        MomentKind.Day => moment.Value,
        _ => null,
    };

    /// <summary>A spreadsheet set to another date order swaps day and month where it can, and leaves days above 12 as text.</summary>
    private void MendHalfConvertedDates(Dictionary<Moment, Sighting> seen, NoteBook notes)
    {
        ILookup<bool, Moment> byIsText = seen.Keys.ToLookup(moment => moment.Kind == MomentKind.UnorderedDate);
        if (byIsText.Count < 2 || seen.Keys.Any(moment => DateOf(moment).Day > 12 != (moment.Kind == MomentKind.UnorderedDate)))
        {
            return;
        }

        (int first, int last) = (byIsText[true].Min(text => _days[text.Code]), byIsText[true].Max(text => _days[text.Code]));
        Moment[] moved = [.. byIsText[false].Where(moment => Swapped(moment) != _days[moment.Code])];
        if (!moved.Any(moment => Swapped(moment) >= first - 12 && Swapped(moment) <= last + 12))
        {
            return;
        }

        if (_options.DateOrder is null)
        {
            throw new BadInputException(_path, seen[moved[0]].Line, $"'{seen[moved[0]].Text}' seems to have had its day and month swapped "
                + $"by a spreadsheet, since only days above 12, such as '{seen[byIsText[true].First()].Text}', were left as text. "
                + $"To swap such dates back, give {_options.Spell("date_order", SalesOptions.NameOf(Order!.Value))}.");
        }

        Array.ForEach(moved, moment => _days[moment.Code] = Swapped(moment));
        notes.Count("swapped_dates", moved.Length, "Dates whose day and month a spreadsheet had swapped", "They were swapped back.");

        DateOnly DateOf(Moment moment) => DateOnly.FromDayNumber(_days[moment.Code]);

        int Swapped(Moment moment) => new DateOnly(DateOf(moment).Year, DateOf(moment).Day, DateOf(moment).Month).DayNumber;
    }

    /// <summary>The order in which every date of the file exists. Day and month are never guessed.</summary>
    private DateOrder? OrderOf(Dictionary<Moment, Sighting> seen, DateOrder? likely)
    {
        Moment[] dates = [.. seen.Keys.Where(moment => moment.Kind == MomentKind.UnorderedDate)];
        if (dates.Length == 0)
        {
            return null;
        }

        DateOrder[] orders = _options.DateOrder is { } given ? [given] : Enum.GetValues<DateOrder>();
        foreach (Moment date in dates)
        {
            DateOrder[] left = [.. orders.Where(order => date.DayIn(order) is not null)];
            orders = left.Length > 0 ? left : throw new BadInputException(
                _path, seen[date].Line, $"'{seen[date].Text}' is not a date in the order {SalesOptions.NameOf(orders[0])}, which "
                + (_options.DateOrder is null
                    ? "the dates above it have. Write all dates one way."
                    : $"{_options.Spell("date_order")} gives."));
        }

        // A month of dates such as 17/03/24 would span decades if the year were taken from the wrong end.
        int shortest = orders.Min(Span);
        bool yearIsFirst = orders.Contains(DateOrder.Ymd) && Span(DateOrder.Ymd) == shortest && dates.Length > 1;
        orders = [.. orders.Where(IsPlausible)];
        Moment[] doubtful = [.. dates.Where(date => orders.Any(order => date.DayIn(order) != date.DayIn(orders[0])))];
        if (doubtful.Length == 0 || orders.Any(order => order == likely))
        {
            return doubtful.Length == 0 ? orders[0] : likely;
        }

        IEnumerable<string> cures = orders.Select(order =>
            _options.Spell("date_order", SalesOptions.NameOf(order))
            + $" for {DateOnly.FromDayNumber(doubtful[0].DayIn(order)!.Value):d MMMM yyyy}");
        throw new BadInputException(
            _path, seen[doubtful[0]].Line,
            $"'{seen[doubtful[0]].Text}' is ambiguous, and no other date settles it. Give {string.Join(", or ", cures)}.");

        bool IsPlausible(DateOrder order) =>
            order == DateOrder.Ymd ? yearIsFirst || orders.Length == 1 : !yearIsFirst || Span(order) < 3 * shortest;

        int Span(DateOrder order) => dates.Max(date => date.DayIn(order)!.Value) - dates.Min(date => date.DayIn(order)!.Value);
    }
}
