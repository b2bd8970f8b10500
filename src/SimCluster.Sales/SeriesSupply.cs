namespace SimCluster.Sales;

/// <summary>One product-location's terms of supply, in the user's units. Each is null where it is not given.</summary>
/// <remarks>A replay stores this as JSON, so the names of its properties are part of the stored format.</remarks>
internal sealed record SeriesSupply(
    double? OrderCost = null, double? WasteCost = null, double? LeadTime = null, double? PackSize = null, double? ShelfLife = null,
    double? Capacity = null, double? MinOrder = null)
{
    /// <summary>The longest lead time, and the longest shelf life.</summary>
    public const int MostPeriods = 365;

    public static SeriesSupply None { get; } = new();

    /// <summary>The periods in which it may be ordered, counted from 0, if it has its own.</summary>
    public int[]? OrderPeriods { get; init; }

    /// <summary>The same for the periods in which it may be delivered.</summary>
    public int[]? DeliveryPeriods { get; init; }

    public Closures? Closures { get; init; }

    /// <summary>The chance of each delay beyond the lead time, from none.</summary>
    public double[]? Late { get; init; }

    public Shortfall? Short { get; init; }

    public SeriesSupply Or(SeriesSupply? other) => other is null ? this : new(
        OrderCost ?? other.OrderCost, WasteCost ?? other.WasteCost, LeadTime ?? other.LeadTime, PackSize ?? other.PackSize,
        ShelfLife ?? other.ShelfLife, Capacity ?? other.Capacity, MinOrder ?? other.MinOrder)
    {
        OrderPeriods = OrderPeriods ?? other.OrderPeriods,
        DeliveryPeriods = DeliveryPeriods ?? other.DeliveryPeriods,
        Closures = Closures ?? other.Closures,
        Late = Late ?? other.Late,
        Short = Short ?? other.Short,
    };

    /// <summary>Its own periods for ordering, or else those that are given, where null means all.</summary>
    public int[]? OrderPeriodsAmong(int periods, int[]? given) => DeliveryPeriods is null ? OrderPeriods ?? given
        : [.. (OrderPeriods ?? Enumerable.Range(0, periods)).Where(at => DeliveryPeriods.Contains((at + (int)(LeadTime ?? 0)) % periods))];

    /// <summary>The same terms in steps of a grid. The order periods are for a series with none of its own, and null means all.</summary>
    public ShelfRules On(InventoryCosts costsPerStep, StockGrid grid, int[]? orderPeriods, bool sellsNewestFirst)
    {
        double pack = Math.Min(grid.InSteps(PackSize ?? 1), SupplyTerms.LargestLevel);
        double least = pack * Math.Max(Math.Ceiling((Math.Min(grid.InSteps(MinOrder ?? 0), SupplyTerms.LargestLevel) / pack) - 1e-9), 1);
        double capacity = Capacity is { } most ? grid.InSteps(most) : double.PositiveInfinity;
        int wholePack = (int)Math.Max(Math.Round(pack), 1);
        int wholeLeast = wholePack * (int)Math.Max(Math.Round(least / Math.Max(pack, 1)), 1);
        var terms = new SupplyTerms
        {
            LeadTime = (int)(LeadTime ?? 0),
            Late = Delays.Of(Late),
            Short = Short?.MeanLoss() > 0 ? Short.Value : default,
            OrderPeriods = OrderPeriodsAmong(costsPerStep.Periods, orderPeriods),
            PackSize = wholePack,
            MinOrder = wholeLeast > wholePack ? wholeLeast : 0,
            Capacity = capacity < SupplyTerms.LargestLevel ? Math.Max((int)capacity, wholePack) : null,
            ShelfLife = (int?)ShelfLife,
            SellsNewestFirst = sellsNewestFirst,
            OrderCost = OrderCost ?? 0,
            WasteCost = ShelfLife is null ? 0 : (WasteCost ?? 0) * grid.Step,
        };
        return new ShelfRules(terms, costsPerStep)
        {
            Pack = pack,
            LeastOrder = least,
            Capacity = capacity,
            Closures = Closures,

            // With no cost to go by, a unit too many at the end is as bad as one too few.
            WriteOffCost = WasteCost * grid.Step ?? costsPerStep.LostSale[0],
        };
    }
}
