namespace SimCluster.Sales;

/// <summary>The header of a <see cref="SideTable"/>. It remembers which columns were asked for, so that the others can be named.</summary>
internal sealed class SideHeader(HeaderRow row, SalesReadOptions options)
{
    private readonly NamedColumns _named = new(row, options, isSecondFile: true);
    private readonly HashSet<int> _used = [];
    private int? _product, _location;

    public HeaderRow Row => row;

    public int Product => _product ??= _named[ColumnRole.Product];

    public int Location => _location ??= _named[ColumnRole.Location];

    public bool HasNames => _named.Has(ColumnRole.Product) || _named.Has(ColumnRole.Location);

    public int[] Unused =>
        [.. Enumerable.Range(0, row.Names.Length).Where(column => row.Names[column] != "").Except([Product, Location]).Except(_used)];

    /// <summary>The column that would have this role in a sales file, or -1.</summary>
    public int this[ColumnRole role] => Use(_named[role]);

    /// <summary>The column with the first of these names, which are folded and have spaces between them, or -1.</summary>
    public int Find(string names) => Use(names.Split(' ').Select(Named).FirstOrDefault(column => column >= 0, -1));

    public int FirstDate() => Use(_named.All(ColumnRole.Date).FirstOrDefault(-1));

    /// <summary>A file for one shop, or for one product, need not name it.</summary>
    public SeriesKey KeyOf(SalesSeries series) => new(Product < 0 ? "" : series.Product, Location < 0 ? "" : series.Location);

    private int Named(string name) =>
        Enumerable.Range(0, row.Names.Length).Where(column => ColumnNames.Fold(row.Names[column]) == name).ToArray() switch
        {
            [] => -1,
            [int only] => only,
            var several => throw row.Mistake($"The columns {row.Quote(several)} have the same name. Keep one of them."),
        };

    private int Use(int column)
    {
        _used.Add(column);
        return column;
    }
}
