namespace SimCluster.Sales;

/// <summary>Decides whether a row is the header of a file of sales, or of in-stock flags, and in which layout.</summary>
internal sealed class LayoutFinder(SalesReadOptions options, bool holdsFlags)
{
    private static readonly ColumnRole[] Keys = [ColumnRole.Product, ColumnRole.Location];
    private static readonly ColumnRole[] Terms = TermColumns.Roles, OfDate = [ColumnRole.Open, ColumnRole.Promotion];

    public TableLayout? Understand(HeaderRow header)
    {
        var named = new NamedColumns(header, options, holdsFlags);
        bool hasFamiliarName = Enum.GetValues<ColumnRole>().Any(role => role != ColumnRole.Price && named.Has(role));
        if (named.Missing is not null || !(hasFamiliarName ? header.IsWide || named.Has(ColumnRole.Sales) : header.IsFirstWideRow)
            || IsDetailAboveHeader(header) || IsDataWithFamiliarWord(header))
        {
            return null;
        }

        TimeColumns? time = TimeColumns.Find(header, named, options);
        return (holdsFlags ? null : options.Layout) switch
        {
            SalesLayout.Long => Long(header, named, time) ?? RowPerItem(header, named, time),
            SalesLayout.RowPerSeries => RowPerSeries(header, named, mayBeNumbered: true),
            SalesLayout.ColumnPerSeries => ColumnPerSeries(header, named, time),
            _ => Long(header, named, time)
                ?? RowPerSeries(header, named, mayBeNumbered: time is null)
                ?? (named.Has(ColumnRole.Product) || named.Has(ColumnRole.Stock) ? null : ColumnPerSeries(header, named, time))
                ?? RowPerItem(header, named, time),
        };
    }

    /// <summary>Says what the likeliest header lacks.</summary>
    public BadInputException Explain(HeaderRow header)
    {
        var named = new NamedColumns(header, options, holdsFlags);
        string columns = $"The header has {CellText.QuoteSome(header.Names)}.";
        ColumnRole values = holdsFlags ? ColumnRole.InStock : ColumnRole.Sales;
        return header.Mistake(named.Missing is { } role
            ? $"There is no column {CellText.Quote(options.Columns[role])} for {options.Spell(SalesOptions.KeyOf(role))}. {columns}"
            : header.Names.Length == 1
            ? $"The table has one column, {CellText.Quote(header.Names[0])}. It needs a header and at least a date and sales on each row, "
                + "separated by commas, semicolons, tabs or bars."
            : IsData(header)
            ? "The table has no header. Add a first row that names the columns, such as product,location,date,sales."
            : TimeColumns.Find(header, named, options) is null
            ? $"No column holds dates, and the headers are not dates. {columns} Name the column with {options.Spell("date_column")}. "
                + "If the header takes two rows, as in a pivot table, join them into one."
            : $"No column holds the {(holdsFlags ? "in-stock flags" : "sales")}. {columns} "
                + $"Name it with {options.Spell(SalesOptions.KeyOf(values))}"
                + (holdsFlags ? "." : $", or give {options.Spell("layout", "column-per-series")} if each column is a series. "
                    + $"If each row is one item sold, give {options.Spell("sales_column", "none")}."));
    }

    /// <summary>A line such as "Date,2024-03-31" in the details that some systems put above the table.</summary>
    private static bool IsDetailAboveHeader(HeaderRow row) => row.Names.Count(name => name != "") <= 2
        && row.Below.Take(8).Any(below => !below.SequenceEqual(row.Names)
            && below.Any(cell => cell.Length > 2 && ColumnNames.RoleOf(cell)?.Role == ColumnRole.Date)
            && below.Count(cell => cell != "") >= 2);

    /// <summary>A row of data may say "Sale" or "Store". Unlike a header, it shares that word with a row of figures beside it.</summary>
    private static bool IsDataWithFamiliarWord(HeaderRow row) => !row.IsFirstWideRow && row.Below.Take(1).Append(row.RowAbove).Any(beside =>
        beside.Any(cell => CellText.HasDigit(cell))
        && row.Names.Zip(beside).Any(pair => pair.First == pair.Second && ColumnNames.RoleOf(pair.First) is not null));

    private static bool IsData(HeaderRow row) => Enumerable.Range(0, Math.Min(row.Names.Length, 50)).Any(column =>
        DateSpelling.IsDate(row.Names[column]) && TimeColumns.Mostly(row, column, TimeColumns.IsSpeltDate));

    private static Dictionary<ColumnRole, int> Roles(NamedColumns named, IEnumerable<ColumnRole> roles) =>
        roles.Where(named.Has).ToDictionary(role => role, role => named[role]);

    private TableLayout? Long(HeaderRow header, NamedColumns named, TimeColumns? time)
    {
        ColumnRole values = holdsFlags ? ColumnRole.InStock : ColumnRole.Sales;
        ColumnRole[] others = holdsFlags ? Keys : [.. Keys, ColumnRole.Stock, ColumnRole.InStock, ColumnRole.Price, .. OfDate, .. Terms];
        if (time is null || !named.Has(values))
        {
            return null;
        }

        // A product named Y beside X and Z is not a column of sales.
        bool isOneOfSeveralSeries = ColumnNames.Fold(header.Names[named[values]]) == "y" && !named.Has(ColumnRole.Product)
            && !options.Columns.ContainsKey(values) && header.Names.Length > 2;
        return isOneOfSeveralSeries ? null : new TableLayout(SalesLayout.Long, header, [named[values]], time, Roles(named, others));
    }

    private TableLayout? RowPerItem(HeaderRow header, NamedColumns named, TimeColumns? time) =>
        time is not null && !holdsFlags && options.Columns.GetValueOrDefault(ColumnRole.Sales) == NamedColumns.NoColumn
            ? new TableLayout(SalesLayout.Long, header, [time.Columns[0]], time,
                Roles(named, [.. Keys, .. Terms, ColumnRole.Promotion, ColumnRole.Price]))
            {
                CountsRows = true,
            }
            : null;

    private TableLayout? RowPerSeries(HeaderRow header, NamedColumns named, bool mayBeNumbered)
    {
        (int Column, Moment? Time)[] times = [.. header.Names.Select((name, column) => (column, DateSpelling.Parse(name)))];
        int[] values = [.. times.Where(each => each.Time is { Kind: not MomentKind.Number }).Select(each => each.Column)];
        if (!mayBeNumbered && values.All(column => NumberSpelling.IsNumber(header.Names[column])))
        {
            return null;
        }

        if (values.Length == 0)
        {
            // Of key1, key2, d_1, d_2 and d_3, the steps are the largest family.
            values = times.Where(each => each.Time is not null).Select(each => each.Column)
                .GroupBy(column => string.Concat(header.Names[column].Where(char.IsLetter)).ToLowerInvariant())
                .MaxBy(family => family.Count())?.ToArray() ?? [];
        }

        if (values.Length == 0 || IsData(header))
        {
            return null;
        }

        values = values.All(IsTotal) ? values : [.. values.Where(column => !IsTotal(column))];
        Dictionary<ColumnRole, int> roles = Roles(named, holdsFlags ? Keys : [.. Keys, .. Terms]);
        var layout = new TableLayout(SalesLayout.RowPerSeries, header, values, new TimeColumns([]), roles);
        int odd = layout.Unused.FirstOrDefault(
            column => column >= values[0] - 1 && char.IsAsciiDigit(header.Names[column][0]) && !IsTotal(column), -1);
        if (odd >= 0)
        {
            throw header.Mistake($"The header {header.Quote([odd])} is not a date like those beside it. Correct it, or remove its column.");
        }

        int firstKey = Enumerable.Range(0, values[0]).Except(roles.Values).OrderBy(column => header.Names[column] == "").FirstOrDefault(-1);
        if (firstKey >= 0 && !roles.ContainsKey(ColumnRole.Product) && !options.Columns.ContainsKey(ColumnRole.Product))
        {
            roles[ColumnRole.Product] = firstKey;
        }

        return layout;

        bool IsTotal(int column) => CellText.MayBeTotal(header.Names[column]);
    }

    private TableLayout? ColumnPerSeries(HeaderRow header, NamedColumns named, TimeColumns? time)
    {
        if (time is null || (named.Has(ColumnRole.Product) && named.Has(ColumnRole.Location)))
        {
            return null;
        }

        Dictionary<ColumnRole, int> roles = Roles(named, holdsFlags ? Keys : [.. Keys, .. OfDate]);
        int[] calendar = [.. named.All(ColumnRole.Date).Where(column => header.Names[column].Length > 1)];
        int[] values =
            [.. Enumerable.Range(0, header.Names.Length).Except([.. time.Columns, .. roles.Values, .. calendar]).Where(IsSeries)];
        if (values.GroupBy(column => header.Names[column]).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw header.Mistake($"Several columns are headed {CellText.Quote(twice.Key)}. Give each series its own name.");
        }

        return values.Length == 0 ? null : new TableLayout(SalesLayout.ColumnPerSeries, header, values, time, roles);

        bool IsSeries(int column) => !ColumnNames.IsNeverASeries(header.Names[column])
            && (!header.Sample(column).Any() || header.Sample(column).Any(IsValue));

        bool IsValue(string cell) => holdsFlags ? CellText.Flag(cell) is not null : NumberSpelling.IsNumber(cell);
    }
}
