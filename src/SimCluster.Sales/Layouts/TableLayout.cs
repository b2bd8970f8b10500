namespace SimCluster.Sales;

/// <summary>Where a table keeps each thing. A column that it lacks is -1.</summary>
/// <param name="Kind">Which of the three layouts it is.</param>
/// <param name="Header">The header row.</param>
/// <param name="Values">
/// The columns of sales, or of flags in an in-stock file: one in a long file, and one per date or series in the others.
/// </param>
/// <param name="Time">The columns of a row's time. With a row per series there are none: the header holds the times.</param>
/// <param name="Roles">The other columns that are read.</param>
internal sealed record TableLayout(SalesLayout Kind, HeaderRow Header, int[] Values, TimeColumns Time, Dictionary<ColumnRole, int> Roles)
{
    public int this[ColumnRole role] => Roles.GetValueOrDefault(role, -1);

    /// <summary>Whether each row is one item sold. The file then has no column of sales, and that of the time stands in for it.</summary>
    public bool CountsRows { get; init; }

    public int[] Keys => [.. new[] { this[ColumnRole.Product], this[ColumnRole.Location] }.Where(column => column >= 0)];

    public int[] Unused =>
        [.. Enumerable.Range(0, Header.Names.Length).Except([.. Values, .. Time.Columns, .. Roles.Values])
            .Where(each => Header.Names[each] != "")];

    public SalesColumn[] Columns() => [.. Header.Names.Select((name, column) => new SalesColumn(
        name,
        Time.Columns.Contains(column) ? "time"
        : Array.BinarySearch(Values, column) >= 0 ? SalesColumn.Sales
        : Roles.Where(role => role.Value == column).Select(role => NamedColumns.Words(role.Key)).FirstOrDefault("not used"),
        Header.Sample(column).FirstOrDefault("")))];

    public string Describe(string values)
    {
        IEnumerable<string> parts = Roles.Select(role => $"{NamedColumns.Words(role.Key)} from {Header.Quote([role.Value])}");
        string time = $"time from {Header.Quote(Time.Columns)}";
        string range = $"{Header.Quote([Values[0]])} to {Header.Quote([Values[^1]])}";
        (string kind, string[] rest) = Kind switch
        {
            SalesLayout.Long =>
                ("a long table", new[] { time, CountsRows ? "one unit sold for each row" : $"{values} from {Header.Quote(Values)}" }),
            SalesLayout.RowPerSeries => ("a row per series", [$"{values} from {range}"]),
            _ => ("a column per series", [time, $"{values} from {range}"]),
        };
        return $"Read as {kind}: {string.Join(", ", parts.Concat(rest))}.";
    }
}
