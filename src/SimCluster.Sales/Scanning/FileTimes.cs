namespace SimCluster.Sales;

/// <summary>
/// The times of one file. Their meaning is decided after the last row, because any one of them may be ambiguous. Each time gets a
/// position, which is its day number if the file has dates, and otherwise its step's number.
/// </summary>
internal sealed class FileTimes
{
    private static readonly int SerialDayZero = new DateOnly(1899, 12, 30).DayNumber;

    private readonly string _path;
    private readonly SalesReadOptions _options;
    private readonly Dictionary<int, int> _days = [];
    private readonly int _firstPeriod;

    public FileTimes(TimeReader seen, TableLayout layout, SalesReadOptions options, NoteBook notes, DateOrder? likelyOrder)
    {
        (_path, _options, IsEpisodic) = (layout.Header.Path, options, layout.Time.IsEpisodic);
        _firstPeriod = Math.Min(seen.Periods.Least, 1);
        if (seen.Numbers is var (least, most, first)
            && (IsEpisodic || !TimeReader.MayBeSerialDate(least) || !TimeReader.MayBeSerialDate(most)))
        {
            if (seen.Dates.FirstOrDefault(date => date.Key.Kind != MomentKind.Number).Value is { Text: not null } date)
            {
                throw new BadInputException(
                    _path, first.Line,
                    $"'{first.Text}' is a step's number, but line {date.Line} has the date '{date.Text}'. Use one or the other.");
            }

            (First, Last) = (PositionOf(new Moment(MomentKind.Number, least).Code), PositionOf(new Moment(MomentKind.Number, most).Code));
            notes.Count("periods_from_zero", _firstPeriod == 0 ? 1 : 0, "Columns of periods that count from 0",
                "Period 0 is period 1 in the results.");
            return;
        }

        Order = OrderOf(seen.Dates, likelyOrder);
        bool partsAreWeeks = options.Step == StepLength.Week
            || layout.Time.Columns.Any(column => layout.Header.Names[column].Contains("week", StringComparison.OrdinalIgnoreCase))
            || seen.Dates.Keys.Any(moment => moment.Kind == MomentKind.YearAndPart && moment.Value % 100 > 12);
        foreach ((Moment moment, Sighting sighting) in seen.Dates)
        {
            int day = _days[moment.Code] = DayOf(moment, partsAreWeeks)
                ?? throw new BadInputException(
                    _path, sighting.Line, $"'{sighting.Text}' is not a week of that year. Correct it, or use dates.");
            Days.TryAdd(day, sighting);
        }

        (First, Last) = (Days.Keys.First(), Days.Keys.Last());
        notes.Count(
            "serial_dates", seen.Dates.Keys.Count(moment => moment.Kind == MomentKind.Number), "Dates given as plain numbers",
            "They were read as a spreadsheet's serial numbers, in which 45292 is 2024-01-01.");
    }

    public bool IsEpisodic { get; }

    public bool HasDates => Days.Count > 0;

    public SortedDictionary<int, Sighting> Days { get; } = [];

    public DateOrder? Order { get; }

    public int First { get; }

    public int Last { get; }

    public int PositionOf(int code)
    {
        int number = new Moment(code).Value;
        return HasDates ? _days[code] : IsEpisodic ? number - (number / (_options.Periods + 1)) - _firstPeriod : number;
    }

    private int? DayOf(Moment moment, bool partsAreWeeks) => moment.Kind switch
    {
        MomentKind.UnorderedDate => moment.DayIn(Order!.Value),
        MomentKind.YearAndPart when partsAreWeeks => DateSpelling.Week(moment.Value / 100, moment.Value % 100)?.Value,
        MomentKind.YearAndPart => Moment.Date(moment.Value / 100, moment.Value % 100, 1)?.Value,
        MomentKind.Number => SerialDayZero + moment.Value,
        _ => moment.Value,
    };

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
