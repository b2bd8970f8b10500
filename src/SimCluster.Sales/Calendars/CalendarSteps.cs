namespace SimCluster.Sales;

/// <summary>Finds the steps of a sales file, past and to come, on which a calendar's entry falls.</summary>
internal sealed class CalendarSteps
{
    /// <summary>No order or forecast looks further past the file's end.</summary>
    private const int StepsAhead = 800;

    private readonly int[] _starts;
    private readonly bool _isDaily;

    /// <summary>If <paramref name="datesEndSteps"/>, each week is dated by its last day.</summary>
    public CalendarSteps(Timeline timeline, bool datesEndSteps)
    {
        _isDaily = timeline.StepsPerYear is not <= 200;
        int ahead = _isDaily ? StepsAhead : (int)(StepsAhead * timeline.StepsPerYear!.Value / 365) + 2;
        int shift = datesEndSteps && timeline.StepsPerYear is > 50 and < 54 ? 6 : 0;
        _starts = [.. Enumerable.Range(0, timeline.StepCount + ahead + 1).Select(step => timeline.StartOf(step) - shift)];
    }

    public (int First, int Last) Days => (_starts[0], _starts[^1] - 1);

    /// <summary>Each step that an entry touches, with the share of its days that the entry covers.</summary>
    public IEnumerable<(int Step, double Share)> Of(CalendarEntry entry)
    {
        int found = Array.BinarySearch(_starts, entry.First);
        for (int step = found >= 0 ? found : Math.Max(~found - 1, 0); step < _starts.Length - 1 && _starts[step] <= entry.Last; step++)
        {
            int days = _isDaily ? 1 : _starts[step + 1] - _starts[step];
            int covered = Math.Min(entry.Last + 1, _starts[step] + days) - Math.Max(entry.First, _starts[step]);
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
