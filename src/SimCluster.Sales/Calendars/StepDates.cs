namespace SimCluster.Sales;

/// <summary>
/// Finds the steps of a sales file, past and to come, on which the dates of other files fall. A day is a day number, or in a file without
/// dates the number of a step.
/// </summary>
internal sealed class StepDates
{
    /// <summary>No order or forecast looks further past the file's end.</summary>
    private const int DaysAhead = 800;

    private readonly Timeline _timeline;
    private readonly bool _isDaily, _datesEndSteps;

    public StepDates(Timeline timeline, ScannedTable sales)
    {
        (_timeline, _isDaily, Order) = (timeline, timeline.StepsPerYear is not <= 200, sales.Times.Order);
        (HasDates, CanBeNamed) = (sales.Times.HasDates, sales.Times.HasDates || sales.Times is { IsEpisodic: false, Years: null });
        _datesEndSteps = sales.Layout.Time.Columns.Any(column => ColumnNames.Fold(sales.Layout.Header.Names[column]).Contains("end"));
    }

    public bool HasDates { get; }

    /// <summary>Whether another file can name a step, by a date or by a plain number.</summary>
    public bool CanBeNamed { get; }

    public DateOrder? Order { get; }

    public int Periods => _timeline.Periods;

    public double? StepsPerYear => _timeline.StepsPerYear;

    public bool IsDaily => HasDates && _isDaily;

    /// <summary>Why a weekday is no period of an episode, or null if it is one or the steps are longer than a day.</summary>
    public string? Weekless => StepsPerYear is null ? "the sales have no dates"
        : IsDaily && Periods % _timeline.Cadence.Week != 0 ? $"an episode of {Periods} days is not a whole number of weeks"
        : null;

    public (int First, int Last) Days => (Starts[0], Starts[^1] - 1);

    private int[] Starts => field ??=
    [
        .. Enumerable.Range(0, _timeline.StepCount + (int)StepsIn(DaysAhead) + 3)
            .Select(step => _timeline.StartOf(step) - (_datesEndSteps && StepsPerYear is > 50 and < 54 ? 6 : 0)),
    ];

    /// <summary>Where the steps have no known length, they are taken for days.</summary>
    public double StepsIn(double days) => StepsPerYear is { } year ? days / Math.Round(365.2425 / year, 1) : days;

    /// <summary>The step that a day falls in. It is below 0 before the file's start.</summary>
    public int StepOn(int day) => day < Starts[0] ? (int)Math.Floor(StepsIn(day - Starts[0]))
        : Starts.BinarySearch(day) is var found && found >= 0 ? found
        : ~found - 1;

    /// <summary>The same, but a day on which there are never sales counts as the next step.</summary>
    public int StepFrom(int day) => StepOn(day) is >= 0 and int step && _isDaily && Starts[step] < day ? step + 1 : StepOn(day);

    /// <summary>The step in which orders are placed on some day. A last week or month that is dated before that day is over.</summary>
    public int StepOfOrder(int day) =>
        StepFrom(day) is var step && step == _timeline.StepCount - 1 && _timeline.StartOf(step) < day ? step + 1 : step;

    /// <summary>Null if the steps are longer than a day, so that each holds every weekday.</summary>
    public int[]? PeriodsOn(Weekdays days) => !IsDaily ? null
        : [.. Enumerable.Range(0, Periods).Where(period => days.Contains(DateOnly.FromDayNumber(_timeline.StartOf(period)).DayOfWeek))];

    /// <summary>Each step that an entry touches, with the share of its days that the entry covers.</summary>
    public IEnumerable<(int Step, double Share)> Of(CalendarEntry entry)
    {
        for (int step = Math.Max(StepOn(entry.First), 0); step < Starts.Length - 1 && Starts[step] <= entry.Last; step++)
        {
            int days = _isDaily ? 1 : Starts[step + 1] - Starts[step];
            int covered = Math.Min(entry.Last + 1, Starts[step] + days) - Math.Max(entry.First, Starts[step]);
            if (covered > 0)
            {
                yield return (step, (double)covered / days);
            }
        }
    }

    /// <summary>The steps that an offer holds for: those that it half covers, or the one week or month that its only date names.</summary>
    public IEnumerable<int> OfOffer(CalendarEntry entry) =>
        Of(entry).Where(each => each.Share >= 0.5 || entry.First == entry.Last).Select(each => each.Step);
}
