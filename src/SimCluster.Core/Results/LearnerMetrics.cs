using static SimCluster.Core.MetricTraits;

namespace SimCluster.Core;

/// <summary>
/// The only list of a learner's results, in the order of the files. An entry here reaches summary.json, the CSV files, thresholds,
/// Prometheus and `compare`.
/// </summary>
internal static class LearnerMetrics
{
    private const Figure AgainstOptimalLevels = Figure.Shelf | Figure.OptimalLevels;

    public static IReadOnlyList<SummaryMetric> All { get; } =
    [
        new("mean_regret", Rising, Figure.Regret, sums => sums.Regret / sums.ProductLocations)
        {
            Column = "regret", ComparedAs = "Mean regret", Gauge = ("regret_mean", "Cumulative regret per product-location."),
        },
        new("regret_ci_low", None, Figure.Regret),
        new("regret_ci_high", None, Figure.Regret),
        new("total_regret", Rising | Total, Figure.Regret, sums => sums.Regret)
        {
            Gauge = ("regret_fleet", "Cumulative regret, added over the fleet."),
        },
        new("median_regret", None, Figure.Regret),
        new("p90_regret", None, Figure.Regret),
        new("p99_regret", None, Figure.Regret),
        new("max_regret", Rising, Figure.Regret, sums => sums.LargestRegret),
        new("regret_slope", None, Figure.Regret),
        new("mean_final_gap", Live, Figure.Gap, sums => sums.Gap / sums.ProductLocations)
        {
            Column = "final_gap", ComparedAs = "Mean final gap",
            Gauge = ("gap_mean", "The next episode's expected cost above the optimum, on average."),
        },
        new("final_gap_ci_low", None, Figure.Gap),
        new("final_gap_ci_high", None, Figure.Gap),
        new("max_final_gap", Live, Figure.Gap, sums => sums.LargestGap),
        new("share_at_optimum", Live | Share, Figure.Gap, sums => sums.AtOptimum / sums.ProductLocations)
        {
            Gauge = ("at_optimum_ratio", "The share of product-locations with a gap of 0."),
        },
        new("mean_realised_cost", Rising, Figure.RealisedCost, sums => sums.Cost / sums.ProductLocations)
        {
            Column = "realised_cost", ComparedAs = "Mean realised cost",
            Gauge = ("realised_cost_mean", "Cumulative cost paid per product-location."),
        },
        new("realised_cost_ci_low", None, Figure.RealisedCost),
        new("realised_cost_ci_high", None, Figure.RealisedCost),
        new("fill_rate", Live | Share, Figure.Shelf, sums => sums.FillRate)
        {
            Column = "fill_rate", ComparedAs = "Mean fill rate", MoreIsBetter = true,
            Gauge = ("fill_ratio", "The share of demand so far that was met."),
        },
        new("stock_out_rate", Live | Share, Figure.Shelf, sums => sums.StockOuts / sums.Periods)
        {
            Column = "stock_out_rate", ComparedAs = "Mean stock-out rate",
            Gauge = ("stock_out_ratio", "The share of periods so far that ended with no stock."),
        },
        new("mean_episodes_at_max_stock", None, AgainstOptimalLevels, sums => sums.EpisodesAtMaxStock / sums.ProductLocations)
        {
            Column = "episodes_at_max_stock",
        },
        new("share_at_max_stock", Share, AgainstOptimalLevels, sums => sums.EpisodesAtMaxStock / sums.Episodes),
        new("median_effective_sample_size"),
        SoFar("units_sold", "Items sold", sums => sums.Sales),
        SoFar("units_lost", "Items that customers asked for and did not get", sums => Math.Max(sums.Demand - sums.Sales, 0)),
        SoFar("units_wasted", "Items that expired", sums => sums.Ledger.Wasted),
        SoFar("orders", "Orders placed", sums => sums.Ledger.Orders),
        new("mean_stock", Live, Figure.Shelf, sums => sums.MeanStock / sums.Stocked)
        {
            Column = "mean_stock", Gauge = ("stock_mean", "The mean stock at the end of a period, per product-location."),
        },
        SoFar("holding_cost", "The cost of holding stock", sums => sums.Ledger.HoldingCost),
        SoFar("lost_sale_cost", "The cost of lost sales", sums => sums.Ledger.LostSaleCost),
        SoFar("order_cost", "The cost of placing orders", sums => sums.Ledger.OrderCost),
        SoFar("waste_cost", "The cost of expired items", sums => sums.Ledger.WasteCost),
        new("periods_of_cover", Live, Figure.Shelf, sums => sums.Sales > 0 ? sums.Ledger.Stock / sums.Sales : double.NaN)
        {
            Gauge = ("cover_periods", "The periods of sales that the mean stock would last for."),
        },
        new("waste_share", Live | Share, Figure.Shelf, WasteShare)
        {
            Gauge = ("waste_ratio", "Of the items that have left the shelf, the share that expired."),
        },
        new("service_level", Live | Share, Figure.Shelf, sums => 1 - (sums.Ledger.ShortPeriods / sums.Periods))
        {
            Column = "service_level", Gauge = ("service_ratio", "The share of periods in which no customer was turned away."),
        },
        new("service_level_asked", Share, Figure.Shelf, sums => sums.ServiceLevelAsked / sums.ProductLocations)
        {
            Column = "service_level_asked",
        },
        new("share_trapped", Share, Figure.Shelf, sums => sums.Trapped / sums.ProductLocations),
        OfWarehouse("mean_warehouse_cost", Rising, sums => sums.WarehouseCost / sums.ProductLocations) with
        {
            Column = "warehouse_cost", Gauge = ("warehouse_cost_mean", "What the warehouses have paid so far, per product-location."),
        },
        OfWarehouse("mean_warehouse_stock", Live, sums => sums.WarehouseStock / sums.ProductLocations) with
        {
            Gauge = ("warehouse_stock_mean", "The warehouses' mean stock at the end of a period, per product-location."),
        },
        OfWarehouse("mean_warehouse_units_wasted", Rising, sums => sums.WarehouseWasted / sums.ProductLocations) with
        {
            Gauge = ("warehouse_units_wasted_mean", "Items that expired in the warehouses so far, per product-location."),
        },
        OfWarehouse("warehouse_fill_rate", Live | Share, sums => Tally.FillRateOf(sums.WarehouseShipped, sums.WarehouseAsked)) with
        {
            Gauge = ("warehouse_fill_ratio", "The share of what shops asked for so far that their warehouses shipped."),
        },
    ];

    private static Dictionary<string, SummaryMetric> ByName { get; } = All.ToDictionary(metric => metric.Name);

    public static SummaryMetric Named(string name) => ByName[name];

    private static SummaryMetric SoFar(string column, string subject, Func<Tally, double> total) =>
        new($"mean_{column}", Rising, Figure.Shelf, sums => total(sums) / sums.ProductLocations)
        {
            Column = column,
            Gauge = ($"{column}_mean", $"{subject} so far, per product-location."),
        };

    private static SummaryMetric OfWarehouse(string name, MetricTraits traits, Func<Tally, double> of) =>
        new(name, traits, Figure.Warehouse, sums => sums.Warehoused > 0 ? of(sums) : double.NaN);

    private static double WasteShare(Tally sums) => sums.Ledger.Wasted == 0 ? 0 : sums.Ledger.Wasted / (sums.Ledger.Wasted + sums.Sales);
}
