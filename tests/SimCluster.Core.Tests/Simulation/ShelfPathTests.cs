namespace SimCluster.Core.Tests.Simulation;

/// <summary>What the paper proves of every path of demand, and the stock that an episode opens with.</summary>
public class ShelfPathTests
{
    [Fact]
    public void Backlog_and_lost_sales_hold_the_same_stock_and_cost_the_same_on_every_path()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 1000; trial++)
        {
            var small = SmallProblem.Draw(random);
            Policy policy = small.DrawBaseStock(random);
            double[] demand = [.. small.DrawLevels(random).Select(productLocations => (double)productLocations)];
            double backlogged = random.Next(small.MaxStock + 1), cost = 0;
            PaperShelf shelf = default;

            (Observation[] seen, Score score) = Play(ref shelf, policy, small.Costs, new OpeningStock(backlogged, false), demand);

            for (int period = 0; period < demand.Length; period++)
            {
                backlogged = Math.Max(backlogged, policy.Levels[period]);
                Assert.Equal(backlogged, seen[period].Stock);
                cost += small.PeriodCost(period, backlogged, demand[period]);
                backlogged -= demand[period];
            }

            Assert.Equal(cost, score.RealisedCost, 1e-9);
            Assert.Equal(Math.Max(backlogged, 0), shelf.Real);
        }
    }

    [Fact]
    public void The_shadow_stock_never_exceeds_the_real_one_and_sees_what_rounded_demand_would_show()
    {
        var random = new Random(72);
        int apart = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            var small = SmallProblem.Draw(random);
            Policy policy = trial % 2 == 0 ? small.DrawBaseStock(random) : small.DrawTable(random);
            var opening = new OpeningStock(random.NextDouble() * small.MaxStock, CarriesOver: false);
            double[] demand = [.. small.DrawLevels(random).Select(productLocations => productLocations * random.NextDouble())];
            for (int periods = 1; periods <= demand.Length; periods++)
            {
                PaperShelf shelf = default, rounded = default;

                Observation[] seen = Play(ref shelf, policy, small.Costs, opening, demand[..periods]).Seen;

                double[] roundedUp = [.. demand[..periods].Select(Math.Ceiling)];
                Assert.Equal(Play(ref rounded, policy, small.Costs, new(Math.Floor(opening.Steps), false), roundedUp).Seen, seen);
                Assert.InRange(shelf.Shadow, 0, shelf.Real);
                apart += shelf.Real > shelf.Shadow + 1 ? 1 : 0;
            }
        }

        Assert.True(apart > 100);
    }

    [Fact]
    public void Costs_are_paid_on_real_stock_and_unrounded_demand()
    {
        PaperShelf shelf = default;

        (Observation[] seen, Score score) = Play(ref shelf, new Policy(2, 3), InventoryCosts.Constant(2, 1, 3), default, [2.25, 3.5]);

        Assert.Equal([new(3, 3), new(3, 3)], seen);
        Assert.Equal((0.75 + (3 * 0.5), 5.25, 1), (score.RealisedCost, score.Sales, score.StockOuts));
    }

    [Theory]
    [InlineData(0, false, new[] { 2, 5, 2, 5 }, 10)]
    [InlineData(8, false, new[] { 8, 7, 8, 7 }, 26)]
    [InlineData(0, true, new[] { 2, 5, 4, 5 }, 12)]
    public void An_episode_opens_with_a_fixed_stock_or_with_what_the_last_one_left(int fixedStock, bool carries, int[] stocks, double cost)
    {
        var policy = new Policy(2, 0);
        policy.SetLevels([2, 5]);
        var costs = InventoryCosts.Constant(2, 1, 3);
        PaperShelf shelf = default;

        (Observation[] Seen, Score Score)[] episodes =
            [.. Enumerable.Range(0, 2).Select(_ => Play(ref shelf, policy, costs, new OpeningStock(fixedStock, carries), [1, 1]))];

        Assert.Equal(stocks, episodes.SelectMany(episode => episode.Seen).Select(record => record.Stock));
        Assert.Equal(cost, episodes.Sum(episode => episode.Score.RealisedCost));
    }

    private static (Observation[] Seen, Score Score) Play(
        ref PaperShelf shelf, Policy policy, InventoryCosts costs, OpeningStock opening, double[] demand)
    {
        var seen = new Observation[demand.Length];
        Score score = default;
        shelf.Play(policy, costs, opening, demand, seen, ref score);
        return (seen, score);
    }
}
