using System.Globalization;

namespace SimCluster.Sales;

/// <summary>One series' stock after its last record, in the user's units.</summary>
/// <param name="OnHand">What is on the shelf. A count that has gone wrong may be below zero.</param>
/// <param name="Due">The open orders. The first arrives at the start of the next period.</param>
/// <param name="Age">The periods that the stock has spent on the shelf, if the file says.</param>
internal sealed record ShelfPosition(double OnHand, double[] Due, int? Age);

/// <summary>The stock and the open orders of each series, from a table of product, location, on_hand, due_1, due_2 and so on.</summary>
internal sealed class PositionFile
{
    private readonly NoteBook _notes = new();
    private readonly Columns _columns;
    private Dictionary<SeriesKey, ShelfPosition?> _rows;

    public PositionFile(string path, SalesReadOptions options)
    {
        Path = path;
        options = options with { Sheet = null, Delimiter = null };
        using var file = new TableFile(path, options);
        (TableSource source, _columns) = TableTop.Find(
            file, null, "Save the position in a file of its own.", header => Columns.Of(header, options), header => header.Mistake(
                "A position file needs the columns product, location and on_hand, and due_1, due_2 and so on for the lead time. "
                + $"The header has {CellText.QuoteSome(header.Names)}."));
        _rows = Read(source, options) ?? Read(source, options with { DecimalMark = DecimalMark.Comma })!;
    }

    public string Path { get; }

    /// <summary>Null if the series has no row, or its stock is blank.</summary>
    public ShelfPosition? For(SalesSeries series) => _rows.GetValueOrDefault(KeyOf(series));

    /// <summary>
    /// Takes on these series' spelling of the names. It refuses a file that cannot serve them and their lead times, and notes all that it
    /// lacks or has to spare.
    /// </summary>
    public void Check(IReadOnlyList<SalesSeries> series, Func<SalesSeries, SeriesSupply> termsOf, NoteBook notes)
    {
        SalesSeries slowest = series.MaxBy(LeadTime)!;
        if (LeadTime(slowest) > _columns.Due.Length)
        {
            throw _columns.Header.Mistake(
                $"The lead time of {slowest.Name} is {LeadTime(slowest)}, but there is no column due_{_columns.Due.Length + 1}. "
                + $"Add the columns up to due_{LeadTime(slowest)}, with 0 where nothing is on order.");
        }

        if (series.GroupBy(KeyOf).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var one, var other, ..])
        {
            throw _columns.Header.Mistake(
                $"It cannot tell {one.Name} from {other.Name}. Add a column {(_columns.Product < 0 ? "product" : "location")}.");
        }

        _rows = new NameMatcher([.. series.Select(KeyOf)]).Respell(_rows, Path, _notes);
        SalesSeries[] lacking = [.. series.Where(each => For(each) is null)];
        if (lacking.Length == series.Count)
        {
            throw new BadInputException(
                Path, $"No row gives the stock of a series of the sales file, such as {series[0].Name}. Spell the names alike in both.");
        }

        string name = System.IO.Path.GetFileName(Path);
        SeriesKey[] unmatched = [.. _rows.Keys.Except(series.Select(KeyOf))];
        notes.Count("warning_no_position", lacking.Length, $"{name}: Series with no row, or with blank stock",
            $"Their order is left blank. One is {lacking.FirstOrDefault()?.Name}.");
        notes.Count("warning_position_unmatched_rows", unmatched.Length, $"{name}: Rows that match no series",
            $"They get no order, because they have no sales to learn from. One is {(unmatched is [var first, ..] ? first : "")}.");
        notes.Count("warning_position_unknown_columns", _columns.Unknown.Length, $"{name}: Columns that were not used",
            $"They are {_columns.Header.Quote(_columns.Unknown)}. Open orders count only in due_1, due_2 and so on.");
        notes.Count("position_due_later", series.Count(each => For(each)?.Due.Skip(LeadTime(each) + 1).Any(due => due > 0) ?? false),
            $"{name}: Series with stock that is due after this order would arrive", "That stock does not count as cover.");
        notes.Count("position_no_age", series.Count(each => termsOf(each).ShelfLife > 1 && For(each) is { Age: null, OnHand: > 0 }),
            $"{name}: Series with a shelf life and stock of no given age", "It is taken to be from the last delivery. Add a column age.");
        notes.Include(_notes, "position_", Path);

        int LeadTime(SalesSeries each) => (int)(termsOf(each).LeadTime ?? 0);
    }

    /// <summary>A file for one shop, or for one product, need not name it.</summary>
    private SeriesKey KeyOf(SalesSeries series) =>
        new(_columns.Product < 0 ? "" : series.Product, _columns.Location < 0 ? "" : series.Location);

    private Dictionary<SeriesKey, ShelfPosition?>? Read(TableSource source, SalesReadOptions options)
    {
        using RowReader rows = TableTop.OpenAt(source, _columns.Header);
        var numbers = new NumberReader(rows, _columns.Header.Names, options);
        Dictionary<SeriesKey, ShelfPosition?> found = [];
        (int blanks, int negatives) = (0, 0);
        while (rows.Next())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            rows.RefuseCellsPast(_columns.Header.Names.Length);
            var key = new SeriesKey(CellText.Name(rows[_columns.Product].ToString()), CellText.Name(rows[_columns.Location].ToString()));
            (double onHand, double age, double[] due) =
                (numbers.Read(_columns.OnHand), Quantity(_columns.Age), [.. _columns.Due.Select(Quantity)]);
            if (numbers.MustReadAgainWithComma)
            {
                return null;
            }

            if (key == new SeriesKey("", "") && double.IsNaN(onHand))
            {
                continue;
            }

            negatives += due.Count(quantity => quantity < 0);
            blanks += double.IsNaN(onHand) ? 0 : due.Count(double.IsNaN);
            ShelfPosition? position = double.IsNaN(onHand) ? null : new ShelfPosition(
                onHand,
                [.. due.Select(quantity => double.MaxNumber(quantity, 0))],
                double.IsNaN(age) ? null : (int)Math.Clamp(Math.Ceiling(age), 0, SeriesSupply.MostPeriods));
            if (!found.TryAdd(key, position))
            {
                throw rows.Mistake($"This is a second row for {key}. Give each series one row, with its product and its location.");
            }

            if (found.Count > SalesLimits.Series)
            {
                throw SalesLimits.Exceeded(Path, SalesLimits.Series, "rows");
            }
        }

        numbers.Finish(_notes);
        _notes.Count("blank_due", blanks, "Blank cells of open orders", "They mean that nothing is due.");
        _notes.Count("negative_due", negatives, "Open orders below zero", "They mean that nothing is due.");
        return found;

        double Quantity(int column) => column < 0 ? double.NaN : numbers.Read(column);
    }

    private sealed record Columns(HeaderRow Header, int Product, int Location, int OnHand, int Age, int[] Due)
    {
        private static readonly string[] s_onHand = ["onhand", "stockonhand", "endinventory", "closingstock", "stock", "inventory"];

        public int[] Unknown { get; } =
            [.. Enumerable.Range(0, Header.Names.Length).Where(column => Header.Names[column] != "")
                .Except([Product, Location, OnHand, Age, .. Due])];

        public static Columns? Of(HeaderRow header, SalesReadOptions options)
        {
            string[] names = [.. header.Names.Select(ColumnNames.Fold)];
            int onHand = s_onHand.Select(Find).FirstOrDefault(column => column >= 0, -1);
            if (onHand < 0)
            {
                return null;
            }

            var named = new NamedColumns(header, options, isSecondFile: true);
            int[] due = [.. Enumerable.Range(1, names.Length)
                .Select(ahead => Find("due" + ahead.ToString(CultureInfo.InvariantCulture))).TakeWhile(column => column >= 0)];
            return new Columns(header, named[ColumnRole.Product], named[ColumnRole.Location], onHand, Find("age"), due);

            int Find(string name) => Array.IndexOf(names, name) is var first && first == Array.LastIndexOf(names, name)
                ? first
                : throw header.Mistake(
                    $"The columns {header.Quote([first, Array.LastIndexOf(names, name)])} have the same name. Keep one of them.");
        }
    }
}
