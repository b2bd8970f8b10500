namespace SimCluster.Sales;

/// <summary>Reads a file of holidays, closures, prices and promotions, and matches its names to those of the sales.</summary>
internal static class CalendarFile
{
    private const int MostWarnings = 10;

    /// <summary>A bad row for some series becomes an entry with a fault, if the options allow that.</summary>
    public static List<CalendarEntry> Read(string path, SeriesKey[] series, StepDates dates, SalesReadOptions options, NoteBook notes)
    {
        using var table = new SideTable(
            path, options, header => Columns.Of(header).AreEnough,
            "A calendar needs a column named date, and one or more of event, open, price and promotion.");
        var columns = Columns.Of(table.Header);
        var kinds = new HashSet<string>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        List<SideLine<CalendarEntry>> lines = table.Read(row => EntryOf(row, columns, kinds), dates, columns.Date, columns.Until);
        table.AddNotes(notes, "calendar", aboutColumns: "");
        lines.AddRange(table.Faults.Select(fault =>
            new SideLine<CalendarEntry>(fault.Key, fault.Value.Line!.Value, new(fault.Key, 0, 0) { Fault = fault.Value })));

        var names = new NameMatcher(series);
        HashSet<SeriesKey> known = [.. series.SelectMany(key => key.AndWider())];
        (List<CalendarEntry> matched, long unmatched) = ([], 0);
        foreach ((SeriesKey typed, long line, CalendarEntry entry) in lines)
        {
            if (names.Match(typed, path) is var key && known.Contains(key))
            {
                matched.Add(entry with { Series = key });
            }
            else if (++unmatched <= MostWarnings)
            {
                notes.Add("warning_calendar_row", 1, $"{table.Name}, line {line}: the sales file has no {key}, so the row was not used. "
                    + "Spell the names alike in both.");
            }
        }

        notes.Count(
            "warning_calendar_rows", unmatched - MostWarnings, $"Further rows of {table.Name} that match no series", "They were not used.");
        return matched;
    }

    private static CalendarEntry? EntryOf(SideRow row, Columns columns, HashSet<string>.AlternateLookup<ReadOnlySpan<char>> kinds)
    {
        (RowReader cells, string[] header) = (row.Cells, columns.Header.Row.Names);
        if (cells.Cells().All(cell => cell == ""))
        {
            return null;
        }

        int first = row.Day(columns.Date) ?? throw row.Wrong(columns.Date, "a date such as 2024-03-31");
        double price = OfferColumns.PriceIn(cells, columns.Price, null);
        var entry = new CalendarEntry(default, first, row.Day(columns.Until) ?? first)
        {
            // A column of flags, such as "holiday", is one event that its header names.
            Event = CellText.Flag(cells[columns.Event]) is { } flag ? (flag ? header[columns.Event] : null)
                : row.Text(columns.Event)?.Replace('|', '/'),
            IsOpen = row.Text(columns.Open) is null ? null
                : (CellText.Flag(cells[columns.Open]) ?? throw row.Wrong(columns.Open, "yes or no"))
                    != ColumnNames.IsNegativeFlag(header[columns.Open]),
            Price = price > 0 || row.Text(columns.Price) is null || NumberSpelling.ParseEitherWay(cells[columns.Price]) == 0 ? price
                : throw row.Wrong(columns.Price, "the price of one unit, as a number"),
            Promotion = OfferColumns.KindIn(cells[columns.Promotion], kinds),
        };
        return entry.Last < entry.First
            ? throw cells.Mistake("The row ends before it begins. Give the first day as its date, and the last as its until.")
            : entry.IsOpen == false && row.Name(columns.Header.Product) != ""
            ? throw cells.Mistake("A location is shut for all of its products. Leave the product blank on this row.")
            : entry;
    }

    private sealed record Columns(SideHeader Header, int Date, int Until, int Event, int Open, int Price, int Promotion)
    {
        public bool AreEnough => Date >= 0 && new[] { Event, Open, Price, Promotion }.Max() >= 0;

        public static Columns Of(SideHeader header)
        {
            int start = header.Find("from start startdate begin validfrom datefrom fromdate firstday von");
            int price = header.Find("promoprice promotionprice offerprice dealprice newprice aktionspreis");
            return new Columns(
                header, start >= 0 ? start : header.FirstDate(),
                header.Find("until to end enddate validto validuntil dateto todate lastday bis"),
                header.Find("event eventname holiday holidayname isholiday feiertag occasion name"), header[ColumnRole.Open],
                price >= 0 ? price : header[ColumnRole.Price], header[ColumnRole.Promotion]);
        }
    }
}
