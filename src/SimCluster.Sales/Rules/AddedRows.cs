namespace SimCluster.Sales;

/// <summary>
/// Checks a file in which several rows share a series and step. Adding them up is right for a till's log, but wrong if something that
/// was not read tells them apart. Where that is likely the file is refused, and where it is possible the user is warned.
/// </summary>
internal sealed class AddedRows(ScannedTable sales, SalesReadOptions options)
{
    private readonly TableLayout _layout = sales.Layout;
    private readonly HeaderRow _header = sales.Layout.Header;
    private readonly string _toAddUp = $"To add the rows up, give {options.Spell("repeated_rows", "sum")}.";

    /// <summary><paramref name="firstSeries"/> holds the rows of the first few series, in the order of the file's columns.</summary>
    public void Check(long repeats, RawRow[][] firstSeries)
    {
        if (repeats == 0 || options.RepeatedRows is not null)
        {
            return;
        }

        if (options.Step is null && (UnderHeadings() ?? InOtherYears() ?? UnderOneHeader() ?? ByKeyColumn(firstSeries)) is { } mistake)
        {
            throw mistake;
        }

        string? doubt = sales.Skipped.Heading is { } heading ? $"A heading such as {CellText.Quote(heading.Text)} may tell them apart."
            : LacksYear() ? "If they are from different years, add a column named year."
            : _layout.Unused.Length > 0 ? $"These columns were not used: {_header.Quote(_layout.Unused)}. {NameTheKey()}"
            : _layout.Kind == SalesLayout.Long || options.Step is not null ? null
            : $"Check that they are not subtotals, and that the file is not a long one that needs {options.Spell("sales_column")}.";
        if (doubt is not null)
        {
            sales.Notes.Add("warning_rows_added", repeats, $"Rows that share a series and date were added up. {doubt} "
                + $"If adding is right, give {options.Spell("repeated_rows", "sum")}.");
        }
    }

    /// <summary>A column of codes holds the same few values on every date, and none of them twice.</summary>
    private static bool HoldsCodes(RawRow[] rows) => rows.DistinctBy(row => (row.Time, row.Sales)).Count() == rows.Length
        && rows.CountBy(row => row.Time).Select(date => date.Value).ToArray() is { Length: > 2 } perDate
        && perDate.Max() > 1 && 2 * rows.DistinctBy(row => row.Sales).Count() <= 3 * perDate.Max();

    private bool LacksYear() => sales.Times is { HasDates: false, Years: null, Last: <= 53 } && _layout.Unused.Length == 0
        && _layout.Time.Columns is [int only] && TimeColumns.NamesPartOfYear(_header.Names[only]);

    private BadInputException? UnderHeadings() =>
        sales.Skipped.Heading is { } heading && (sales.Skipped.GroupsOverlap || _layout.Keys.Length == 0)
            ? new(sales.Path, heading.Line, $"{CellText.Quote(heading.Text)} seems to be a heading above its own rows, since the "
                + $"same dates come again. Put each heading in a column named product or location, beside its rows. {_toAddUp}")
            : null;

    private BadInputException? InOtherYears()
    {
        int[] unread = [.. _layout.Unused.Where(column => TimeColumns.NamesYear(_header.Names[column])
            || _header.Names[column].EndsWith("year", StringComparison.OrdinalIgnoreCase)
            || (sales.Times.Years is not null && TimeColumns.NamesPartOfYear(_header.Names[column])
                && _header.Sample(column).Distinct().Count() > 1))];
        return sales.Times.HasDates || unread.Length == 0 ? null : _header.Mistake(
            $"The same steps come again, and {_header.Quote(unread)} could not be combined with them, so different years or periods "
            + $"would be added together. Name a column of dates, or of the year's weeks or periods, with {options.Spell("date_column")}. "
            + _toAddUp);
    }

    private BadInputException? UnderOneHeader()
    {
        IEnumerable<int>? alike = _layout.Kind != SalesLayout.RowPerSeries ? null : _layout.Values
            .GroupBy(column => DateSpelling.Parse(_header.Names[column]))
            .FirstOrDefault(same => same.Count() > 1 && !same.Any(column => _header.Names[column].Contains(':')));
        return alike is null ? null : _header.Mistake($"The headers {_header.Quote(alike)} name the same date or step. If one is a "
            + $"subtotal, remove it. If they are in different years, put the year in each, as in 2024-W01. {_toAddUp}");
    }

    private BadInputException? ByKeyColumn(RawRow[][] firstSeries)
    {
        bool mayBeLong = _layout.Kind == SalesLayout.ColumnPerSeries && options.Layout is null && _layout.Values.Length > 1;
        IEnumerable<int> codes = _layout.Values.Take(firstSeries.Length).Where((_, index) => mayBeLong && HoldsCodes(firstSeries[index]));
        int[] suspects = [.. _layout.Unused, .. codes];
        return suspects.Length > 0 && (_layout.Kind == SalesLayout.RowPerSeries || _layout[ColumnRole.Product] < 0)
            ? _header.Mistake($"Several rows share a series and date, and these columns were not recognised: {_header.Quote(suspects)}. "
                + $"{NameTheKey()} {_toAddUp}")
            : null;
    }

    private string NameTheKey() =>
        $"If one tells the series apart, name it with {options.Spell("product_column")} or {options.Spell("location_column")}"
        + (_layout.Kind == SalesLayout.ColumnPerSeries ? $", and the sales with {options.Spell("sales_column")}." : ".");
}
