namespace SimCluster.Sales;

/// <summary>Reads a file of holidays, closures, prices and promotions, and matches its names to those of the sales.</summary>
internal static class CalendarFile
{
    private const int MostRows = 5_000_000, MostWarnings = 10;

    public static List<CalendarEntry> Read(string path, ScannedTable sales, SalesReadOptions given)
    {
        // The options that describe the sales file say nothing of this one.
        var options = new SalesReadOptions
        {
            IsBacktest = given.IsBacktest,
            Cancellation = given.Cancellation,
            Encoding = given.Encoding,
            DateOrder = given.DateOrder,
            TimeZone = given.TimeZone,
            Columns = given.Columns.Where(pair => pair.Key is ColumnRole.Product or ColumnRole.Location).ToDictionary(),
        };
        using var file = new TableFile(path, options);
        (TableSource source, Columns columns) = TableTop.Find(
            file, null, "Save the calendar in a file of its own.", header => Columns.Of(header, options), header => header.Mistake(
                "A calendar needs a column named date, and one or more of event, open, price and promotion. "
                + $"The header has {CellText.QuoteSome(header.Names)}."));
        using RowReader rows = TableTop.OpenAt(source, columns.Header);
        var layout = new TableLayout(SalesLayout.Long, columns.Header, [], new TimeColumns([columns.Date]), []);
        var times = new TimeReader(rows, layout.Time, options);
        List<(long Line, CalendarEntry Entry)> read = [.. ReadRows(rows, columns, times, options)];
        if (read.Count == 0)
        {
            return [];
        }

        var days = new FileTimes(times, layout, options, new NoteBook(), sales.Times.Order);
        if (days.HasDates != sales.Times.HasDates || days.Years is not null)
        {
            throw rows.Mistake($"The sales file has {(sales.Times.HasDates ? "dates" : "numbered steps")}. Give the calendar the same.");
        }

        return Matched(path, sales, read.Select(row =>
            (row.Line, row.Entry with { First = days.PositionOf(row.Entry.First), Last = days.PositionOf(row.Entry.Last) })));
    }

    /// <summary>The days are still the codes of moments, since a later row may settle the order of day and month.</summary>
    private static IEnumerable<(long, CalendarEntry)> ReadRows(RowReader rows, Columns columns, TimeReader times, SalesReadOptions options)
    {
        var kinds = new HashSet<string>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        while (rows.Next())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            rows.RefuseCellsPast(columns.Header.Names.Length);
            if (rows.Line > MostRows)
            {
                throw SalesLimits.Exceeded(rows.Path, MostRows, "rows");
            }

            if (rows.Cells().Any(cell => cell != ""))
            {
                int first = Day(columns.Date), last = CellText.IsBlank(rows[columns.Until]) ? first : Day(columns.Until);
                yield return (rows.Line, new CalendarEntry(new SeriesKey(Name(columns.Product), Name(columns.Location)), first, last)
                {
                    Event = Event(),
                    IsOpen = IsOpen(),
                    Price = Price(),
                    Promotion = OfferColumns.KindIn(rows[columns.Promotion], kinds),
                });
            }
        }

        // A column of flags, such as "holiday", is one event that its header names.
        string? Event() => CellText.Flag(rows[columns.Event]) switch
        {
            true => columns.Header.Names[columns.Event],
            null when !CellText.IsBlank(rows[columns.Event]) => Name(columns.Event).Replace('|', '/'),
            _ => null,
        };

        bool? IsOpen() => CellText.IsBlank(rows[columns.Open]) ? null
            : (CellText.Flag(rows[columns.Open]) ?? throw Wrong(columns.Open, "yes or no"))
                != ColumnNames.IsNegativeFlag(columns.Header.Names[columns.Open]);

        int Day(int column) => times.Read(rows[column].ToString())?.Code ?? throw Wrong(column, "a date such as 2024-03-31");

        double Price() => OfferColumns.PriceIn(rows, columns.Price, null) is var price
            && (price > 0 || CellText.IsBlank(rows[columns.Price]) || NumberSpelling.ParseEitherWay(rows[columns.Price]) == 0)
            ? price
            : throw Wrong(columns.Price, "the price of one unit, as a number");

        string Name(int column) => CellText.Name(rows[column].ToString());

        BadInputException Wrong(int column, string wanted) =>
            rows.Mistake($"{CellText.Quote(rows[column])} under {columns.Header.Quote([column])} will not do. Give {wanted}.");
    }

    private static List<CalendarEntry> Matched(string path, ScannedTable sales, IEnumerable<(long Line, CalendarEntry Entry)> rows)
    {
        var names = new NameMatcher(sales.Keys);
        HashSet<SeriesKey> known = [.. sales.Keys.SelectMany(key => key.AndWider())];
        (List<CalendarEntry> matched, long unmatched, string file) = ([], 0, Path.GetFileName(path));
        foreach ((long line, CalendarEntry entry) in rows)
        {
            SeriesKey series = names.Match(entry.Series, path);
            if (entry.Last < entry.First || (entry.IsOpen == false && series.Product != ""))
            {
                throw new BadInputException(path, line, entry.Last < entry.First
                    ? "The row ends before it begins. Give the first day as its date, and the last as its until."
                    : "A location is shut for all of its products. Leave the product blank on this row.");
            }

            if (known.Contains(series))
            {
                matched.Add(entry with { Series = series });
            }
            else if (++unmatched <= MostWarnings)
            {
                sales.Notes.Add("warning_calendar_row", 1, $"{file}, line {line}: the sales file has no {series}, so the row was not used. "
                    + "Spell the names alike in both.");
            }
        }

        sales.Notes.Count(
            "warning_calendar_rows", unmatched - MostWarnings, $"Further rows of {file} that match no series", "They were not used.");
        return matched;
    }

    private sealed record Columns(
        HeaderRow Header, int Date, int Until, int Product, int Location, int Event, int Open, int Price, int Promotion)
    {
        public static Columns? Of(HeaderRow header, SalesReadOptions options)
        {
            var named = new NamedColumns(header, options, isSecondFile: true);
            int start = Find("from start startdate begin validfrom datefrom fromdate firstday von");
            int price = Find("promoprice promotionprice offerprice dealprice newprice aktionspreis");
            var columns = new Columns(
                header, start >= 0 ? start : named.All(ColumnRole.Date).FirstOrDefault(-1),
                Find("until to end enddate validto validuntil dateto todate lastday bis"), named[ColumnRole.Product],
                named[ColumnRole.Location], Find("event eventname holiday holidayname isholiday feiertag occasion name"),
                named[ColumnRole.Open], price >= 0 ? price : named[ColumnRole.Price], named[ColumnRole.Promotion]);
            return columns.Date >= 0 && new[] { columns.Event, columns.Open, columns.Price, columns.Promotion }.Max() >= 0 ? columns : null;

            int Find(string names) => ColumnNames.FirstOf(header, names.Split(' '));
        }
    }
}
