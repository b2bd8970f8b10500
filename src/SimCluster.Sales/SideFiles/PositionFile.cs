namespace SimCluster.Sales;

/// <summary>Some stock on a shelf, in the user's units. A count that has gone wrong may be below zero.</summary>
/// <param name="Quantity">How much.</param>
/// <param name="Age">The periods that it has spent on the shelf, if the file says.</param>
/// <param name="LastStep">The last step on which it sells, if the file says.</param>
internal readonly record struct Lot(double Quantity, int? Age = null, int? LastStep = null);

/// <summary>One series' stock and open orders on the morning of the order, before deliveries.</summary>
internal sealed record ShelfPosition(Lot[] Lots, OpenOrder[] Open)
{
    /// <summary>A mistake in one of its rows, which leaves the position unknown.</summary>
    public Mistake? Fault { get; init; }

    public double OnHand => Lots.Sum(lot => lot.Quantity);
}

/// <summary>
/// The stock of each series, with a row for each lot, and its open orders in due_1, due_2 and so on or in a file of theirs.
/// </summary>
internal sealed class PositionFile(string path, SalesReadOptions options, string? openOrders = null) : IDisposable
{
    private const string OnHand = "onhand stockonhand unitsonhand qtyonhand quantityonhand onhandqty onhandunits soh endinventory "
        + "closingstock stock stockqty stocklevel unitsinstock inventory bestand lagerbestand quantity qty units";

    private readonly SideTable _table = new(
        path, options, header => header.Find(OnHand) >= 0, "A position file needs the columns product, location and on_hand.");

    private Dictionary<SeriesKey, ShelfPosition> _positions = [];

    public OpenOrdersFile? OpenOrders { get; } = openOrders is null ? null : new OpenOrdersFile(openOrders, options);

    /// <summary>Null if the series has no row, or its stock is blank. A product that is not on sale yet needs none.</summary>
    public ShelfPosition? For(SalesSeries series)
    {
        ShelfPosition? stock = _positions.GetValueOrDefault(_table.Header.KeyOf(series))
            ?? (series.Records.IsEmpty && series.Listing.FirstStep >= series.StepCount ? new ShelfPosition([], []) : null);
        return stock is null || OpenOrders is null ? stock
            : stock with { Open = OpenOrders.For(series), Fault = stock.Fault ?? OpenOrders.FaultOf(series) };
    }

    public bool Lists(SalesSeries series) => _positions.ContainsKey(_table.Header.KeyOf(series));

    /// <summary>
    /// Reads the rows. It refuses a file that cannot serve these series and their lead times, and notes what it has to spare.
    /// </summary>
    public void Read(SalesTable sales, Func<SalesSeries, int> leadTimeOf, NoteBook notes)
    {
        SideHeader header = _table.Header;
        (int onHand, int age) = (header.Find(OnHand), header.Find("age"));
        int expiry =
            header.Find("expirydate expiry expirationdate expiration expires bestbefore bestbeforedate useby usebydate sellby mhd");
        int[] due = [.. Enumerable.Range(1, header.Row.Names.Length).Select(ahead => header.Find($"due{ahead}")).TakeWhile(at => at >= 0)];
        SalesSeries slowest = sales.Series.MaxBy(leadTimeOf)!;
        if (OpenOrders is null && leadTimeOf(slowest) > due.Length)
        {
            throw header.Row.Mistake(
                $"The lead time of {slowest.Name} is {leadTimeOf(slowest)}, but there is no column due_{due.Length + 1}. Give the open "
                + $"orders with --open-orders, or add the columns up to due_{leadTimeOf(slowest)}, with 0 where nothing is on order.");
        }

        SeriesKey[] keys = _table.KeysOf(sales.Series);
        List<SideLine<Row>> lines = _table.Read(ReadRow, sales.Dates, expiry);
        _positions = _table.MatchTo(keys, lines)
            .ToDictionary(rows => rows.Key, rows => PositionOf(rows, sales.StepCount, Math.Max(age, expiry) >= 0));
        foreach ((SeriesKey key, Mistake fault) in _table.Faults)
        {
            _positions[key] = new ShelfPosition([], []) { Fault = fault };
        }

        if (!keys.Any(_positions.ContainsKey))
        {
            throw new BadInputException(path, $"No row gives the stock of a series of the sales file, such as {sales.Series[0].Name}. "
                + "Spell the names alike in both.");
        }

        SeriesKey[] unmatched = [.. _positions.Keys.Except(keys)];
        notes.Count("warning_position_unmatched_rows", unmatched.Length, $"{_table.Name}: Rows that match no series",
            $"They get no order, because they have no sales to learn from. One is {(unmatched is [var first, ..] ? first : "")}. "
            + "To launch a product, give it a first_date in the cost file.");
        _table.Notes.Count("blank_due", lines.Sum(line => line.Value.Due.Count(each => each is null)), "Blank cells of open orders",
            "They mean that nothing is due.");
        _table.Notes.Count("negative_due", lines.Sum(line => line.Value.Due.Count(each => each < 0)), "Open orders below zero",
            "They mean that nothing is due.");
        _table.Notes.Count("due_unused", OpenOrders is null ? 0 : due.Length, "Columns such as due_1", "--open-orders takes their place.");
        _table.AddNotes(notes, "position", "Open orders count only in due_1, due_2 and so on, or in --open-orders.");
        OpenOrders?.Read(sales, leadTimeOf, notes);

        Row? ReadRow(SideRow row)
        {
            int? periods = row.Number(age) is { } given ? (int)Math.Clamp(Math.Ceiling(given), 0, SeriesSupply.MostPeriods) : null;
            int? lastStep = row.Day(expiry) is { } day ? sales.Dates.StepOn(day) : null;
            return row.Number(onHand) is { } units ? new Row(new Lot(units, periods, lastStep), [.. due.Select(at => row.Number(at))])
                : lastStep is null ? null
                : throw row.Wrong(onHand, "the units in this lot");
        }
    }

    public void Dispose()
    {
        _table.Dispose();
        OpenOrders?.Dispose();
    }

    /// <summary>The open orders of a series with several lots may stand on one of its rows, or on each.</summary>
    private ShelfPosition PositionOf(IGrouping<SeriesKey, SideLine<Row>> rows, int now, bool hasLots)
    {
        OpenOrder[][] books = [.. rows.Select(row => row.Value.Book(now)).Where(book => book.Length > 0)];
        if (!hasLots && rows.Skip(1).FirstOrDefault() is { Line: > 0 } second)
        {
            _table.Fault(rows.Key, second.Line, $"This is a second row for {rows.Key}. Give each series one row, with its product and its "
                + "location, or give each lot an age or an expiry_date.");
        }

        if (books.Any(book => !book.SequenceEqual(books[0])))
        {
            _table.Fault(rows.Key, rows.Last().Line, $"The rows of {rows.Key} differ in what is due. Give that on one row only.");
        }

        IEnumerable<Lot> lots = rows.Select(row => row.Value.Lot).GroupBy(lot => lot with { Quantity = 0 })
            .Select(alike => alike.Key with { Quantity = alike.Sum(lot => lot.Quantity) });
        return new ShelfPosition([.. lots], books.FirstOrDefault([]));
    }

    private sealed record Row(Lot Lot, double?[] Due)
    {
        public OpenOrder[] Book(int now) =>
            [.. Due.Select((due, ahead) => new OpenOrder(due ?? 0, now + ahead)).Where(one => one.Quantity > 0)];
    }
}
