namespace SimCluster.Sales;

/// <summary>Lays a retailer's own years end to end, so that their weeks or periods get one running number.</summary>
internal sealed class FiscalYears
{
    private const double WeeksPerYear = 365.2425 / 7;

    /// <summary>For each year, the running number of its part 0. It is empty if the file's numbers already run on across years.</summary>
    private readonly SortedDictionary<int, int> _offsets = [];
    private readonly int _firstPart = 1, _partsInYear, _partsInLastYear;
    private readonly string _unit;

    public FiscalYears(Dictionary<Moment, Sighting> seen, bool areWeeks, string path)
    {
        _unit = areWeeks ? "week" : "period";
        Refuse(moment => !moment.IsPartOfYear, $"is a date, but other rows have a year and a {_unit}. Use one or the other.");
        (int Year, int First, int Last)[] years = [.. seen.Keys.GroupBy(moment => moment.Year, moment => moment.Part)
            .Select(parts => (parts.Key, parts.Min(), parts.Max())).Order()];
        int most = years.Max(year => year.Last);
        if (years.Zip(years[1..], RunsOn).All(runsOn => runsOn) && !(areWeeks && years.Length == 1 && most <= 53))
        {
            PartsPerYear = areWeeks ? WeeksPerYear : null;
            return;
        }

        Refuse(moment => areWeeks && moment.Part > 53, "is not a week of that year. Correct it, or use dates.");

        // After a year that reaches week 52, week 0 is the rest of that week, as SQL and strftime count. After week 51 it is a whole one.
        _firstPart = years.Any(year => year.First == 0) && (!areWeeks || years[..^1].Any(year => year.Last < 52)) ? 0 : 1;
        JoinsWeekZero = _firstPart == 1 && years[1..].Any(year => year.First == 0);
        int usualLast = areWeeks ? 51 + _firstPart : most is 53 or 366 ? most - 1 : most;
        for (int year = years[0].Year, offset = 0; year <= years[^1].Year; year++)
        {
            _offsets[year] = offset;
            offset += Math.Max(usualLast, years.FirstOrDefault(each => each.Year == year).Last) + 1 - _firstPart;
        }

        // Only a calendar that cuts every year at New Year has a week 53 in each.
        bool isAlways53 = areWeeks && years.Count(year => year.Last == 53) > 1 && years[..^1].All(year => year.Last == 53);
        _partsInYear = isAlways53 ? 53 : usualLast + 1 - _firstPart;
        _partsInLastYear = Math.Max(_partsInYear, years[^1].Last + 1 - _firstPart);
        PartsPerYear = areWeeks ? (isAlways53 ? 53 : WeeksPerYear) : years.Length > 1 ? _partsInYear : null;
        HasWeek53 = most + 1 - _firstPart == 53;

        // One week can lie in both years, and a count that passes 53 may have gaps.
        bool RunsOn((int Year, int First, int Last) one, (int Year, int First, int Last) next) =>
            next.First > 1 && next.First >= one.Last && (next.First <= one.Last + 1 || most > 53);

        void Refuse(Func<Moment, bool> isWrong, string reason)
        {
            if (seen.FirstOrDefault(each => isWrong(each.Key)).Value is { Text: not null } wrong)
            {
                throw new BadInputException(path, wrong.Line, $"'{wrong.Text}' {reason}");
            }
        }
    }

    public bool HasWeek53 { get; }

    /// <summary>Whether a week 0 is added to the last week of the year before, whose rest it is.</summary>
    public bool JoinsWeekZero { get; }

    public double? PartsPerYear { get; }

    /// <summary>It is -1 for a year that the file lacks.</summary>
    public int PositionOf(Moment moment) =>
        _offsets.Count == 0 ? moment.Part : _offsets.TryGetValue(moment.Year, out int offset) ? offset + moment.Part : -1;

    public string Label(int position)
    {
        if (_offsets.Count == 0)
        {
            return $"step {position}";
        }

        (int year, int offset) = _offsets.LastOrDefault(each => each.Value + _firstPart <= position, _offsets.First());
        int beyond = year == _offsets.Keys.Last() ? position - offset - _firstPart - _partsInLastYear : -1;
        return beyond < 0
            ? $"{year} {_unit} {position - offset}"
            : $"{year + 1 + (beyond / _partsInYear)} {_unit} {_firstPart + (beyond % _partsInYear)}";
    }
}
