namespace SimCluster.Scenarios;

/// <summary>
/// Product-locations with one kind of demand. A history's file gives its product-locations, and may give costs and caps.
/// </summary>
internal sealed record GroupSpec(string Name, int Products, int Locations, DemandSpec Demand)
{
    public required Parameter? Holding { get; init; }

    public required Parameter? LostSale { get; init; }

    /// <summary>The wanted share of periods without a shortage, which stands in place of <see cref="LostSale"/>.</summary>
    public required Parameter? ServiceLevel { get; init; }

    public required SupplySpec Supply { get; init; }

    /// <summary>Null if its shops order straight from their suppliers.</summary>
    public required WarehouseSpec? Warehouse { get; init; }

    /// <summary>The first episode that is played, counted from 1.</summary>
    public required Parameter? Opens { get; init; }

    /// <summary>Null if the scenario gives none.</summary>
    public required double? MaxStock { get; init; }

    /// <summary>Null for a history, where each series has its own. With no max_stock, it is null until the run is laid out.</summary>
    public required StockGrid? Grid { get; init; }

    /// <summary>Every random draw that its parameters make. Product-locations that draw the same values are alike.</summary>
    public required IReadOnlyList<Draw> Draws { get; init; }

    /// <summary>Whether its real shelves get their exact optimum. That is decided when the run is laid out.</summary>
    public bool IsSolved { get; init; }

    public MovementSpec? Movement => (Demand as ModelledDemand)?.Movement;

    public bool IsInWholeItems => Demand is CountDemand or TableDemand;

    /// <summary>A cost file that has not been read yet may ask for a real shelf, and for a shelf life.</summary>
    public bool MayHaveRealShelf => Supply.IsAskedFor || Demand is HistorySpec { CostFile: not null };

    /// <inheritdoc cref="MayHaveRealShelf"/>
    public bool MayExpire => Supply.ShelfLife is not null || Demand is HistorySpec { CostFile: not null };

    /// <summary>Names a product-location of modelled demand. Its indices are within the group.</summary>
    public ProductLocationKey KeyOf(int product, int location) =>
        new(Name.Length == 0 ? $"P{product + 1}" : $"{Name}-{product + 1}", $"L{location + 1}", product, location);

    public double[] DrawnFor(long seed, ProductLocationKey key) => Draws.Count == 0 ? [] : [.. Draws.Select(draw => draw.For(seed, key))];

    /// <summary>A service level s stands for the lost-sale cost at which the best level is enough in a share s of periods.</summary>
    public InventoryCosts CostsOf(double[] drawn, int periods, SeriesTerms own)
    {
        double[] holding = (own.Holding is { } cost ? Parameter.Constant(cost) : Holding!).InEachPeriod(drawn, periods);
        Parameter lostSale = own.LostSale is { } given ? Parameter.Constant(given) : LostSale ?? ServiceLevel! with
        {
            At = (_, period) => holding[period] * ServiceLevel.At(drawn, period) / (1 - ServiceLevel.At(drawn, period)),
        };
        return new InventoryCosts(holding, lostSale.InEachPeriod(drawn, periods));
    }
}
