namespace SimCluster.Sales;

/// <summary>The terms of supply in a cost file. A sales file has none, since its column "order" would hold the orders' numbers.</summary>
internal sealed class SupplyColumns(HeaderRow header)
{
    private readonly int _order = Find(header, "order", "ordercost"), _waste = Find(header, "waste", "wastecost");
    private readonly int _leadTime = Find(header, "leadtime"), _packSize = Find(header, "packsize");
    private readonly int _shelfLife = Find(header, "shelflife"), _capacity = Find(header, "supplycapacity");

    public int[] Columns => [.. new[] { _order, _waste, _leadTime, _packSize, _shelfLife, _capacity }.Where(column => column >= 0)];

    /// <summary>Adds the current row to what earlier rows gave the series. It stays null while they have given nothing.</summary>
    public SeriesSupply? Read(TermColumns terms, SeriesSupply? earlier, SeriesKey series)
    {
        var read = new SeriesSupply(
            terms.Read(_order, earlier?.OrderCost, series, TermRange.Cost),
            terms.Read(_waste, earlier?.WasteCost, series, TermRange.Cost),
            terms.Read(_leadTime, earlier?.LeadTime, series, TermRange.Periods(least: 0)),
            terms.Read(_packSize, earlier?.PackSize, series, TermRange.Quantity),
            terms.Read(_shelfLife, earlier?.ShelfLife, series, TermRange.Periods(least: 1)),
            terms.Read(_capacity, earlier?.Capacity, series, TermRange.Quantity));
        return read == SeriesSupply.None ? null : read;
    }

    private static int Find(HeaderRow header, params string[] names) =>
        Enumerable.Range(0, header.Names.Length).Where(column => names.Contains(ColumnNames.Fold(header.Names[column]))).ToArray() switch
        {
            [] => -1,
            [int only] => only,
            var several => throw header.Mistake($"The columns {header.Quote(several)} give the same term. Keep one of them."),
        };
}
