namespace SimCluster.Sales;

/// <summary>
/// The product master: costs and other terms by product, location or both. A blank name means all, and the more specific row wins. A row
/// with a supplier but no product is for that supplier's products.
/// </summary>
internal sealed class CostFile : IDisposable
{
    private readonly SideTable _table;
    private readonly MasterColumns _columns;
    private readonly bool _readsSupply;
    private readonly string? _warehouse;
    private readonly Dictionary<SeriesKey, Dictionary<string, double[]>> _rows = [];
    private readonly Dictionary<SeriesKey, long> _lines = [];

    public CostFile(string path, SalesReadOptions options)
    {
        _table = new SideTable(path, options, header => header.HasNames && new MasterColumns(header).Count > 0,
            $"A cost file needs a column product or location, and one of {MasterColumns.Known}.");
        (_columns, _readsSupply) = (new MasterColumns(_table.Header), options.IsBacktest || options.NeedsSupplyTerms);
        _warehouse = options.Warehouse;
    }

    /// <summary>Reads the rows, and takes on the sales file's spelling of the names. It comes before any other call.</summary>
    public void Read(IReadOnlyList<SeriesKey> series, StepDates dates)
    {
        List<SideLine<double[]>> lines = _table.Read(
            row => _columns.Read(row, dates, _readsSupply) is var values && !values.All(double.IsNaN) ? values : null,
            dates, _columns.OfDates);
        foreach (IGrouping<SeriesKey, SideLine<double[]>> rows in _table.MatchTo(series, lines))
        {
            _lines[rows.Key] = rows.First().Line;
            _rows[rows.Key] = rows.GroupBy(row => rows.Key.Product == "" ? _columns.Text(row.Value, Term.Supplier) ?? "" : "")
                .ToDictionary(same => same.Key, same => Merged(rows.Key, same));
        }
    }

    /// <summary>The series that have no sales, but a first date from some step on or a product that they are like.</summary>
    public SeriesKey[] Launches(IReadOnlyList<SeriesKey> series, int fromStep)
    {
        (HashSet<SeriesKey> known, string[] locations) =
            ([.. series.SelectMany(key => key.AndWider())], [.. series.Select(key => key.Location).Distinct()]);
        return
        [
            .. _rows.Keys.Where(key => key.Product != "" && !known.Contains(key))
                .SelectMany(key => key.Location != "" ? [key] : locations.Select(location => key with { Location = location }))
                .Distinct().Where(key => IsLaunch(ValuesOf(key))),
        ];

        bool IsLaunch(double[] values) =>
            _columns.Number(values, Term.FirstDate) is { } first ? first >= fromStep : _columns.Text(values, Term.Like) is not null;
    }

    public bool HasRowFor(SeriesKey series) => _rows.ContainsKey(series);

    public SeriesTerms For(SeriesKey series, StepDates dates)
    {
        SeriesTerms terms = _columns.TermsOf(ValuesOf(series), dates);
        string? clash = terms.Supply is { OrderPeriods: not null, DeliveryPeriods: not null } both
            && (both.LeadTime is null || both.OrderPeriodsAmong(dates.Periods, null) is [])
            ? $"For {series}, no order day is one lead time before a delivery day. Give its lead time here, or only one kind of day."
            : terms.Listing is { MinOrderValue: > 0, UnitCost: null }
            ? $"{series} has a least order value, but no unit cost to count towards it. Give it one."
            : terms.Supply?.Short is { Share: double.NaN }
            ? $"{series} has a short_chance, but no short_share. Give the share of an order that a short delivery brings."
            : null;
        if (clash is not null && FaultOf(series) is null)
        {
            _table.Fault(series, _lines[series.AndWider().First(_lines.ContainsKey)], clash);
        }

        return terms with { Fault = FaultOf(series) };
    }

    /// <summary>Refuses a file that has nothing to do with these series, and notes what else does not fit.</summary>
    public void AddNotes(IReadOnlyList<SeriesKey> series, NoteBook notes)
    {
        SeriesKey[] unmatched = [.. _rows.Keys.Except(series.SelectMany(key => key.AndWider()))];
        if (unmatched.Length == _rows.Count && _table.Faults.Count == 0)
        {
            throw new BadInputException(
                _table.Path, $"No row names a series of the sales file, such as {series[0]}. Spell the names alike in both.");
        }

        _table.Notes.Count("unmatched_rows", unmatched.Length, "Rows that match no series",
            $"They were not used. One is {unmatched.FirstOrDefault(series[0])}.");
        _table.AddNotes(notes, "cost_file", $"A cost file's own columns are {MasterColumns.Known}.");
    }

    public void Dispose() => _table.Dispose();

    private Mistake? FaultOf(SeriesKey series) =>
        series.AndWider().Select(_table.Faults.GetValueOrDefault).OfType<Mistake>().FirstOrDefault();

    private double[] ValuesOf(SeriesKey series)
    {
        double[] values = [.. Enumerable.Repeat(double.NaN, _columns.Count)];

        // With a warehouse, a product's own row has its supplier's terms, so a location's row must be able to say otherwise.
        SeriesKey[] keys = series.AndWider();
        keys.AsSpan(1, _warehouse is null ? 0 : 2).Reverse();
        foreach (Dictionary<string, double[]> rows in keys.Where(_rows.ContainsKey).Select(key => _rows[key]))
        {
            // If only one supplier is named for all products, it also supplies those that name none.
            string? supplier = _columns.Text(values, Term.Supplier) ?? (rows.Keys.Except([""]).ToArray() is [var only] ? only : null);
            supplier = _warehouse is null || series.Location == _warehouse ? supplier : null;
            foreach (double[] row in new[] { supplier ?? "", "" }.Select(rows.GetValueOrDefault).OfType<double[]>())
            {
                values = [.. values.Zip(row, (own, wider) => double.IsNaN(own) ? wider : own)];
            }
        }

        return values;
    }

    private double[] Merged(SeriesKey key, IEnumerable<SideLine<double[]>> rows)
    {
        (_, long first, double[] values) = rows.First();
        foreach ((_, long line, double[] row) in rows.Skip(1))
        {
            for (int place = 0; place < values.Length; place++)
            {
                if (Math.Abs(values[place] - row[place]) > 0)
                {
                    _table.Fault(
                        key, line, $"{_columns.HeaderAt(place)} for {key} differs from that of an earlier row, such as line {first}. "
                        + "Give each series one value, or rename the column so that it is not used.");
                }

                values[place] = double.IsNaN(values[place]) ? row[place] : values[place];
            }
        }

        return values;
    }
}
