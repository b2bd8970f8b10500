namespace SimCluster.Sales;

/// <summary>
/// Recognises and counts the rows under a header that are not data: empty ones, totals, units, footers and the header again.
/// </summary>
internal sealed class SkippedRows(RowReader rows, TableLayout layout)
{
    private readonly int[] _keys = layout.Keys;
    private readonly Dictionary<Kind, (long Count, long FirstLine)> _counts = [];
    private readonly HashSet<(int Series, int Time)> _groupStarts = [];
    private Sighting? _lastText;
    private bool _isGroupStart = true;

    private enum Kind { Empty, Header, Total, Text }

    /// <summary>The first line of text that has rows of data both above and below it.</summary>
    public Sighting? Heading { get; private set; }

    /// <summary>Whether two groups of rows start with the same series and date, so that only their headings tell them apart.</summary>
    public bool GroupsOverlap { get; private set; }

    public void NoteDataRow(int series, int time)
    {
        if (_isGroupStart)
        {
            Heading ??= _groupStarts.Count > 0 ? _lastText : null;
            GroupsOverlap |= !_groupStarts.Add((series, time));
            _isGroupStart = false;
        }
    }

    /// <summary>For a row whose time cannot be read. One that is not skipped is a mistake.</summary>
    public bool SkipWithoutTime() => Skip(
        AllEmpty(Enumerable.Range(0, rows.CellCount)) ? Kind.Empty
        : RepeatsHeader() ? Kind.Header
        : !layout.Values.Any(HoldsValue) && !layout.Time.Columns.Any(column => CellText.HasDigit(rows[column]) && Filled() > 1) ? Kind.Text
        : _keys.Concat(layout.Time.Columns).Append(0).Any(NamesTotal) || AllEmpty(_keys.Concat(layout.Time.Columns)) ? Kind.Total
        : null);

    /// <summary>For a file with a row per series. A product named Total is data if its row has a location too.</summary>
    public bool SkipAmongSeries()
    {
        if (RepeatsHeader())
        {
            return Skip(Kind.Header);
        }

        if (!layout.Values.Any(HoldsValue))
        {
            bool hasWords = layout.Values.Any(column => !CellText.IsBlank(rows[column]));
            return Skip(Filled() == 0 ? Kind.Empty : Filled() == 1 || hasWords ? Kind.Text : null);
        }

        int[] named = [.. _keys.Append(0).Distinct().Except(layout.Values).Where(column => !rows[column].IsEmpty)];
        return Skip(_keys.Length > 0 && named.All(column => CellText.IsTotal(rows[column])) ? Kind.Total : null);
    }

    public void AddNotes(NoteBook notes)
    {
        notes.Count("title_rows", layout.Header.RowsAbove, "Rows above the header",
            $"They were skipped: the header is on line {layout.Header.Line}.");
        notes.Count("short_header", layout.Header.WasShort ? 1 : 0, "Columns that have no header",
            "The header is one cell shorter than the rows, so it was taken to start at the second column.");
        foreach ((Kind kind, (long count, long line)) in _counts.OrderBy(each => each.Key))
        {
            string what = kind switch
            {
                Kind.Empty => "Empty rows",
                Kind.Header => "Repeats of the header",
                Kind.Total => "Rows of totals, or of figures with no name or date",
                _ => "Headings, or other rows of text with no sales",
            };
            notes.Count($"{SalesOptions.NameOf(kind)}_rows", count, what, $"They were skipped, from line {line}.");
        }
    }

    private bool Skip(Kind? kind)
    {
        if (kind is { } skipped)
        {
            (long count, long line) = _counts.GetValueOrDefault(skipped, (0, rows.Line));
            _counts[skipped] = (count + 1, line);
        }

        if (kind == Kind.Text && Filled() <= 2)
        {
            (_lastText, _isGroupStart) = (new Sighting(rows.Line, string.Join(' ', rows.Cells()).Trim()), true);
        }

        return kind is not null;
    }

    private bool AllEmpty(IEnumerable<int> columns) => columns.All(column => rows[column].IsEmpty);

    private int Filled() => Enumerable.Range(0, rows.CellCount).Count(column => !rows[column].IsEmpty);

    private bool HoldsValue(int column) => CellText.HasDigit(rows[column]) || CellText.Flag(rows[column]) is not null;

    private bool NamesTotal(int column) => CellText.MayBeTotal(rows[column]);

    private bool RepeatsHeader() => _keys.Concat(layout.Time.Columns).Concat(layout.Values)
        .All(column => rows[column].TrimStart('\uFEFF').Equals(layout.Header.Names[column], StringComparison.OrdinalIgnoreCase));
}
