namespace SimCluster.Scenarios;

/// <summary>A group's terms of supply in the user's units, any of which may be drawn. Each is null where it is not given.</summary>
internal sealed record SupplySpec
{
    /// <summary>Whether the scenario asks for a real shelf. A history's cost file may ask for one too.</summary>
    public required bool IsAskedFor { get; init; }

    public required Parameter? OrderCost { get; init; }

    public required Parameter? WasteCost { get; init; }

    public required Parameter? LeadTime { get; init; }

    public required Parameter? PackSize { get; init; }

    public required Parameter? ShelfLife { get; init; }

    public required Parameter? Capacity { get; init; }

    public required Parameter? MinOrder { get; init; }

    /// <summary>Takes the product-location's draws, and gives the chance of each delay, or null.</summary>
    public required Func<double[], double[]?> Late { get; init; }

    public required (Parameter Chance, Parameter Share)? Short { get; init; }

    /// <summary>Takes the product-location's draws, and gives periods counted from 0, or null for all.</summary>
    public required Func<double[], int[]?> OrderPeriods { get; init; }

    public required Func<double[], bool> SellsNewestFirst { get; init; }

    /// <summary>One product-location's terms. Its own, from a cost file, win.</summary>
    public SeriesSupply For(double[] drawn, SeriesSupply? own) => (own ?? SeriesSupply.None).Or(new SeriesSupply(
        OrderCost?.At(drawn, 0), WasteCost?.At(drawn, 0), LeadTime?.At(drawn, 0), PackSize?.At(drawn, 0), ShelfLife?.At(drawn, 0),
        Capacity?.At(drawn, 0), MinOrder?.At(drawn, 0))
    {
        Late = Late(drawn),
        Short = Short is var (chance, share) ? new Shortfall(chance.At(drawn, 0), share.At(drawn, 0)) : null,
    });

    /// <summary>The same terms in steps of a grid.</summary>
    public ShelfRules On(InventoryCosts costs, StockGrid grid, double[] drawn, SeriesSupply? own) =>
        For(drawn, own).On(costs, grid, OrderPeriods(drawn), SellsNewestFirst(drawn));
}
