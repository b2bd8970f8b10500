using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>
/// Decides which of one series' steps without a sale show a demand of zero. The others are gaps in the export, the time before its
/// launch or after its end, or an empty shelf.
/// </summary>
internal sealed class SeriesHistory
{
    private const int FewestZerosOfEmptyShelf = 3;
    private const double ChanceOfLateFirstSale = 1e-3;

    /// <summary>Rows of zeros say that the product is still listed, so it takes more to call it delisted.</summary>
    private const double ChanceOfLastZeros = 1e-6;

    private readonly ReadOnlyMemory<SalesRecord> _records;
    private readonly LocationDays _days;
    private readonly Cadence _cadence;
    private readonly SalesReadOptions _options;
    private readonly RuleCounts _counts;
    private readonly Lulls _lulls;

    /// <summary>Each step's sales. It is NaN where there is no record to keep, or the shelf is recorded as empty.</summary>
    private readonly double[] _sold;
    private readonly double[] _counted;
    private readonly bool[] _hasRow;
    private readonly SalesRecord[] _kept;
    private int _launch;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SeriesHistory(
        ReadOnlyMemory<SalesRecord> records, LocationDays days, Room room, Cadence cadence, SalesReadOptions options, RuleCounts counts)
    {
        (_records, _days, _cadence, _options, _counts) = (records, days, cadence, options, counts);
        (_sold, _counted, _hasRow, _kept) = (room.Sold, room.Counted, room.HasRow, room.Records);
        Array.Clear(_sold);
        Array.Clear(_hasRow);
        foreach (SalesRecord record in records.Span)
        {
            (_sold[record.Step], _hasRow[record.Step]) = (record is { Sales: >= 0, Stock: > 0 } ? record.Sales : double.NaN, true);
        }

        for (int step = 0; step < _sold.Length; step++)
        {
            _sold[step] = days.IsOpen(step) ? _sold[step] : double.NaN;
        }

        _lulls = new Lulls(_sold, cadence);
    }

    public bool IsDelisted { get; private set; }

    /// <summary>Whether its missing rows could as well be zeros as gaps.</summary>
    public bool IsInDoubt { get; private set; }

    /// <param name="writesZeros">Whether the export writes this series' zeros, so that a missing row is not one.</param>
    /// <param name="fileOmitsZeros">Whether other series show that the export leaves zeros out.</param>
    /// <param name="isAnnounced">Whether it has a row for a step to come, which shows that it is listed again.</param>
    public void Judge(bool writesZeros, bool fileOmitsZeros, bool isAnnounced)
    {
        int lastZeros = _lulls.ZerosIn(_lulls.Trailing);
        if (_hasRow.Contains(false))
        {
            DropGaps(writesZeros, fileOmitsZeros);
        }

        if (_lulls.HasSales)
        {
            FindEnd(lastZeros, writesZeros, isAnnounced);
            DropZerosBeforeLaunch();
            DropEmptyShelves();
        }

        if (_options.MissingRows is { } rule)
        {
            Overrule(rule);
        }
    }

    /// <summary>The usable records. They last until the room is used again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<SalesRecord> Records()
    {
        ReadOnlySpan<SalesRecord> rows = _records.Span;
        (int count, int next, double left) = (0, 0, 0);
        for (int step = 0; step < _sold.Length; step++)
        {
            if (_hasRow[step])
            {
                SalesRecord record = rows[next++];
                left = record.Sales >= 0 ? record.Stock - record.Sales : left;
                if (_sold[step] >= 0 || (record is { Sales: 0, Stock: 0 } && step >= _launch && !_days.IsShut(step)))
                {
                    _kept[count++] = record;
                }
            }
            else if (_sold[step] == 0)
            {
                // An export that leaves out a day without sales leaves out its stock too, which is about what the rows beside it have.
                double later = rows.IsEmpty ? 0 : rows[Math.Min(next, rows.Length - 1)].Stock;
                _kept[count++] = new SalesRecord(step, 0, left > 0 ? left : later > 0 ? later : double.PositiveInfinity);
                _counts.MissingAsZero++;
            }
            else
            {
                _counts.MissingAsGap += next > 0 && next < rows.Length && _days.IsOpen(step) ? 1 : 0;
            }
        }

        return _kept.AsSpan(0, count);
    }

    private bool IsAbsent(int step) => !_hasRow[step] && _sold[step] == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropGaps(bool writesZeros, bool fileOmitsZeros)
    {
        if (!_lulls.HasSales)
        {
            DropAbsent(_lulls.Trailing);
            return;
        }

        bool[] isOffDay = writesZeros ? new bool[_cadence.Week] : OffDays();
        bool hasOffDays = isOffDay.Contains(true);
        for (int step = 0; step < _sold.Length; step++)
        {
            bool isKnownZero = (_hasRow[step] || (hasOffDays && isOffDay[step % isOffDay.Length])) && _sold[step] == 0;
            _counted[step] = isKnownZero ? double.NaN : _sold[step];
        }

        Absences? absences = writesZeros ? null : new Absences(_counted);
        IsInDoubt = !fileOmitsZeros && absences is { AreInDoubt: true };
        foreach (Lull lull in (Lull[])[_lulls.Leading, .. _lulls.Inner, _lulls.Trailing])
        {
            if (absences?.IsZero(lull.Start, fileOmitsZeros) == true || !_hasRow.AsSpan(lull.Start, lull.Length).Contains(false))
            {
                continue;
            }

            int end = lull == _lulls.Leading ? (writesZeros ? lull.End : _lulls.FirstOffSeasonStep)
                : _lulls.IsOffSeason(lull) ? lull.Start : lull.End;
            for (int step = lull.Start; step < end; step++)
            {
                _sold[step] = IsAbsent(step) && (lull == _lulls.Leading || !isOffDay[step % isOffDay.Length]) ? double.NaN : _sold[step];
            }
        }
    }

    /// <summary>The weekdays on which it mostly has no row though the shop is open, as with a Sunday paper on a Monday.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool[] OffDays()
    {
        var tallies = new (int Absent, int Present)[_cadence.Week];
        for (int step = _lulls.Leading.End; step < _lulls.Trailing.Start && tallies.Length > 1; step++)
        {
            tallies[step % tallies.Length].Absent += IsAbsent(step) ? 1 : 0;
            tallies[step % tallies.Length].Present += _sold[step] > 0 ? 1 : 0;
        }

        int most = tallies.Max(tally => tally.Present);
        return [.. tallies.Select(tally => tally.Absent >= 2 && 3 * tally.Present <= most)];
    }

    private void FindEnd(int zeros, bool writesZeros, bool isAnnounced)
    {
        Lull last = _lulls.Trailing;
        if (last.Length < _cadence.LongLull || 2 * zeros < _cadence.LongLull || _lulls.CameBackBefore)
        {
            return;
        }

        SalesRecord lastRow = _records.Span[^1];
        bool rowsStopped = lastRow.Step < last.End - _cadence.LongLull;
        bool hasEnded = rowsStopped
            ? writesZeros || _days.HasClosed || _lulls.Chance(last, zeros) < Lulls.BeyondChance
            : lastRow.Stock > 0 && _lulls.Chance(last, zeros) < ChanceOfLastZeros;
        IsDelisted = hasEnded && !(isAnnounced && rowsStopped);
        if (hasEnded)
        {
            DropAbsent(last);
        }
    }

    private void DropZerosBeforeLaunch()
    {
        Lull first = _lulls.Leading;
        if (_options.LeadingZeros == KeepRule.Keep || _lulls.ZerosIn(first) == 0)
        {
            return;
        }

        // A product that was launched a day or two ago has too few steps to count, but its sales speak for it.
        bool hasSoldWellSince = _lulls.Trailing.Length == 0 && _lulls.Inner.Count == 0 && _sold[first.End] >= LocationDays.LeastBusySales;
        _launch = _options.LeadingZeros == KeepRule.NoRecord ? first.End
            : (hasSoldWellSince && first.Length > 2) || (_lulls.ZerosIn(first) > 3 && _lulls.Chance(first) < ChanceOfLateFirstSale)
                ? _lulls.FirstOffSeasonStep
            : 0;
        _counts.Launches += _hasRow.AsSpan(0, _launch).Contains(true) ? 1 : 0;
        _sold.AsSpan(0, _launch).Fill(double.NaN);
    }

    private void DropEmptyShelves()
    {
        if (_options.ZeroRuns == KeepRule.Keep)
        {
            return;
        }

        List<Lull> odd = _lulls.Inner.FindAll(lull => lull.Length >= FewestZerosOfEmptyShelf
            && _lulls.ZerosIn(lull) >= FewestZerosOfEmptyShelf && _lulls.Chance(lull) < Lulls.BeyondChance && !_lulls.IsOffSeason(lull));

        // A product that is away time and again, as between term times or paydays, simply sells in bursts.
        bool isHabit = odd.Count >= 3 && 3 * odd.Sum(lull => lull.Length) > _lulls.Trailing.Start - _lulls.Leading.End;
        if (!isHabit || _options.ZeroRuns == KeepRule.NoRecord)
        {
            _counts.ZeroRuns += odd.Count(lull => _hasRow.AsSpan(lull.Start, lull.Length).Contains(true));
            odd.ForEach(lull => _sold.AsSpan(lull.Start, lull.Length).Fill(double.NaN));
        }
    }

    private void DropAbsent(Lull lull)
    {
        for (int step = lull.Start; step < lull.End; step++)
        {
            _sold[step] = IsAbsent(step) ? double.NaN : _sold[step];
        }
    }

    private void Overrule(MissingRowRule rule)
    {
        (int first, int last) = rule switch
        {
            MissingRowRule.ZeroThroughout => (0, _sold.Length),
            MissingRowRule.Zero => (Array.IndexOf(_hasRow, true), Array.LastIndexOf(_hasRow, true)),
            _ => (0, 0),
        };
        first = _options.LeadingZeros == KeepRule.NoRecord ? Math.Max(first, _lulls.Leading.End) : first;
        for (int step = 0; step < _sold.Length; step++)
        {
            _sold[step] = _hasRow[step] ? _sold[step] : step >= first && step < last && !_days.IsShut(step) ? 0 : double.NaN;
        }

        IsInDoubt = false;
    }

    /// <summary>Working space with a place for each step, which one series after another uses.</summary>
    internal sealed class Room(int stepCount)
    {
        public double[] Sold { get; } = new double[stepCount];

        public double[] Counted { get; } = new double[stepCount];

        public bool[] HasRow { get; } = new bool[stepCount];

        public SalesRecord[] Records { get; } = new SalesRecord[stepCount];
    }
}
