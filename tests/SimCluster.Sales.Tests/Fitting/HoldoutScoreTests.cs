namespace SimCluster.Sales.Tests;

public class HoldoutScoreTests
{
    [Fact]
    public void The_range_holds_the_cost_under_the_true_demand_and_is_exact_without_stock_outs()
    {
        const int Periods = 4, MaxStock = 8;
        for (int seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            var costs = InventoryCosts.Constant(Periods, random.Next(3), random.Next(5));
            var policy = new Policy(Periods, 0);
            _ = seed % 3 == 0
                ? policy.SetTable(
                    [.. Enumerable.Range(0, Periods * (MaxStock + 1)).Select(at => random.Next(at % (MaxStock + 1), MaxStock + 1))])
                : policy.SetLevels([.. Enumerable.Range(0, Periods).Select(_ => random.Next(MaxStock + 1))]);
            bool isCensored = seed % 2 == 0;
            var records = new SalesRecord[2 * Periods];
            double cost = 0;
            for (int step = 0, left = 0; step < records.Length; step++)
            {
                (int demand, int shopStock) = (random.Next(10), isCensored ? random.Next(1, 10) : 10);
                records[step] = new SalesRecord(step, Math.Min(demand, shopStock), shopStock);
                int stock = policy.OrderUpTo(step % Periods, step % Periods == 0 ? 0 : left);
                left = Math.Max(stock - demand, 0);
                cost += (costs.Holding[0] * left) + (costs.LostSale[0] * (Math.Max(demand - stock, 0) - Math.Max(demand - shopStock, 0)));
            }

            HoldoutScore score = HoldoutScore.Of(policy, StockGrid.Whole(MaxStock), costs, records);

            Assert.True(score.LowCost <= cost && cost <= score.HighCost, $"Seed {seed}: {cost} is outside {score}.");
            Assert.True(isCensored || score.LowCost == score.HighCost, $"Seed {seed}: {score} is not exact.");
        }
    }
}
