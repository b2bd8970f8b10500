namespace SimCluster.Sales;

/// <summary>Sorts one location's steps into those on which it was open or shut, and those that the file lacks.</summary>
internal sealed class LocationDays
{
    /// <summary>With Poisson demand of this mean, under 1% of open days have no sale.</summary>
    public const double LeastBusySales = 5;

    /// <summary>So many series do not all sell nothing by chance, nor all run out at once.</summary>
    private const int ManySellers = 4;

    /// <summary>Holidays are rare. A lone series that sells nothing more often than this has days without demand.</summary>
    private const int LeastSalesPerHoliday = 12;

    private const int LongestHoliday = 6;

    private readonly LocationTotals _totals;
    private readonly Cadence _cadence;
    private readonly SalesReadOptions _options;
    private readonly RuleCounts _counts;
    private readonly Kind[] _kinds;
    private readonly int[] _openBefore;

    /// <summary><paramref name="announced"/> holds the steps of rows without sales that say whether the location is open.</summary>
    public LocationDays(
        LocationTotals totals, IEnumerable<(int Step, bool IsShut)> announced, Cadence cadence, SalesReadOptions options, RuleCounts counts)
    {
        (_totals, _cadence, _options, _counts, _kinds) = (totals, cadence, options, counts, new Kind[totals.Sold.Length]);
        Dictionary<int, bool> known = [];
        foreach ((int step, bool isShut) in announced)
        {
            known[step] = isShut || known.GetValueOrDefault(step);
        }

        bool[] isMarked = [.. totals.IsMarked];
        double[] sold = [.. totals.Sold];
        for (int step = 0; step < sold.Length; step++)
        {
            isMarked[step] |= known.Count > 0 && known.Remove(step, out bool isShut) && isShut && !(sold[step] > 0);
            bool isKeptZero = sold[step] == 0 && totals.HasRows[step] && options.ClosedDays == KeepRule.Keep;
            sold[step] = isMarked[step] ? 0
                : step < totals.First || isKeptZero ? double.NaN
                : totals.HasFigures[step] ? sold[step]
                : 0;
            _kinds[step] = isMarked[step] ? Kind.Shut : step < totals.First ? Kind.Unreported : Kind.Open;
        }

        var weekdays = new ShutWeekdays(sold, isMarked, cadence.Week);
        counts.ShutWeekdays += weekdays.Now.Contains(true) ? 1 : 0;
        weekdays.Steps.ForEach(step => _kinds[step] = Kind.Shut);
        for (int step = 0; step < sold.Length; step++)
        {
            // Blanks show a shut day only when they come week after week.
            sold[step] = _kinds[step] == Kind.Open && !double.IsNaN(totals.Sold[step]) ? sold[step] : double.NaN;
        }

        JudgeLulls(sold);
        _openBefore = new int[sold.Length + 1];
        for (int step = 0; step < sold.Length; step++)
        {
            _openBefore[step + 1] = _openBefore[step] + (IsOpen(step) ? 1 : 0);
            if (IsShut(step))
            {
                known[step] = true;
            }
        }

        ShutDays = known.Count == 0 ? ShutDays.Never : new ShutDays(known, weekdays.Now, sold.Length);
    }

    private enum Kind : byte { Open, Shut, Unreported }

    public ShutDays ShutDays { get; }

    /// <summary>Whether the whole location stopped long ago, and has never come back from such a break.</summary>
    public bool HasClosed { get; private set; }

    public bool IsOpen(int step) => _kinds[step] == Kind.Open;

    public bool IsShut(int step) => _kinds[step] == Kind.Shut;

    public int OpenSteps(int from, int to) => _openBefore[to] - _openBefore[from];

    private void JudgeLulls(double[] sold)
    {
        var lulls = new Lulls(sold, _cadence);
        if (!lulls.HasSales || !sold.Contains(0))
        {
            return;
        }

        var absences = new Absences(sold);
        bool hasManySellers = _totals.UsualSellers >= ManySellers && !absences.AreTheRule;
        bool zerosMayBeHolidays = _totals.UsualSales >= LeastBusySales && _totals.SellingSteps >= LeastSalesPerHoliday
            && (hasManySellers || LeastSalesPerHoliday * lulls.Inner.Count <= _totals.SellingSteps);
        foreach (Lull lull in lulls.Inner.Prepend(lulls.Leading).Append(lulls.Trailing))
        {
            bool isLast = lull == lulls.Trailing, isLong = lull.Length >= _cadence.LongLull;
            bool isOdd = hasManySellers || (!absences.IsZero(lull.Start, fileOmitsZeros: false) && !absences.AreInDoubt)
                || (lull.Length > 2 && lulls.Chance(lull) < Lulls.BeyondChance);
            bool isLate = isLast && lulls.RecentShareOfZeros() < 0.2;
            HasClosed |= isLast && isLong && isOdd && !lulls.CameBackBefore && _totals.End <= sold.Length - _cadence.LongLull;

            // A season and an end are left to each series, and so are the zeros of a lone series that may have run out.
            bool isLeftToSeries = (isLast && isLong) || ((isOdd || isLate) && (isLong || isLast) && lulls.IsOffSeason(lull));
            int zeros = lulls.ZerosIn(lull);
            bool zerosAreShut = _options.ClosedDays == KeepRule.NoRecord ? _totals.UsualSales >= LeastBusySales
                : isOdd && zerosMayBeHolidays && !isLeftToSeries && zeros <= (hasManySellers ? int.MaxValue : 2);
            Kind withoutRows = isLeftToSeries || !(isOdd || isLate) || _options.MissingRows > MissingRowRule.NoRecord ? Kind.Open
                : _cadence.IsDaily && !isLast && lull.Length <= LongestHoliday ? Kind.Shut
                : Kind.Unreported;
            Mark(lull, sold, withRows: zerosAreShut ? Kind.Shut : Kind.Open, withoutRows);
        }
    }

    private void Mark(Lull lull, double[] sold, Kind withRows, Kind withoutRows)
    {
        for (int step = lull.Start; step < lull.End; step++)
        {
            if (sold[step] == 0)
            {
                _kinds[step] = _totals.HasRows[step] ? withRows : withoutRows;
                _counts.ClosedDays += IsShut(step) ? 1 : 0;
                _counts.UnreportedSteps += _kinds[step] == Kind.Unreported ? 1 : 0;
            }
        }
    }
}
