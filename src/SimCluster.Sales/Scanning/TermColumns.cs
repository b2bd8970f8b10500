namespace SimCluster.Sales;

/// <summary>The costs, cap, group and terms of supply that a file gives one series.</summary>
internal readonly record struct SeriesTerms(double? Holding, double? LostSale, double? MaxStock)
{
    public string? Group { get; init; }

    public SeriesSupply? Supply { get; init; }

    public Listing? Listing { get; init; }

    /// <inheritdoc cref="SalesSeries.Fault"/>
    public Mistake? Fault { get; init; }

    /// <summary>Fills in what a sales file's own columns give.</summary>
    public SeriesTerms Or(SeriesTerms other) => this with
    {
        Holding = Holding ?? other.Holding,
        LostSale = LostSale ?? other.LostSale,
        MaxStock = MaxStock ?? other.MaxStock,
        Group = Group ?? other.Group,
    };
}

/// <summary>Reads the columns of costs, caps and groups, in a sales file.</summary>
internal sealed class TermColumns(RowReader rows, HeaderRow header, Func<ColumnRole, int> columnOf, NumberReader numbers)
{
    public static readonly ColumnRole[] Roles = [ColumnRole.Holding, ColumnRole.LostSale, ColumnRole.MaxStock, ColumnRole.Group];

    private readonly int _holding = columnOf(ColumnRole.Holding), _lostSale = columnOf(ColumnRole.LostSale);
    private readonly int _maxStock = columnOf(ColumnRole.MaxStock), _group = columnOf(ColumnRole.Group);

    public bool Any => _holding >= 0 || _lostSale >= 0 || _maxStock >= 0 || _group >= 0;

    /// <summary>Adds the current row to what earlier rows gave the series. They must agree.</summary>
    public SeriesTerms Read(SeriesTerms earlier, SeriesKey series) => earlier with
    {
        Holding = Read(_holding, earlier.Holding, series, TermRange.Cost),
        LostSale = Read(_lostSale, earlier.LostSale, series, TermRange.Cost),
        MaxStock = Read(_maxStock, earlier.MaxStock, series, TermRange.Quantity),
        Group = ReadGroup(earlier.Group, series),
    };

    private double? Read(int column, double? earlier, SeriesKey series, TermRange range)
    {
        if (column < 0 || range.Read(rows, header, numbers, column) is not { } value)
        {
            return earlier;
        }

        return earlier is null || earlier == value ? value : throw rows.Mistake(
            $"{header.Quote([column])} is {value} for {series}, but an earlier row has {earlier}. "
            + "Give each series one value, or rename the column so that it is not used.");
    }

    private string? ReadGroup(string? earlier, SeriesKey series)
    {
        ReadOnlySpan<char> cell = rows[_group];
        if (cell.IsEmpty || cell.SequenceEqual(earlier))
        {
            return earlier;
        }

        string name = CellText.Name(cell.ToString());
        return earlier is null || earlier == name ? name : throw rows.Mistake(
            $"{header.Quote([_group])} is {CellText.Quote(name)} for {series}, but an earlier row has {CellText.Quote(earlier)}. "
            + "Put each series in one group, or name this column as the location if it tells series apart.");
    }
}

/// <summary>The values that a column of terms may hold, and how to say so.</summary>
internal sealed record TermRange(Func<double, bool> Holds, string Description)
{
    public static readonly TermRange Cost = new(value => value >= 0, "0 or more"), Quantity = new(value => value > 0, "above 0");

    public static readonly TermRange Any = new(_ => true, "a number");

    /// <summary>Null for a blank, and for any cell of a file that will have to be read again.</summary>
    public double? Read(RowReader rows, HeaderRow header, NumberReader numbers, int column) =>
        numbers.Read(column, isMoney: true) is var value && (double.IsNaN(value) || numbers.MustReadAgainWithComma) ? null
        : Holds(value) ? value
        : throw rows.Mistake($"{header.Quote([column])} is {value}. It must be {Description}, or blank.");
}
