namespace SimCluster.Sales;

/// <summary>What the calendars and public holidays that go with a sales file say of each of its series.</summary>
internal sealed class FileCalendars
{
    private readonly ILookup<SeriesKey, CalendarEntry> _events, _offers, _openings, _faults;
    private readonly StepDates _steps, _rowSteps;
    private readonly Dictionary<string, IReadOnlyList<(int Step, string Name)>> _eventLists = [];
    private readonly Dictionary<string, int[]> _closed = [];
    private readonly Dictionary<SeriesKey, int> _numbers;

    private FileCalendars(SeriesKey[] series, StepDates steps, StepDates rowSteps, SalesReadOptions options, NoteBook notes)
    {
        (_steps, _rowSteps) = (steps, rowSteps);
        CalendarEntry[] entries =
        [
            .. options.Calendars.SelectMany(path => CalendarFile.Read(path, series, steps, options, notes)),
            .. options.Holidays is { } country ? PublicHolidays.Of(country, _steps.Days.First, _steps.Days.Last) : [],
        ];
        (_events, _openings) = (Those(entry => entry.Event is not null), Those(entry => entry.IsOpen is not null));
        (_offers, _faults) = (Those(entry => entry.Price > 0 || entry.Promotion is not null), Those(entry => entry.Fault is not null));
        _numbers = _events.Index().ToDictionary(each => each.Item.Key, each => each.Index);
        notes.Count("calendar_entries", entries.Length, "Calendar rows and public holidays", "Each counts for the dates that it names.");

        ILookup<SeriesKey, CalendarEntry> Those(Func<CalendarEntry, bool> has) => entries.Where(has).ToLookup(entry => entry.Series);
    }

    /// <summary>Null if the options name none.</summary>
    public static FileCalendars? Of(
        ScannedTable sales, SeriesKey[] series, StepDates steps, StepDates rowSteps, SalesReadOptions options) =>
        options is { Calendars: [], Holidays: null } ? null
        : steps.HasDates || (options.Holidays is null && steps.CanBeNamed)
            ? new FileCalendars(series, steps, rowSteps, options, sales.Notes)
        : throw new BadInputException(
            sales.Path, $"{options.Spell(options.Holidays is null ? "calendar" : "holidays")} needs sales with dates. Export them so.");

    /// <summary>The steps of the rows on which a location is said to be shut or open.</summary>
    public (int Step, bool IsShut)[] OpeningsOf(string location) => OpeningsOf(location, _rowSteps);

    /// <summary>The steps that a location is said to be shut for, in order.</summary>
    public int[] ClosedSteps(string location) => _closed.GetValueOrDefault(location)
        ?? (_closed[location] = [.. OpeningsOf(location, _steps).Where(each => each.IsShut).Select(each => each.Step).Order()]);

    public Mistake? FaultOf(SeriesKey series) => WidestFirst(_faults, series).FirstOrDefault()?.Fault;

    public IReadOnlyList<(int Step, string Name)> EventsOf(SeriesKey series)
    {
        string sources = string.Join(' ', series.AndWider().Distinct().Where(_events.Contains).Select(key => _numbers[key]));
        return _eventLists.GetValueOrDefault(sources) ?? (_eventLists[sources] =
        [
            .. WidestFirst(_events, series).SelectMany(entry => _steps.Of(entry).Select(each => (each.Step, Name: entry.Event!)))
                .Distinct().OrderBy(each => each.Step),
        ]);
    }

    /// <summary>
    /// Adds the planned promotions and prices to those of the sales file, and returns the prices. A price that the sales file gives for a
    /// step before <paramref name="firstToCome"/> was really paid, so it stands.
    /// </summary>
    public float[] AddOffers(SeriesKey series, SortedDictionary<int, string> promotions, float[] paid, int firstToCome)
    {
        List<float> prices = [.. paid];
        foreach (CalendarEntry entry in WidestFirst(_offers, series))
        {
            foreach (int step in _steps.OfOffer(entry))
            {
                if (entry.Promotion is { } kind && (kind != "" || !promotions.ContainsKey(step)))
                {
                    promotions[step] = kind;
                }

                if (entry.Price > 0 && !(step < Math.Min(firstToCome, paid.Length) && paid[step] > 0))
                {
                    prices.AddRange(Enumerable.Repeat(float.NaN, Math.Max(step + 1 - prices.Count, 0)));
                    prices[step] = (float)entry.Price;
                }
            }
        }

        return [.. prices];
    }

    /// <summary>A location's own rows overrule those for all.</summary>
    private (int Step, bool IsShut)[] OpeningsOf(string location, StepDates steps)
    {
        Dictionary<int, bool> isShut = [];
        foreach (CalendarEntry entry in WidestFirst(_openings, new SeriesKey("", location)))
        {
            foreach ((int step, _) in steps.Of(entry).Where(each => each.Share == 1))
            {
                isShut[step] = entry.IsOpen == false;
            }
        }

        return [.. isShut.Select(pair => (pair.Key, pair.Value))];
    }

    private static IEnumerable<CalendarEntry> WidestFirst(ILookup<SeriesKey, CalendarEntry> entries, SeriesKey series) =>
        series.AndWider().Distinct().Reverse().SelectMany(key => entries[key]);
}
