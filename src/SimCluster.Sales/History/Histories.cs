using System.Runtime.InteropServices;

namespace SimCluster.Sales;

/// <summary>One series' usable records, and what its steps without sales turned out to mean.</summary>
internal readonly record struct JudgedSeries(KeptRecords Records, ShutDays ShutDays, bool IsDelisted);

/// <summary>What a series' rows say besides its sales.</summary>
/// <param name="Days">The steps whose rows say only whether its location is shut.</param>
/// <param name="IsListed">Whether it has a row for an open step after the file's end.</param>
internal readonly record struct Announcements((int Step, bool IsShut)[] Days, bool IsListed);

/// <summary>Turns the merged rows of a file's series into their histories, a location at a time.</summary>
internal sealed class Histories(
    string path, int stepCount, Cadence cadence, LongerSteps? longer, SalesReadOptions options, RuleCounts counts, Spill spill)
{
    private const int ShortestWaitForLaunch = 4;

    private readonly SeriesHistory.Room _room = new(stepCount);
    private readonly SalesRecord[] _rows = new SalesRecord[stepCount];

    /// <param name="keys">The series.</param>
    /// <param name="merged">Their rows, one a step. </param>
    /// <param name="announced">What else their rows say.</param>
    /// <param name="openingsOf">The steps on which a calendar says that a location is shut or open.</param>
    /// <param name="isTillLog">Whether the file lists single sales, and so cannot hold zeros.</param>
    public JudgedSeries[] Judge(
        SeriesKey[] keys, KeptRecords[] merged, Announcements[] announced, Func<string, (int Step, bool IsShut)[]> openingsOf,
        bool isTillLog)
    {
        var habits = new ZeroHabit[keys.Length];
        List<(int[] Members, LocationDays Days, double[] Weekdays)> locations = [];
        foreach ((int[] members, LocationTotals totals) in Locations(keys, merged))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var days = new LocationDays(
                totals, members.SelectMany(series => announced[series].Days).Concat(openingsOf(keys[members[0]].Location)), cadence,
                options, counts);
            locations.Add((members, days, longer?.WeekdaysOf(totals, days) ?? []));
            Array.ForEach(members, series => habits[series] = ZeroHabit.Of(merged[series].CopyTo(_rows), days));
        }

        ZeroHabit ofFile = habits.Aggregate((all, one) => all.Plus(one));
        bool omitsZeros = isTillLog || (!ofFile.WritesZeros && habits.Any(habit => habit.OmitsZeros));
        var judged = new JudgedSeries[keys.Length];
        List<SeriesKey> inDoubt = [];
        foreach ((int[] members, LocationDays days, double[] weekdays) in locations)
        {
            ZeroHabit ofLocation = members.Aggregate(default(ZeroHabit), (all, series) => all.Plus(habits[series]));
            ShutDays shut = longer?.ShutDaysOf(days.ShutDays) ?? days.ShutDays;
            foreach (int series in members)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                Span<SalesRecord> rows = merged[series].CopyTo(_rows);
                var history = new SeriesHistory(_rows.AsMemory(0, rows.Length), days, _room, cadence, options, counts);
                ZeroHabit habit = habits[series].HasProof ? habits[series] : ofLocation.HasProof ? ofLocation : ofFile;
                history.Judge(habit.WritesZeros, omitsZeros, announced[series].IsListed);
                Span<SalesRecord> records = FromFirstStock(history.Records());
                records = longer is null ? records : longer.AddUp(records, weekdays);
                counts.Add(records);
                bool isUnchanged = MemoryMarshal.AsBytes(records).SequenceEqual(MemoryMarshal.AsBytes(rows));
                judged[series] =
                    new JudgedSeries(isUnchanged ? merged[series] : KeptRecords.Pack(records, spill), shut, history.IsDelisted);
                inDoubt.AddRange(history.IsInDoubt ? [keys[series]] : []);
            }
        }

        return 2 * inDoubt.Count <= keys.Length ? judged : throw new BadInputException(
            path, $"{inDoubt[0]} sells steadily, but has no row for a third or more of its dates, and nothing in the file shows why. "
            + $"If nothing was sold on them, give {options.Spell("missing_rows", "zero")}. "
            + $"If their sales are unknown, give {options.Spell("missing_rows", "no-record")}.");
    }

    /// <summary>Where series are marked as shut on different days, as a counter within a shop may be, each has days of its own.</summary>
    private IEnumerable<(int[] Members, LocationTotals Totals)> Locations(SeriesKey[] keys, KeptRecords[] merged) =>
        from location in Enumerable.Range(0, keys.Length).GroupBy(series => keys[series].Location)
        let whole = (Members: location.ToArray(), Totals: TotalsOf(location, merged))
        from part in whole.Totals.MarksDiffer ? location.Select(series => (new[] { series }, TotalsOf([series], merged))) : [whole]
        select part;

    private LocationTotals TotalsOf(IEnumerable<int> members, KeptRecords[] merged) =>
        new(members.Select(series => merged[series]), stepCount);

    /// <summary>An empty shelf at the start, for longer than any later stock-out, means that the product was not yet on sale.</summary>
    private Span<SalesRecord> FromFirstStock(Span<SalesRecord> records)
    {
        (int wait, int run, int longestLater) = (0, 0, 0);
        while (wait < records.Length && records[wait].Stock == 0)
        {
            wait++;
        }

        foreach (SalesRecord record in wait < ShortestWaitForLaunch ? [] : records[wait..])
        {
            (run, longestLater) = record.Stock == 0 ? (run + 1, longestLater) : (0, Math.Max(run, longestLater));
        }

        wait = wait >= ShortestWaitForLaunch && wait > longestLater && wait < records.Length ? wait : 0;
        counts.BeforeLaunch += wait;
        return records[wait..];
    }
}
