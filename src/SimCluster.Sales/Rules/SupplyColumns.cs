namespace SimCluster.Sales;

/// <summary>One product-location's terms of supply, in the user's units. Each is null where it is not given.</summary>
internal sealed record SeriesSupply(
    double? OrderCost = null, double? WasteCost = null, double? LeadTime = null, double? PackSize = null, double? ShelfLife = null,
    double? Capacity = null)
{
    /// <summary>The longest lead time, and the longest shelf life.</summary>
    public const int MostPeriods = 365;

    public static SeriesSupply None { get; } = new();

    public SeriesSupply Or(SeriesSupply? other) => other is null ? this : new(
        OrderCost ?? other.OrderCost, WasteCost ?? other.WasteCost, LeadTime ?? other.LeadTime, PackSize ?? other.PackSize,
        ShelfLife ?? other.ShelfLife, Capacity ?? other.Capacity);

    /// <summary>The same terms in steps of a grid. Order periods count from 0, and null means all.</summary>
    public ShelfRules On(InventoryCosts costsPerStep, StockGrid grid, int[]? orderPeriods, bool sellsNewestFirst)
    {
        double pack = Math.Min(grid.InSteps(PackSize ?? 1), SupplyTerms.LargestLevel);
        double capacity = Capacity is { } most ? grid.InSteps(most) : double.PositiveInfinity;
        int wholePack = (int)Math.Max(Math.Round(pack), 1);
        var terms = new SupplyTerms
        {
            LeadTime = (int)(LeadTime ?? 0),
            OrderPeriods = orderPeriods,
            PackSize = wholePack,
            Capacity = capacity < SupplyTerms.LargestLevel ? Math.Max((int)capacity, wholePack) : null,
            ShelfLife = (int?)ShelfLife,
            SellsNewestFirst = sellsNewestFirst,
            OrderCost = OrderCost ?? 0,
            WasteCost = ShelfLife is null ? 0 : (WasteCost ?? 0) * grid.Step,
        };
        return new ShelfRules(terms, costsPerStep) { Pack = pack, Capacity = capacity };
    }
}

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
