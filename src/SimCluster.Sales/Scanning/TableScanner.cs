namespace SimCluster.Sales;

/// <summary>A file's values as they stand, in any layout, before the rules for untidy records.</summary>
internal sealed record ScannedTable(
    TableLayout Layout, IReadOnlyList<SeriesKey> Keys, RawRows Rows, FileTimes Times, Dictionary<int, SeriesTerms> Terms, NoteBook Notes)
{
    public string Path => Layout.Header.Path;

    public required SkippedRows Skipped { get; init; }

    public required OfferColumns Offers { get; init; }

    /// <summary>For each series, the times at which it had stock for only a share of the step.</summary>
    public required ILookup<int, (int Time, float Share)> StockedShares { get; init; }

    /// <summary>For each series, the rows that have no figure for sales but say whether the shop is open.</summary>
    public required ILookup<int, (int Time, bool IsShut)> Openings { get; init; }
}

/// <summary>The one pass over the rows of a file of sales, or of in-stock flags.</summary>
internal sealed class TableScanner
{
    private readonly RowReader _rows;
    private readonly TableLayout _layout;
    private readonly SalesReadOptions _options;
    private readonly NumberReader _numbers;
    private readonly TimeReader _times;
    private readonly SeriesKeys _keys;
    private readonly SkippedRows _skipped;
    private readonly BlankLabels _labels;
    private readonly SalesSigns _signs;
    private readonly TermColumns _termColumns;
    private readonly RawRows _values;
    private readonly Dictionary<int, SeriesTerms> _terms = [];
    private readonly OfferColumns _offers;
    private readonly List<(int Series, int Time, float Share)> _shares = [];
    private readonly List<(int Series, int Time, bool IsShut)> _openings = [];
    private readonly int _product, _location, _stock, _inStock, _open;
    private readonly bool _holdsFlags, _trueIsOut, _trueIsShut;

    private TableScanner(RowReader rows, TableLayout layout, SalesReadOptions options, bool holdsFlags)
    {
        (_rows, _layout, _options, _holdsFlags) = (rows, layout, options, holdsFlags);
        _numbers = new NumberReader(rows, layout.Header.Names, options);
        _times = new TimeReader(rows, layout.Time, options);
        _termColumns = new TermColumns(rows, layout.Header, role => layout[role], _numbers);
        (_keys, _skipped, _values) = (new SeriesKeys(rows), new SkippedRows(rows, layout), new RawRows());
        (_labels, _signs) = (new BlankLabels(rows, layout, options), new SalesSigns(rows, layout, options));
        (_product, _location) = (layout[ColumnRole.Product], layout[ColumnRole.Location]);
        (_stock, _inStock, _open) = (layout[ColumnRole.Stock], layout[ColumnRole.InStock], layout[ColumnRole.Open]);
        _trueIsOut = IsNegative(holdsFlags && layout.Kind == SalesLayout.Long ? layout.Values[0] : _inStock);
        (_trueIsShut, _offers) = (IsNegative(_open), new OfferColumns(rows, layout, options));
        foreach (int column in layout.Roles.Values.Concat(layout.Time.Columns).Concat(layout.Values))
        {
            rows.RefuseUnsavedFormulas(column, layout.Header.Names);
        }

        bool IsNegative(int column) => column >= 0 && ColumnNames.IsNegativeFlag(layout.Header.Names[column]);
    }

    public static ScannedTable Sales(string path, SalesReadOptions options, Action<double> progress) =>
        Scan(path, options, holdsFlags: false, likelyOrder: null, progress);

    public static ScannedTable Flags(string path, SalesReadOptions options, DateOrder? likelyOrder, Action<double> progress) =>
        Scan(path, options with { Sheet = null, Delimiter = null }, holdsFlags: true, likelyOrder, progress);

    private static ScannedTable Scan(
        string path, SalesReadOptions options, bool holdsFlags, DateOrder? likelyOrder, Action<double> progress)
    {
        using var file = new TableFile(path, options);
        var finder = new LayoutFinder(options, holdsFlags);
        string sheetCure = holdsFlags ? "Save the flags in a file of their own." : $"Choose one with {options.Spell("sheet")}.";
        (TableSource source, TableLayout layout) = TableTop.Find(file, options.Sheet, sheetCure, finder.Understand, finder.Explain);
        return ScanWith(options);

        ScannedTable ScanWith(SalesReadOptions chosen)
        {
            using RowReader rows = TableTop.OpenAt(source, layout.Header);
            var scanner = new TableScanner(rows, layout, chosen, holdsFlags);
            if (!scanner.ReadRows(progress))
            {
                return ScanWith(chosen with { DecimalMark = DecimalMark.Comma });
            }

            if (scanner._times.Clock.ZoneOfMidnights() is not { } zone)
            {
                return scanner.Finish(source.Sheet, likelyOrder);
            }

            ScannedTable local = ScanWith(chosen with { TimeZone = zone });
            local.Notes.Add("utc_midnights", 1, "The times are local midnights in UTC, so each was read as the day that it begins.");
            return local;
        }
    }

    /// <summary>False if the decimal mark turned out to be a comma after numbers that depend on it.</summary>
    private bool ReadRows(Action<double> progress)
    {
        int[] ofHeaders = _layout.Kind switch
        {
            SalesLayout.RowPerSeries => [.. _layout.Values.Select(column => _times.Read(_layout.Header.Names[column])!.Value.Code)],
            SalesLayout.ColumnPerSeries => [.. _layout.Values.Select(column =>
                _product < 0 ? _keys.Product(_layout.Header.Names[column]) : _keys.Location(_layout.Header.Names[column]))],
            _ => [],
        };
        for (long work = 0; _rows.Next() && !_numbers.MustReadAgainWithComma;)
        {
            ReadRow(ofHeaders);
            if ((work += _layout.Values.Length) >= 1 << 14)
            {
                work = 0;
                _options.Cancellation.ThrowIfCancellationRequested();
                SalesLimits.RefuseIfHeadingPast(
                    _options.IsBacktest ? SalesLimits.CellsOfReplay : SalesLimits.Rows, _rows.Path, _values.Count, _rows.ShareRead);
                progress(_rows.ShareRead);
            }
        }

        return !_numbers.MustReadAgainWithComma;
    }

    /// <summary>In a wide file the headers give each value its time, or its product or location.</summary>
    private void ReadRow(int[] ofHeaders)
    {
        // A figure in a merged cell was sold once, and not once for each of the cell's rows.
        for (int i = 0; _rows.StandIns.Count > 0 && !_layout.CountsRows && i < _layout.Values.Length; i++)
        {
            _rows.StandIns.Remove(_layout.Values[i]);
        }

        _labels.Fill();
        bool isRowPerSeries = _layout.Kind == SalesLayout.RowPerSeries;
        Moment? time = isRowPerSeries ? null : _times.Read();
        if (time is null && (isRowPerSeries ? _skipped.SkipAmongSeries() : _skipped.SkipWithoutTime()))
        {
            return;
        }

        _rows.RefuseCellsPast(_layout.Header.Names.Length);
        int code = isRowPerSeries ? 0 : time?.Code ?? throw NoTime();
        if (_signs.IsOtherMovement())
        {
            return;
        }

        bool? isShut = _open >= 0 && Flag(_open) is { } flag ? flag == (_trueIsShut ? 1 : 0) : null;
        if (_layout.Kind == SalesLayout.ColumnPerSeries)
        {
            int key = _product < 0 ? _keys.Location(_rows[_location]) : _keys.Product(_rows[_product]);
            _skipped.NoteDataRow(key, code);
            for (int i = 0; i < ofHeaders.Length; i++)
            {
                Add(_product < 0 ? _keys.Series(ofHeaders[i], key) : _keys.Series(key, ofHeaders[i]), code, _layout.Values[i], isShut);
            }

            return;
        }

        int series = _keys.Series(_keys.Product(_rows[_product]), _keys.Location(_rows[_location]));
        _skipped.NoteDataRow(series, code);
        for (int i = 0; i < _layout.Values.Length; i++)
        {
            Add(series, isRowPerSeries ? ofHeaders[i] : code, _layout.Values[i], isShut);
        }

        if (_termColumns.Any)
        {
            _terms[series] = _termColumns.Read(_terms.GetValueOrDefault(series), _keys[series]);
        }
    }

    private void Add(int series, int time, int column, bool? isShut)
    {
        double sales = _holdsFlags ? double.NaN
            : isShut == true ? (CellText.HasDigit(_rows[column]) ? RawRow.Shut : double.NaN)
            : _signs.Signed(_layout.CountsRows ? 1 : _numbers.Read(column));
        if (isShut is not null && double.IsNaN(sales))
        {
            _openings.Add((series, time, isShut.Value));
        }

        double stock = _stock < 0 ? double.NaN : _numbers.Read(_stock);
        if ((_holdsFlags ? Flag(column) : _inStock >= 0 ? Flag(_inStock) : null) is { } flag)
        {
            double stocked = _trueIsOut ? 1 - flag : flag;
            stock = stocked < 1 ? RawRow.OutOfStock : double.IsNaN(stock) ? RawRow.InStock : stock;
            if (stocked is > 0 and < 1)
            {
                _shares.Add((series, time, (float)stocked));
            }
        }

        _values.Add(series, new RawRow(time, sales, stock));
        _offers.Read(series, time, sales);
    }

    /// <summary>1 for true and 0 for false, or the share of the day for which it was true.</summary>
    private double? Flag(int column) =>
        CellText.Flag(_rows[column]) is { } flag ? (flag ? 1 : 0) : CellText.IsBlank(_rows[column]) ? null : Share(column);

    private double Share(int column)
    {
        ReadOnlySpan<char> cell = _rows[column];
        double? share = NumberSpelling.ParseEitherWay(cell.TrimEnd("% ")) / (cell.EndsWith('%') ? 100 : 1);
        return share is >= 0 and <= 1 && column != _open ? share.Value : throw _rows.Mistake(
            $"{CellText.Quote(cell)} under {_layout.Header.Quote([column])} is not a flag. Use true and false, yes and no, or 1 and 0."
            + (column == _inStock ? $" If the column counts units, name it with {_options.Spell("stock_column")}." : ""));
    }

    private BadInputException NoTime() => _rows.Mistake(
        $"{CellText.Quote(_times.Text())} under {_layout.Header.Quote(_layout.Time.Columns)} is not " + (_layout.Time.IsEpisodic
            ? "an episode and a period. Use whole numbers from 1."
            : $"a date or a step's number. Write it as 2024-03-31, or name another column with {_options.Spell("date_column")}.")
        + (_times.Text().Trim(' ', '-', ',') == "" ? $" If it is the date above, give {_options.Spell("blank_names", "fill-down")}." : ""));

    private ScannedTable Finish(string? sheet, DateOrder? likelyOrder)
    {
        if (_values.Count == 0)
        {
            throw _layout.Header.Mistake("There are no rows of data under this header. Export the file again.");
        }

        var notes = new NoteBook();
        int[] unused = _layout.Unused;
        notes.Add("layout", _values.Count,
            _layout.Describe(_holdsFlags ? "flags" : "sales") + (sheet is null ? "" : $" The sheet is '{sheet}'."));
        notes.Count("unused_columns", unused.Length, "Columns that were not used", $"They are {_layout.Header.Quote(unused)}.");
        _numbers.Finish(notes);
        _skipped.AddNotes(notes);
        _keys.AddNotes(notes);
        _labels.AddNotes(notes, _options);
        _signs.Finish(notes);
        _times.Clock.AddNotes(notes);
        _offers.AddNotes(notes);
        notes.Count("day_shares", _shares.Count, "Records with stock for only a share of the day",
            _holdsFlags ? "They count as sold out." : "A forecast counts each for that share, and other methods as sold out.");
        DoubtfulColumns.Warn(_layout, _options, notes);
        var times = new FileTimes(_times, _layout, _options, notes, likelyOrder);
        return new ScannedTable(_layout, _keys.All(), _values, times, _terms, notes)
        {
            Skipped = _skipped,
            Offers = _offers,
            StockedShares = _shares.ToLookup(row => row.Series, row => (row.Time, row.Share)),
            Openings = _openings.ToLookup(row => row.Series, row => (row.Time, row.IsShut)),
        };
    }
}
