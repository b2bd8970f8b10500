namespace SimCluster.Sales;

/// <summary>Something on order, in the user's units, and the step on which it is due. That may have passed.</summary>
internal readonly record struct OpenOrder(double Quantity, int DueStep);

/// <summary>An order that has come, which shows how late and how short its supplier is.</summary>
internal readonly record struct ReceivedOrder(double Quantity, double ReceivedQuantity, int DueStep, int ReceivedStep);

/// <summary>A list of orders, with a row for each. Those that have been received or cancelled are not open.</summary>
internal sealed class OpenOrdersFile(string path, SalesReadOptions options) : IDisposable
{
    private const string Quantity = "openqty openquantity outstanding outstandingqty quantity qty orderqty orderquantity orderedqty "
        + "orderedquantity qtyordered quantityordered onorder units menge";

    private const string Due =
        "due duedate deliverydate expecteddeliverydate expecteddate expecteddelivery expected eta arrivaldate arrival "
        + "arrives promiseddate liefertermin lieferdatum date";

    private const string Ordered = "ordered orderdate ordereddate dateordered orderedon bestelldatum";

    private static readonly string[] s_ended = ["cancelled", "canceled", "closed", "received", "delivered", "complete", "completed"];

    private readonly SideTable _table = new(
        path, options, header => header.Find(Quantity) >= 0 && header.Find($"{Due} {Ordered}") >= 0,
        "A file of open orders needs the columns product, location, quantity and due.");

    private ILookup<SeriesKey, SideLine<Row>>? _rows;
    private Func<SalesSeries, int> _leadTimeOf = _ => 0;

    public OpenOrder[] For(SalesSeries series) =>
    [
        .. RowsOf(series).Where(row => row is { HasEnded: false, Received: null } && row.Quantity > (row.ReceivedQuantity ?? 0))
            .Select(row => new OpenOrder(row.Quantity - (row.ReceivedQuantity ?? 0), DueOf(row, series))),
    ];

    public ReceivedOrder[] ReceivedBy(SalesSeries series) =>
    [
        .. RowsOf(series).Where(row => row.Received is not null)
            .Select(row => new ReceivedOrder(row.Quantity, row.ReceivedQuantity ?? row.Quantity, DueOf(row, series), row.Received!.Value)),
    ];

    public Mistake? FaultOf(SalesSeries series) => _table.Faults.GetValueOrDefault(_table.Header.KeyOf(series));

    public void Read(SalesTable sales, Func<SalesSeries, int> leadTimeOf, NoteBook notes)
    {
        SideHeader header = _table.Header;
        (int quantity, int due, int ordered) = (header.Find(Quantity), header.Find(Due), header.Find(Ordered));
        int received = header.Find("received receiveddate receiptdate datereceived receivedon"), status = header.Find("status");
        int came = header.Find("receivedquantity receivedqty quantityreceived qtyreceived");
        bool isWhatIsLeft = ColumnNames.Fold(header.Row.Names[quantity]) is ['o', 'p' or 'u', ..];
        SeriesKey[] keys = _table.KeysOf(sales.Series);
        (_rows, _leadTimeOf) = (_table.MatchTo(keys, _table.Read(ReadRow, sales.Dates, due, ordered, received)), leadTimeOf);
        SideLine<Row>[] unmatched = [.. _rows.ExceptBy(keys, rows => rows.Key).Select(rows => rows.First())];
        if (unmatched.Length > 1 && unmatched.Length == _rows.Count)
        {
            throw new BadInputException(
                path, $"No row names a series of the sales file, such as {sales.Series[0].Name}. Spell the names alike in both.");
        }

        notes.Count("warning_open_orders_unmatched_rows", unmatched.Length, $"{_table.Name}: Names that match no series",
            $"Their orders were not counted. One is {(unmatched is [var first, ..] ? $"{first.Key}, on line {first.Line}" : "")}.");
        _table.AddNotes(notes, "open_orders", aboutColumns: "");

        Row? ReadRow(SideRow row)
        {
            if (row.Number(quantity, TermRange.Cost) is not { } units)
            {
                return row.Text(due) is null ? null : throw row.Wrong(quantity, "the units on order");
            }

            // What came on the day of the order, or later, is not in that morning's stock.
            int? step = StepIn(received), dueStep = step >= sales.StepCount ? StepIn(due) ?? step : StepIn(due);
            var read = new Row(
                units, dueStep, StepIn(ordered), step < sales.StepCount ? step : null,
                isWhatIsLeft || step >= sales.StepCount ? null : row.Number(came, TermRange.Cost),
                !(step >= sales.StepCount) && s_ended.Contains(CellText.Fold(row.Name(status))));
            return (read.Due ?? read.Ordered) is not null ? (read.Ordered > sales.StepCount ? null : read)
                : read.HasEnded || read.Received is not null || units == 0 ? null
                : throw row.Wrong(due >= 0 ? due : ordered, "a date such as 2024-03-31");

            int? StepIn(int column) => row.Day(column) is { } day ? sales.Dates.StepFrom(day) : null;
        }
    }

    public void Dispose() => _table.Dispose();

    private IEnumerable<Row> RowsOf(SalesSeries series) => _rows![_table.Header.KeyOf(series)].Select(line => line.Value);

    private int DueOf(Row row, SalesSeries series) => row.Due ?? (row.Ordered!.Value + _leadTimeOf(series));

    private sealed record Row(double Quantity, int? Due, int? Ordered, int? Received, double? ReceivedQuantity, bool HasEnded);
}
