namespace SimCluster.Reports;

/// <summary>warehouses.csv, with a row for each product and learner. It puts the shops' shares of their warehouse together again.</summary>
internal sealed class WarehouseFile(RunPlan plan, string folder) : IDisposable
{
    public const string Name = "warehouses.csv";

    private readonly CsvWriter _csv = new(
        Path.Combine(folder, Name),
        SweptColumns.After(
            plan,
            [
                "product", "learner", "shops", "cost", "holding_cost", "order_cost", "waste_cost", "mean_stock",
                "units_asked", "units_shipped",
                "fill_rate", "units_wasted", "orders", "shops_cost", "group", "cell", .. plan.Repeats > 1 ? ["repeat"] : (string[])[],
            ]));

    public void Add(ShardPlan shard, IReadOnlyList<ProductLocationResult> results)
    {
        IEnumerable<IGrouping<(int Repeat, string Product), ProductLocationResult>> products = results.Index()
            .Where(one => one.Item.Learners[0].Warehouse is not null)
            .GroupBy(
                one => ((shard.First + one.Index) / (shard.Group.ProductLocations / plan.Repeats), one.Item.Key.Product), one => one.Item);
        foreach (IGrouping<(int Repeat, string Product), ProductLocationResult> shops in products)
        {
            for (int learner = 0; learner < plan.LearnerNames.Count; learner++)
            {
                (WarehouseShare share, int count) = (shops.First().Learners[learner].Warehouse!.Value, shops.Count());
                _csv.Text(shops.Key.Product).Text(plan.LearnerNames[learner]).Number(count);
                AddWhole(
                    count, share.Cost, share.HoldingCost, share.OrderCost, share.WasteCost, share.MeanStock, share.Asked, share.Shipped);
                _csv.Number(Tally.FillRateOf(share.Shipped, share.Asked));
                AddWhole(count, share.Wasted, share.Orders);
                AddWhole(1, shops.Sum(shop => shop.Learners[learner].Score.RealisedCost - share.Cost));
                _csv.Text(shard.Group.Name).Text(shard.Cell.Label).Swept(plan.Repeats > 1 ? $"{shops.Key.Repeat + 1}" : null)
                    .Swept(SweptColumns.Of(shard.Cell)).EndRow();
            }
        }
    }

    public void Dispose() => _csv.Dispose();

    /// <summary>Dividing among the shops has blurred the last digits, and 12 of them give a count back as a whole number.</summary>
    private void AddWhole(int shops, params double[] shares) =>
        Array.ForEach(shares, share => _csv.Number(double.Parse($"{shops * share:G12}")));
}
