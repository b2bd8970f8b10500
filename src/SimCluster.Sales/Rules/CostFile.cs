namespace SimCluster.Sales;

/// <summary>Costs and other terms by product, location or both. A blank key means all, and the more specific row wins.</summary>
internal sealed class CostFile
{
    private const string Known = "holding, lost_sale, max_stock, order, waste, lead_time, pack_size, shelf_life and supply_capacity";

    private readonly string _path;
    private readonly NoteBook _notes = new();
    private readonly Columns _columns;
    private Dictionary<SeriesKey, SeriesTerms> _rows;

    public CostFile(string path, SalesReadOptions options)
    {
        _path = path;
        options = options with { Sheet = null, Delimiter = null };
        using var file = new TableFile(path, options);
        (TableSource source, Columns columns) = TableTop.Find(
            file, null, "Save the costs in a file of their own.", header => Understand(header, options), header => header.Mistake(
                $"A cost file needs a column product or location, and one of {Known}. "
                + $"The header has {CellText.QuoteSome(header.Names)}."));
        _columns = columns;
        _rows = Read(source, columns, options) ?? Read(source, columns, options with { DecimalMark = DecimalMark.Comma })!;
    }

    public SeriesTerms For(SeriesKey series) => RowsFor(series).Aggregate(default(SeriesTerms), (all, key) => all.Or(_rows[key]));

    /// <summary>Takes on the sales file's spelling of the names, and notes what does not fit. It comes before any call of For.</summary>
    public void MatchTo(IReadOnlyList<SeriesKey> series, NoteBook notes)
    {
        _rows = new NameMatcher(series).Respell(_rows, _path, _notes);
        SeriesKey[] unmatched = [.. _rows.Keys.Except(series.SelectMany(RowsFor))];
        if (unmatched.Length == _rows.Count)
        {
            throw new BadInputException(
                _path, $"No row names a series of the sales file, such as {series[0]}. Spell the names alike in both.");
        }

        _notes.Count("unmatched_rows", unmatched.Length, "Rows that match no series",
            $"They were not used. One is {unmatched.FirstOrDefault(series[0])}.");
        notes.Include(_notes, "cost_file_", _path);
        int[] unknown = _columns.Unknown;
        notes.Count("warning_cost_file_unknown_columns", unknown.Length, $"{Path.GetFileName(_path)}: Columns that were not used",
            $"They are {_columns.Header.Quote(unknown)}. A cost file's own columns are {Known}.");
    }

    private static Columns? Understand(HeaderRow header, SalesReadOptions options)
    {
        var named = new NamedColumns(header, options, isSecondFile: true);
        return (named.Has(ColumnRole.Product) || named.Has(ColumnRole.Location)) && new SupplyColumns(header) is var supply
            && (TermColumns.Roles.Any(named.Has) || supply.Columns.Length > 0)
                ? new Columns(header, named, supply)
                : null;
    }

    private IEnumerable<SeriesKey> RowsFor(SeriesKey series) => series.AndWider().Where(_rows.ContainsKey);

    private Dictionary<SeriesKey, SeriesTerms>? Read(TableSource source, Columns columns, SalesReadOptions options)
    {
        using RowReader rows = TableTop.OpenAt(source, columns.Header);
        var numbers = new NumberReader(rows, columns.Header.Names, options);
        var terms = new TermColumns(rows, columns.Header, role => columns.Named[role], numbers);
        (int product, int location) = (columns.Named[ColumnRole.Product], columns.Named[ColumnRole.Location]);
        Dictionary<SeriesKey, SeriesTerms> found = [];
        bool readsSupply = options.IsBacktest || options.NeedsSupplyTerms;
        while (rows.Next())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            rows.RefuseCellsPast(columns.Header.Names.Length);
            var key = new SeriesKey(CellText.Name(rows[product].ToString()), CellText.Name(rows[location].ToString()));
            SeriesTerms read = terms.Read(found.GetValueOrDefault(key), key);
            read = readsSupply ? read with { Supply = columns.Supply.Read(terms, read.Supply, key) } : read;
            if (read != default)
            {
                found[key] = found.Count < SalesLimits.Series ? read : throw SalesLimits.Exceeded(_path, SalesLimits.Series, "rows");
            }
        }

        if (numbers.MustReadAgainWithComma)
        {
            return null;
        }

        numbers.Finish(_notes);
        return found;
    }

    private sealed record Columns(HeaderRow Header, NamedColumns Named, SupplyColumns Supply)
    {
        public int[] Unknown =>
        [
            .. Enumerable.Range(0, Header.Names.Length).Where(column => Header.Names[column] != "").Except(Supply.Columns)
                .Except(TermColumns.Roles.Append(ColumnRole.Product).Append(ColumnRole.Location).Select(role => Named[role])),
        ];
    }
}
