using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>
/// Finds the totals and subtotals that were read as series. A name is no proof, since All is also a detergent, so a series is left out
/// only if its figures are the sum or the mean of other series on every date.
/// </summary>
internal sealed class TotalSeries
{
    private const int LargestGroup = 2000;

    private readonly IReadOnlyList<SeriesKey> _keys;
    private readonly double[] _checksums;
    private readonly bool[] _isSuspect;
    private readonly bool _hasProducts, _hasLocations;

    public TotalSeries(IReadOnlyList<SeriesKey> keys, double[] checksums)
    {
        (_keys, _checksums) = (keys, checksums);
        (_hasProducts, _hasLocations) = (keys.Any(key => key.Product != ""), keys.Any(key => key.Location != ""));
        _isSuspect = [.. keys.Select(key => IsNamedAsTotal(key) || HasBlankName(key))];
    }

    /// <summary>The numbers of the series that are not totals.</summary>
    public int[] Others(SalesReadOptions options, NoteBook notes)
    {
        int[] all = [.. Enumerable.Range(0, _keys.Count)], plain = [.. all.Where(series => !_isSuspect[series])];
        var byProduct = new Lazy<Dictionary<string, Group>>(() => Groups(plain, key => key.Product));
        var byLocation = new Lazy<Dictionary<string, Group>>(() => Groups(plain, key => key.Location));
        var whole = new Group(plain.Sum(series => _checksums[series]), plain.Length);
        int[] totals = [.. all.Where(series => _isSuspect[series] && Neighbours(series, -1).Concat(Neighbours(series, 1)).Concat(
            [whole, byProduct.Value.GetValueOrDefault(_keys[series].Product), byLocation.Value.GetValueOrDefault(_keys[series].Location)])
            .Any(group => IsTotalOf(series, group)))];
        int[] kept = [.. all.Except(totals)];
        int[] doubtful = [.. kept.Where(series => plain.Length > 0 && (IsNamedAsTotal(_keys[series])
            || (plain.Length > 2 && _checksums[series] > 0 && IsClose(2 * _checksums[series], whole.Sum))))];
        notes.Count("total_series", totals.Length, "Totals of other series", $"They were left out: {Names(totals)}.");
        notes.Count("warning_possible_totals", doubtful.Length, "Series that may be totals",
            $"They were kept: {Names(doubtful)}. If they are totals, remove them from the file.");
        notes.Count("warning_blank_names", kept.Count(series => HasBlankName(_keys[series])), "Series whose product or location is blank",
            $"They were kept, with an empty name. If a blank means the name above it, give {options.Spell("blank_names", "fill-down")}.");
        return kept;
    }

    private static bool IsNamedAsTotal(SeriesKey key) => CellText.MayBeTotal(key.Product) || CellText.MayBeTotal(key.Location);

    private static bool IsClose(double one, double other) => Math.Abs(one - other) <= 1e-9 * Math.Abs(one);

    /// <summary>Each step has a weight of its own, so two checksums agree only if the sales agree on every step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Checksum(RawRow[] rows)
    {
        double sum = 0;
        foreach (RawRow row in rows)
        {
            ulong mixed = (ulong)(row.Time + 1) * 0x9E3779B97F4A7C15;
            sum += double.IsFinite(row.Sales) ? row.Sales * (1e6 + (long)((mixed * mixed) >> 44)) : 0;
        }

        return sum;
    }

    private bool HasBlankName(SeriesKey key) => (_hasProducts && key.Product == "") || (_hasLocations && key.Location == "");

    private bool IsTotalOf(int series, Group group) => _checksums[series] > 0 && group.Count >= (IsNamedAsTotal(_keys[series]) ? 1 : 2)
        && (IsClose(_checksums[series], group.Sum) || IsClose(_checksums[series], group.Sum / group.Count));

    /// <summary>Ever larger groups of the series just above or below, as a subtotal adds them.</summary>
    private IEnumerable<Group> Neighbours(int series, int direction)
    {
        Group group = default;
        for (int next = series + direction;
            next >= 0 && next < _keys.Count && Math.Abs(next - series) <= LargestGroup && group.Sum < _checksums[series];
            next += direction)
        {
            yield return group = _isSuspect[next] ? group : new Group(group.Sum + _checksums[next], group.Count + 1);
        }
    }

    private Dictionary<string, Group> Groups(int[] series, Func<SeriesKey, string> nameOf) => series
        .GroupBy(one => nameOf(_keys[one]), one => _checksums[one]).ToDictionary(all => all.Key, all => new Group(all.Sum(), all.Count()));

    private string Names(int[] series) => string.Join(", ", series.Take(8).Select(one => _keys[one])) + (series.Length > 8 ? ", ..." : "");

    private readonly record struct Group(double Sum, int Count);
}
