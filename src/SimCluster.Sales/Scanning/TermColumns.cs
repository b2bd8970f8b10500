namespace SimCluster.Sales;

/// <summary>The costs and cap that a file gives one series.</summary>
internal readonly record struct SeriesTerms(double? Holding, double? LostSale, double? MaxStock)
{
    public SeriesTerms Or(SeriesTerms other) => new(Holding ?? other.Holding, LostSale ?? other.LostSale, MaxStock ?? other.MaxStock);
}

/// <summary>Reads the columns of costs and caps, in a sales file or a cost file.</summary>
internal sealed class TermColumns(RowReader rows, HeaderRow header, Func<ColumnRole, int> columnOf, NumberReader numbers)
{
    private readonly int _holding = columnOf(ColumnRole.Holding), _lostSale = columnOf(ColumnRole.LostSale);
    private readonly int _maxStock = columnOf(ColumnRole.MaxStock);

    public bool Any => _holding >= 0 || _lostSale >= 0 || _maxStock >= 0;

    /// <summary>Adds the current row to what earlier rows gave the series. They must agree.</summary>
    public SeriesTerms Read(SeriesTerms earlier, SeriesKey series) =>
        new(Read(_holding, earlier.Holding, series), Read(_lostSale, earlier.LostSale, series), Read(_maxStock, earlier.MaxStock, series));

    private double? Read(int column, double? earlier, SeriesKey series)
    {
        double value = column < 0 ? double.NaN : numbers.Read(column, isMoney: true);
        if (double.IsNaN(value) || numbers.MustReadAgainWithComma)
        {
            return earlier;
        }

        if (value < 0 || (value == 0 && column == _maxStock))
        {
            throw rows.Mistake(
                $"{header.Quote([column])} is {value}. It must be {(column == _maxStock ? "above 0" : "0 or more")}, or blank.");
        }

        return earlier is null || earlier == value ? value : throw rows.Mistake(
            $"{header.Quote([column])} is {value} for {series}, but an earlier row has {earlier}. "
            + "Give each series one value, or rename the column so that it is not used.");
    }
}
