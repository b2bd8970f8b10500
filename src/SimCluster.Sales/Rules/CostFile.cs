namespace SimCluster.Sales;

/// <summary>Costs and caps by product, by location or by both. A blank key means all, and the more specific row wins.</summary>
internal sealed class CostFile
{
    private static readonly ColumnRole[] TermRoles = [ColumnRole.Holding, ColumnRole.LostSale, ColumnRole.MaxStock];

    private readonly string _path;
    private readonly Dictionary<SeriesKey, SeriesTerms> _rows;
    private readonly NoteBook _notes = new();

    public CostFile(string path, SalesReadOptions options)
    {
        _path = path;
        options = options with { Sheet = null, Delimiter = null };
        using var file = new TableFile(path, options);
        (TableSource source, Columns columns) = TableTop.Find(
            file, null, "Save the costs in a file of their own.", header => Understand(header, options), header => header.Mistake(
                "A cost file needs a column product or location, and one of holding, lost_sale and max_stock. "
                + $"The header has {CellText.QuoteSome(header.Names)}."));
        _rows = Read(source, columns, options) ?? Read(source, columns, options with { DecimalMark = DecimalMark.Comma })!;
    }

    public SeriesTerms For(SeriesKey series) => RowsFor(series).Aggregate(default(SeriesTerms), (all, key) => all.Or(_rows[key]));

    public void AddNotes(IReadOnlyList<SeriesKey> series, NoteBook notes)
    {
        SeriesKey[] unmatched = [.. _rows.Keys.Except(series.SelectMany(RowsFor))];
        if (unmatched.Length == _rows.Count)
        {
            throw new BadInputException(
                _path, $"No row names a series of the sales file, such as {series[0]}. Spell the names alike in both.");
        }

        _notes.Count("unmatched_rows", unmatched.Length, "Rows that match no series",
            $"They were not used. One is {unmatched.FirstOrDefault(series[0])}.");
        notes.Include(_notes, "cost_file_", _path);
    }

    private static Columns? Understand(HeaderRow header, SalesReadOptions options)
    {
        var named = new NamedColumns(header, options, isSecondFile: true);
        return (named.Has(ColumnRole.Product) || named.Has(ColumnRole.Location)) && TermRoles.Any(named.Has)
            ? new Columns(header, named)
            : null;
    }

    private IEnumerable<SeriesKey> RowsFor(SeriesKey series) =>
        new[] { series, series with { Location = "" }, series with { Product = "" }, new SeriesKey("", "") }.Where(_rows.ContainsKey);

    private Dictionary<SeriesKey, SeriesTerms>? Read(TableSource source, Columns columns, SalesReadOptions options)
    {
        using RowReader rows = TableTop.OpenAt(source, columns.Header);
        var numbers = new NumberReader(rows, columns.Header.Names, options);
        var terms = new TermColumns(rows, columns.Header, role => columns.Named[role], numbers);
        (int product, int location) = (columns.Named[ColumnRole.Product], columns.Named[ColumnRole.Location]);
        Dictionary<SeriesKey, SeriesTerms> found = [];
        while (rows.Next())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            rows.RefuseCellsPast(columns.Header.Names.Length);
            var key = new SeriesKey(CellText.Name(rows[product].ToString()), CellText.Name(rows[location].ToString()));
            if (terms.Read(found.GetValueOrDefault(key), key) is var read && read != default)
            {
                found[key] = found.Count < SalesLimits.Series ? read : throw SalesLimits.Exceeded(_path, SalesLimits.Series, "rows");
            }
        }

        if (numbers.MustReadAgainWithComma)
        {
            return null;
        }

        numbers.Finish(_notes);
        rows.AddNotes(_notes);
        return found;
    }

    private sealed record Columns(HeaderRow Header, NamedColumns Named);
}
