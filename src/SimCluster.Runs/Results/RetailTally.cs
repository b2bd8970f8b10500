namespace SimCluster.Runs;

/// <summary>Sums of what some shelves sold, held and paid, in the user's units. Checkpoints store these fields in this order.</summary>
internal struct RetailTally
{
    public Ledger Ledger;
    public double ProductLocations, Demand, Sales, Periods;

    /// <summary>The product-locations that have played a period, and the sum of their mean stocks.</summary>
    public double Stocked, MeanStock;

    /// <summary>The figures in the order of every file that has them.</summary>
    public static IReadOnlyList<RetailFigure> Figures { get; } =
    [
        Total("units_sold", "Items sold", sums => sums.Sales),
        Total("units_lost", "Items that customers asked for and did not get", sums => Math.Max(sums.Demand - sums.Sales, 0)),
        Total("units_wasted", "Items that expired", sums => sums.Ledger.Wasted),
        Total("orders", "Orders placed", sums => sums.Ledger.Orders),
        new("mean_stock", "mean_stock", "simcluster_stock_mean", "The mean stock at the end of a period, per product-location.",
            sums => sums.MeanStock / sums.Stocked),
        Total("holding_cost", "The cost of holding stock", sums => sums.Ledger.HoldingCost),
        Total("lost_sale_cost", "The cost of lost sales", sums => sums.Ledger.LostSaleCost),
        Total("order_cost", "The cost of placing orders", sums => sums.Ledger.OrderCost),
        Total("waste_cost", "The cost of expired items", sums => sums.Ledger.WasteCost),
        new("periods_of_cover", null, "simcluster_cover_periods", "The periods of sales that the mean stock would last for.",
            sums => sums.Sales > 0 ? sums.Ledger.Stock / sums.Sales : double.NaN),
        new("waste_share", null, "simcluster_waste_ratio", "Of the items that have left the shelf, the share that expired.",
            sums => sums.Ledger.Wasted == 0 ? 0 : sums.Ledger.Wasted / (sums.Ledger.Wasted + sums.Sales)),
        new("service_level", "service_level", "simcluster_service_ratio", "The share of periods in which no customer was turned away.",
            sums => 1 - (sums.Ledger.ShortPeriods / sums.Periods)),
    ];

    /// <summary>A figure by its name in summary.json.</summary>
    public readonly double this[string name] => Figures.First(figure => figure.Field == name).Of(this);

    /// <summary>One product-location, whose stock is counted in steps of <paramref name="step"/> units.</summary>
    public static RetailTally Of(in Score score, double step)
    {
        RetailTally one = default;
        one.Add(score, step);
        return one;
    }

    /// <inheritdoc cref="Of"/>
    public void Add(in Score score, double step)
    {
        Ledger.Add(score.Ledger, step);
        ProductLocations++;
        Demand += score.Demand * step;
        Sales += score.Sales * step;
        Periods += score.Periods;
        Stocked += score.Periods > 0 ? 1 : 0;
        MeanStock += score.Periods > 0 ? score.Ledger.Stock * step / score.Periods : 0;
    }

    public void Add(in RetailTally other)
    {
        Ledger.Add(other.Ledger);
        ProductLocations += other.ProductLocations;
        Demand += other.Demand;
        Sales += other.Sales;
        Periods += other.Periods;
        Stocked += other.Stocked;
        MeanStock += other.MeanStock;
    }

    private static RetailFigure Total(string column, string subject, Func<RetailTally, double> total) => new(
        $"mean_{column}", column, $"simcluster_{column}_mean", $"{subject} so far, per product-location.",
        sums => total(sums) / sums.ProductLocations);
}

/// <summary>A figure in a retailer's terms.</summary>
/// <param name="Field">Its name in summary.json and in thresholds.</param>
/// <param name="Column">Its name in units.csv, if one product-location has it.</param>
/// <param name="Metric">Its name for Prometheus.</param>
/// <param name="Meaning">One sentence.</param>
/// <param name="Of">Works it out for one product-location, or for many.</param>
internal sealed record RetailFigure(string Field, string? Column, string Metric, string Meaning, Func<RetailTally, double> Of);
