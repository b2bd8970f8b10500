namespace SimCluster.Sales;

/// <summary>What was read from one row, and whose it is.</summary>
internal readonly record struct SideLine<T>(SeriesKey Key, long Line, T Value);

/// <summary>
/// A table that goes with the sales, such as a product master or a calendar. It is opened first, so that a wrong file is refused at once,
/// and read once the sales have shown how to read its dates and names.
/// </summary>
internal sealed class SideTable : IDisposable
{
    private const int MostRows = 10_000_000, MostNamed = 10;

    /// <summary>With so many bad rows, and more than good ones, it is the export that is wrong.</summary>
    private const int ManyFaults = 1000;

    private readonly TableFile _file;
    private readonly TableSource _source;
    private readonly SalesReadOptions _options;

    /// <param name="path">The file.</param>
    /// <param name="sales">How the sales are read.</param>
    /// <param name="isHeader">Whether a row is the header.</param>
    /// <param name="needs">A sentence that says which columns such a file must have.</param>
    public SideTable(string path, SalesReadOptions sales, Func<SideHeader, bool> isHeader, string needs)
    {
        _options = sales with { Sheet = null, Delimiter = null };
        _file = new TableFile(path, _options);
        try
        {
            (_source, Header) = TableTop.Find(
                _file, null, "Save the right one in a file of its own.",
                row => new SideHeader(row, _options) is var header && isHeader(header) ? header : null,
                row => row.Mistake($"{needs} The header has {CellText.QuoteSome(row.Names)}."));
        }
        catch (BadInputException)
        {
            _file.Dispose();
            throw;
        }
    }

    public SideHeader Header { get; }

    public string Path => _file.Path;

    public string Name => System.IO.Path.GetFileName(Path);

    public NoteBook Notes { get; } = new();

    /// <summary>The first mistake in the rows of each name. There are none unless <see cref="SalesReadOptions.IsForOrders"/>.</summary>
    public Dictionary<SeriesKey, Mistake> Faults { get; private set; } = [];

    /// <summary>The rows for which <paramref name="read"/> gives something.</summary>
    public List<SideLine<T>> Read<T>(Func<SideRow, T?> read, StepDates? dates = null, params int[] dateColumns)
        where T : class
    {
        Dictionary<string, int> days = dates is null ? [] : DaysIn([.. dateColumns.Where(column => column >= 0)], dates);
        return Read(read, days, _options) ?? Read(read, days, _options with { DecimalMark = DecimalMark.Comma })!;
    }

    /// <summary>The names under which a file with a row for each series lists them. It must be able to tell them all apart.</summary>
    public SeriesKey[] KeysOf(IReadOnlyList<SalesSeries> series) =>
        series.GroupBy(Header.KeyOf).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var one, var other, ..]
            ? throw Header.Row.Mistake(
                $"It cannot tell {one.Name} from {other.Name}. Add a column {(Header.Product < 0 ? "product" : "location")}.")
            : [.. series.Select(Header.KeyOf)];

    /// <summary>The same rows, and the faults, under the names that the sales use.</summary>
    public ILookup<SeriesKey, SideLine<T>> MatchTo<T>(IReadOnlyCollection<SeriesKey> series, List<SideLine<T>> lines)
    {
        Dictionary<SeriesKey, SeriesKey> names =
            new NameMatcher(series).Respell([.. lines.Select(line => line.Key), .. Faults.Keys], Path, Notes);
        Faults = Faults.ToDictionary(fault => names[fault.Key], fault => fault.Value);
        return lines.ToLookup(line => names[line.Key]);
    }

    /// <summary>Spoils the orders of the series that a row names, or else stops the work.</summary>
    public void Fault(SeriesKey key, long line, string message)
    {
        Faults.TryAdd(key, _options.IsForOrders ? new Mistake(Path, line, message) : throw new BadInputException(Path, line, message));
    }

    /// <summary>Hands over the notes, with one for each of the first bad rows, and one for the columns that nobody asked for.</summary>
    public void AddNotes(NoteBook notes, string key, string aboutColumns)
    {
        notes.Include(Notes, $"{key}_", Path);
        foreach (Mistake fault in Faults.Values.Take(MostNamed))
        {
            notes.Add("warning_bad_row", 1, $"{Name}, line {fault.Line}: {fault.Message}");
        }

        notes.Count("warning_bad_rows", Faults.Count - MostNamed, $"{Name}: Further bad rows", "The reason of each blank order names one.");
        notes.Count($"warning_{key}_unknown_columns", aboutColumns == "" ? 0 : Header.Unused.Length, $"{Name}: Columns that were not used",
            $"They are {Header.Row.Quote(Header.Unused)}. {aboutColumns}");
    }

    public void Dispose() => _file.Dispose();

    private bool IsOfUnits(RowReader rows) => rows.Line == Header.Row.Line + 1 && !rows.Cells().Any(cell => CellText.HasDigit(cell));

    /// <summary>Null if a later number showed that earlier ones were read with the wrong decimal mark.</summary>
    private List<SideLine<T>>? Read<T>(Func<SideRow, T?> read, Dictionary<string, int> days, SalesReadOptions options)
        where T : class
    {
        using RowReader rows = TableTop.OpenAt(_source, Header.Row);
        var numbers = new NumberReader(rows, Header.Row.Names, options);
        (SideRow row, int product, int location) = (new(rows, Header.Row, numbers, days), Header.Product, Header.Location);
        (List<SideLine<T>> lines, int faults, Faults) = ([], 0, []);
        while (Next(rows) && !numbers.MustReadAgainWithComma)
        {
            var key = new SeriesKey(row.Name(product), row.Name(location));
            try
            {
                rows.RefuseCellsPast(Header.Row.Names.Length);
                if (read(row) is { } value)
                {
                    lines.Add(new(key, rows.Line, value));
                }
            }
            catch (BadInputException) when (Header.HasNames && key == new SeriesKey("", "") && IsOfUnits(rows))
            {
                Notes.Add("units_row", 1, "The row under the header has no name and no figure, so it was taken for the columns' units.");
            }
            catch (BadInputException bad) when (bad.Mistakes[0].Line is { } line && (++faults < ManyFaults || faults < lines.Count))
            {
                Fault(key, line, bad.Mistakes[0].Message);
            }
        }

        if (numbers.MustReadAgainWithComma)
        {
            return null;
        }

        numbers.Finish(Notes);
        return lines;
    }

    /// <summary>A pass of its own, since any later date may settle the order of day and month.</summary>
    private Dictionary<string, int> DaysIn(int[] columns, StepDates sales)
    {
        using RowReader rows = TableTop.OpenAt(_source, Header.Row);
        var layout = new TableLayout(SalesLayout.Long, Header.Row, [], new TimeColumns([.. columns.Take(1)]), []);
        var times = new TimeReader(rows, layout.Time, _options);
        Dictionary<string, int> codes = [];
        while (columns.Length > 0 && Next(rows))
        {
            foreach (string text in columns.Select(column => rows[column].ToString()))
            {
                bool isStrayNumber = sales.HasDates && int.TryParse(text, out int number) && number < 20_000;
                if (!isStrayNumber && !codes.ContainsKey(text) && times.Read(text) is { } moment)
                {
                    codes[text] = moment.Code;
                }
            }
        }

        FileTimes? days = codes.Count == 0 ? null : new FileTimes(times, layout, _options, new NoteBook(), sales.Order);
        return days is null || (sales.CanBeNamed && days.HasDates == sales.HasDates && days.Years is null)
            ? codes.ToDictionary(each => each.Key, each => days!.PositionOf(each.Value))
            : throw Header.Row.Mistake(sales.CanBeNamed
                ? $"The sales file has {(sales.HasDates ? "dates" : "numbered steps")}. Give the same under {Header.Row.Quote(columns)}."
                : $"{Header.Row.Quote(columns)} needs sales with dates. Export them with dates, or remove this.");
    }

    private bool Next(RowReader rows)
    {
        _options.Cancellation.ThrowIfCancellationRequested();
        return rows.Line <= MostRows ? rows.Next() : throw SalesLimits.Exceeded(Path, MostRows, "rows");
    }
}
