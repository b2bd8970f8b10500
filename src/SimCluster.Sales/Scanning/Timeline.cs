using System.Numerics;

namespace SimCluster.Sales;

/// <summary>The even steps on which a file's times lie, from its first.</summary>
internal sealed class Timeline
{
    private const int LongestGapInDays = 3660;

    private readonly FileTimes _times;
    private readonly SalesReadOptions _options;
    private readonly int _first, _stride = 1;
    private readonly bool _isMonthly;

    /// <summary>For a shop that never opens on some weekdays: the days of a week that are steps, counted from the first date.</summary>
    private readonly int[]? _tradingDays;

    /// <summary>For periods of four or five weeks: the date of each step.</summary>
    private readonly int[]? _retailMonths;

    public Timeline(FileTimes times, string path, SalesReadOptions options, NoteBook notes)
    {
        (_times, _options) = (times, options);
        _first = times.IsEpisodic ? times.First - (times.First % options.Periods!.Value) : times.First;
        if (times.HasDates)
        {
            int[] days = [.. times.Days.Keys];
            RefuseStrayDate(days, path);
            (_isMonthly, _stride) = options.Step is { } step
                ? (step == StepLength.Month, step == StepLength.Week ? 7 : 1)
                : StepOf(days, path);
            _tradingDays = TradingDays(days, notes);
            _retailMonths = RetailMonths(days, notes);
        }

        Periods = options.Periods ?? (IsDaily ? 7 : HasUnevenMonths() ? 3 : 1);
        StepCount = StepAt(times.Last) + 1;
        if (StepCount > SalesLimits.Steps)
        {
            throw new BadInputException(
                path,
                $"The times span {StepCount:N0} steps, and the limit is {SalesLimits.Steps:N0}. Number the steps 1, 2, 3, or use dates.");
        }

        bool isEven = !_isMonthly && _tradingDays is null && _retailMonths is null;
        CalendarSlips.Warn(times, daysInStep: isEven ? _stride : 0, Periods, options, notes);
    }

    public int StepCount { get; }

    public int Periods { get; }

    /// <summary>Such as "daily steps".</summary>
    public string Unit => (_times.HasDates, _isMonthly, _stride) switch
    {
        (false, _, _) => "numbered steps",
        (_, true, _) => _stride == 1 ? "monthly steps" : $"steps of {_stride} months",
        _ when _retailMonths is not null => "steps of 4 or 5 weeks",
        (_, _, 1) => "daily steps",
        _ => _stride == 7 ? "weekly steps" : $"steps of {_stride / 7} weeks",
    };

    public Cadence Cadence => new(IsDaily ? _tradingDays?.Length ?? 7 : StepsPerYear is null ? Periods : 1, StepsPerYear);

    /// <summary>Whether the steps are a retailer's own weeks or periods, whose years differ in length.</summary>
    public bool IsRetailCalendar => _times.Years is not null || _retailMonths is not null;

    /// <summary>The steps that may be stubs of a week, at the turn of a year.</summary>
    public IEnumerable<int> YearEndSteps => _isMonthly ? [] : _times.YearEnds.Select(StepAt);

    /// <summary>Null without dates or years.</summary>
    public double? StepsPerYear => !_times.HasDates ? _times.Years?.PartsPerYear
        : _isMonthly || _retailMonths is not null ? 12.0 / (_isMonthly ? _stride : 1)
        : 365.2425 / _stride * (_tradingDays?.Length ?? 7) / 7;

    private bool IsDaily => _times.HasDates && !_isMonthly && _stride == 1;

    /// <summary>The timeline of the rows themselves, if the user asked for steps that each hold several dates.</summary>
    public Timeline? OfShorterRows(string path)
    {
        int[] days = [.. _times.Days.Keys];
        return _options.Step is null or StepLength.Day || days.Length == 0 || 2 * days.Length < 3 * days.DistinctBy(StepAt).Count() ? null
            : new Timeline(
                _times, path, _options with { Step = CommonDivisor(Gaps(days)) == 7 ? StepLength.Week : StepLength.Day, Periods = null },
                new NoteBook());
    }

    /// <summary>The day number on which a week or a calendar month begins.</summary>
    public int FirstDayOf(int step) => DateOf(step).DayNumber - (_isMonthly ? DateOf(step).Day - 1 : 0);

    /// <summary>The same, or without dates the number that the file gives the step.</summary>
    public int StartOf(int step) => _times.HasDates ? FirstDayOf(step) : _first + step;

    /// <summary>The first daily or weekly step that is dated on or after a day. It is negative before the file's start.</summary>
    public int FirstStepFrom(int day) => (int)Math.Ceiling((double)(day - _first) / _stride);

    public int StepOf(int code) => StepAt(_times.PositionOf(code));

    /// <summary>The step that a position falls in.</summary>
    public int StepAt(int position) => _isMonthly ? (MonthOf(position) - MonthOf(_first)) / _stride
        : _retailMonths is not null ? Math.Max(Array.BinarySearch(_retailMonths, position), -1)
        : _tradingDays is { } days ? ((position - _first) / 7 * days.Length) + Array.IndexOf(days, (position - _first) % 7)
        : (position - _first) / _stride;

    /// <summary>The step that a second file's position names, or -1. Unless the user set the step, a date must be the step's own.</summary>
    public int Match(int position)
    {
        bool isOnStep = _isMonthly
            ? MonthOf(position) >= MonthOf(_first) && (MonthOf(position) - MonthOf(_first)) % _stride == 0
            : position >= _first && (_options.Step is not null || (position - _first) % _stride == 0)
                && _tradingDays?.Contains((position - _first) % 7) != false;
        return isOnStep && StepAt(position) < StepCount ? StepAt(position) : -1;
    }

    public string StepLabel(int step) => _times.HasDates ? DateOf(step).ToString(_isMonthly ? "yyyy-MM" : "yyyy-MM-dd")
        : _times.IsEpisodic ? $"episode {(_first + step) / Periods} period {(step % Periods) + 1}"
        : _times.Years?.Label(_first + step) ?? $"step {_first + step}";

    /// <summary>The weekday or month where every episode has the same one, and otherwise the period's number.</summary>
    public string PeriodLabel(int period) =>
        !_times.HasDates ? $"{period + 1}"
        : _isMonthly ? (Periods * _stride == 12 ? DateOf(period).ToString("MMM") : $"{period + 1}")
        : _stride != 1 || Periods % (_tradingDays?.Length ?? 7) != 0 ? $"{period + 1}"
        : DateOf(period).ToString("ddd") + (Periods > 7 ? $" {(period / 7) + 1}" : "");

    private static int MonthOf(int day) => (DateOnly.FromDayNumber(day).Year * 12) + DateOnly.FromDayNumber(day).Month;

    private static int[] Gaps(IEnumerable<int> values) => [.. values.Zip(values.Skip(1), (before, after) => after - before)];

    private static int CommonDivisor(int[] gaps) => gaps.Aggregate(0, (a, b) => (int)BigInteger.GreatestCommonDivisor(a, b));

    private DateOnly DateOf(int step) => _isMonthly
        ? DateOnly.FromDayNumber(_first).AddMonths(step * _stride)
        : _retailMonths is not null ? DateOnly.FromDayNumber(step < _retailMonths.Length ? _retailMonths[step] : LaterRetailMonth(step))
        : DateOnly.FromDayNumber(
            _first + (_tradingDays is { } days ? (step / days.Length * 7) + days[step % days.Length] : step * _stride));

    /// <summary>Past the file's end, each period is as long as the one a quarter before it.</summary>
    private int LaterRetailMonth(int step)
    {
        (int quarters, int rest) = Math.DivRem(step - _retailMonths!.Length + 1, 3);
        return _retailMonths[^1] + (quarters * (_retailMonths[^1] - _retailMonths[^4])) + _retailMonths[^(4 - rest)] - _retailMonths[^4];
    }

    /// <summary>In a 4-4-5 calendar every third period is longer and sells more, so each of the three needs a level of its own.</summary>
    private bool HasUnevenMonths() =>
        _retailMonths is not null && 4 * Gaps(_retailMonths).Count(gap => gap == 35) >= _retailMonths.Length - 1;

    /// <summary>A placeholder such as 1900-01-01 would shift every episode, and add a century of empty steps.</summary>
    private void RefuseStrayDate(int[] days, string path)
    {
        int gap = Array.FindIndex(Gaps(days), gap => gap > LongestGapInDays);
        int stray = gap >= 0
            ? days[gap < days.Length / 2 ? gap : gap + 1]
            : days.FirstOrDefault(day => day > new DateOnly(9000, 1, 1).DayNumber, -1);
        if (stray >= 0)
        {
            throw new BadInputException(
                path, _times.Days[stray].Line,
                $"'{_times.Days[stray].Text}' is over ten years from the other dates. Correct it, or remove it.");
        }
    }

    private (bool IsMonthly, int Stride) StepOf(int[] days, string path)
    {
        int[] gaps = Gaps(days), monthGaps = Gaps(days.Select(MonthOf));
        DateOnly[] dates = [.. days.Select(DateOnly.FromDayNumber)];
        bool isSameDayOfMonth = dates.All(date => date.Day == dates[0].Day) || dates.All(date => date.AddDays(1).Day == 1);
        if (gaps.Length > 0 && (isSameDayOfMonth || CommonDivisor(gaps) % 7 == 0))
        {
            // Two or three dates a fortnight apart are more likely weeks with a row left out.
            int stride = CommonDivisor(isSameDayOfMonth ? monthGaps : gaps);
            return (isSameDayOfMonth, gaps.Length >= 3 ? stride : isSameDayOfMonth ? 1 : 7);
        }

        if (gaps.Length >= 3 && monthGaps.All(gap => gap == 1) && gaps.Min() >= 25)
        {
            return (true, 1);
        }

        // A single misplaced date in a weekly file would otherwise make it daily, with six steps in seven empty.
        int usual = gaps.CountBy(gap => gap).OrderByDescending(count => count.Value).Select(count => count.Key).FirstOrDefault();
        if (gaps.Length >= 4 && usual >= 6 && 2 * gaps.Count(gap => Math.Abs(gap - usual) <= 1) > gaps.Length
            && _options.MissingRows is null or MissingRowRule.NoRecord)
        {
            Sighting odd = _times.Days[days[Array.FindIndex(gaps, gap => gap % usual != 0) + 1]];
            throw new BadInputException(path, odd.Line, $"Most dates are {usual} days apart, but not all: see '{odd.Text}'. "
                + $"Correct it, or give {_options.Spell("step")} as day, week or month.");
        }

        return (false, 1);
    }

    /// <summary>Without this, a 4-4-5 calendar would be a weekly file with most of its weeks missing.</summary>
    private int[]? RetailMonths(int[] days, NoteBook notes)
    {
        int[] gaps = Gaps(days);
        bool isMostlyMonths = gaps.Length >= 3 && gaps.Min() >= 28 && 4 * gaps.Count(gap => gap > 42) <= gaps.Length;
        if (_options.Step is not null || _stride != 7 || !isMostlyMonths)
        {
            return null;
        }

        notes.Add("retail_months", days.Length,
            "The dates are 4 or 5 weeks apart, as in a 4-4-5 calendar. Each is one step.");

        // A gap of two months or more gets a step for each period that is missing.
        IEnumerable<int> starts = gaps.SelectMany((gap, at) => Enumerable.Range(0, (gap + 15) / 30).Select(step => days[at] + (28 * step)));
        return [.. starts, days[^1]];
    }

    private int[]? TradingDays(int[] days, NoteBook notes)
    {
        int[] used = [.. days.Select(day => (day - _first) % 7).Distinct().Order()];
        if (_isMonthly || _stride != 1 || used.Length is 1 or 7 || used.Length != _options.Periods || days.Length < 2 * used.Length)
        {
            return null;
        }

        string names = string.Join(", ", Enumerable.Range(0, 7).Except(used).Select(day => DateOnly.FromDayNumber(_first + day).DayOfWeek));
        notes.Count("skipped_weekdays", 7 - used.Length, "Weekdays that never appear", $"An episode is a week without {names}.");
        return used;
    }
}
