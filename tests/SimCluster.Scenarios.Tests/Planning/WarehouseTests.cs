using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Planning;

public sealed class WarehouseTests
{
    private const string Chain = """
        episodes: 60
        warm_up: 10
        periods: 7
        fleet: {products: 2, locations: 5}
        costs: {holding: 1, lost_sale: 9}
        supply: {lead_time: {uniform: [0, 3]}}
        warehouse: {lead_time: 3, holding: 0.25}
        demand: {type: poisson, mean: {uniform: [3, 8]}}
        learners: [{algorithm: informed}]
        """;

    [Theory]
    [InlineData(1, 150)]
    [InlineData(1, 60)]
    [InlineData(4, 170)]
    public void Fixed_levels_cost_what_a_plain_reading_of_the_rules_gives(int pack, int level)
    {
        RunPlan plan = Read(
            Chain, "fleet.products=1", "warm_up=0", $"supply.pack_size={pack}",
            $"learners=[{{algorithm: fixed, levels: 20, warehouse_level: {level}}}]");
        PlannedProductLocation[] shops = plan.ProductLocations();
        double[][] demand = [.. shops.Select(_ => new double[420])];
        shops.Zip(demand).ToList().ForEach(one => one.First.Setup.DrawDemand(one.First.Random, 0, one.Second));

        // Each place has its stock, followed by what is due in each coming period.
        List<int> store = [0, 0, 0, 0];
        List<int>[] shelves = [.. shops.Select(shop => new int[shop.Setup.Supply!.LeadTime + 1].ToList())];
        double cost = 0;
        for (int period = 0; period < 420; period++)
        {
            foreach (List<int> place in shelves.Append(store).Where(place => place.Count > 1))
            {
                place[0] += place[1];
                place.RemoveAt(1);
                place.Add(0);
            }

            int[] asked = [.. shelves.Select(shelf => (Math.Max(20 - shelf.Sum(), 0) + pack - 1) / pack)];
            (int total, int stock) = (Math.Max(asked.Sum() * pack, 1), Math.Min(store[0], asked.Sum() * pack));
            int[] sent = [.. asked.Select(packs => packs * stock / total)];
            int[] lucky = [.. Enumerable.Range(0, 5).OrderBy(shop => -(asked[shop] * stock % total)).Take((stock / pack) - sent.Sum())];
            for (int shop = 0; shop < 5; shop++)
            {
                int units = pack * (sent[shop] + (lucky.Contains(shop) ? 1 : 0));
                shelves[shop][^1] += units;
                store[0] -= units;
            }

            store[^1] += Math.Max(level - store.Sum() - shelves.Sum(shelf => shelf.Sum()), 0);
            cost += 0.25 * store[0];
            foreach ((List<int> shelf, int units) in shelves.Zip(demand, (shelf, own) => (shelf, (int)own[period])))
            {
                cost += Math.Max(shelf[0] - units, 0) + (9 * Math.Max(units - shelf[0], 0));
                shelf[0] = Math.Max(shelf[0] - units, 0);
            }
        }

        Assert.Equal(cost, plan.PlayTogether().Sum(shop => shop.Learners[0].Score.RealisedCost), 1e-6);
    }

    /// <summary>The third has so long a wait, and so cheap a lost sale, that its warehouse is nearly always short.</summary>
    [Theory]
    [InlineData(0.8)]
    [InlineData(0.9, "warehouse={lead_time: 2, holding: 0.25, late: [0.6, 0.3, 0.1], short: {chance: 0.2, share: 0.5}, order_periods: 1}")]
    [InlineData(0.7, "warehouse={lead_time: 6, holding: 0.5}", "costs.lost_sale=4")]
    [InlineData(0.7, "warehouse.order=200")]
    [InlineData(0.9, "supply={lead_time: 1, pack_size: 6, order_periods: {choice: [[1], [3], [5]]}}", "warehouse.order_periods=2")]
    [InlineData(0.8, "demand={type: gamma, mean: 3, cv: 0.4}", "grid_points=40", "supply.pack_size=0.25", "warehouse.pack_size=0.1")]
    public void Planning_together_beats_what_most_chains_do_and_learning_costs_little(double most, params string[] changes)
    {
        ProductLocationResult[] ended = Read(
            Chain, [.. changes, "learners=[{algorithm: informed}, {algorithm: forecast, share: none}, {algorithm: moving-average}]"])
            .PlayTogether();
        double[] costs = [.. Enumerable.Range(0, 3).Select(learner => ended.Sum(shop => shop.Learners[learner].Score.RealisedCost))];

        Assert.InRange(costs[0] / costs[2], 0.2, most);
        Assert.InRange(costs[1] / costs[0], 0.95, 1.08);
    }

    [Fact]
    public void Scarce_stock_goes_where_it_saves_most()
    {
        ProductLocationResult[] ended = Read(
            Chain, "fleet={locations: 8}", "demand.mean=5", "supply.lead_time=1", "costs.lost_sale={choice: [3, 40]}",
            "warehouse={lead_time: 1, holding: 0.25, capacity: 28}").PlayTogether();
        ILookup<bool, double> fillRates = ended.Select(shop => shop.Learners[0].Score)
            .ToLookup(score => score.Ledger.LostSaleCost > 10 * (score.Demand - score.Sales), score => score.FillRate);

        Assert.InRange(fillRates[true].Min(), 0.9, 1);
        Assert.InRange(fillRates[false].Max(), 0, 0.7);
    }

    [Fact]
    public void Stock_is_kept_back_for_shops_that_order_later_in_the_week()
    {
        RunPlan plan = Read(
            Chain, "fleet={locations: 8}", "demand.mean=5", "costs.holding=0.1",
            "supply={lead_time: 1, order_periods: {choice: [[2], [5]]}}",
            "warehouse={lead_time: 1, holding: 0.05, order_periods: 1, capacity: 230}");
        ILookup<bool, double> fillRates = plan.ProductLocations().Zip(plan.PlayTogether())
            .ToLookup(shop => shop.First.Setup.Supply!.OrdersIn(1), shop => shop.Second.Learners[0].Score.FillRate);

        Assert.InRange(fillRates[true].Average() - fillRates[false].Average(), -0.2, 0.3);
    }

    [Fact]
    public void Each_repeat_of_a_recorded_product_has_its_own_warehouse()
    {
        using var folder = new ScratchFolder();
        folder.Write(
            "sales.csv", "location,step,sales\n" + string.Concat(Enumerable.Range(0, 80).Select(row => $"L{row % 2},{row / 2},3\n")));
        double[] CostsWith(int repeats) => [.. RunPlanner.Read(folder.Write("chain.yaml", $$"""
            periods: 2
            repeats: {{repeats}}
            costs: {holding: 1, lost_sale: 9}
            warehouse: {lead_time: 1, holding: 0.5}
            demand: {type: history, file: sales.csv}
            learners: [{algorithm: fixed, levels: 4, warehouse_level: 13}]
            """), []).PlayTogether().Select(shop => shop.Learners[0].Score.RealisedCost)];

        Assert.Equal(Enumerable.Repeat(CostsWith(1), 40).SelectMany(costs => costs), CostsWith(40));
    }

    [Fact]
    public void The_shops_of_a_product_lie_in_one_shard() =>
        Assert.Equal([2000, 2000], Read(Chain, "fleet.locations=2000").Shards.Select(shard => shard.ProductLocations));

    [Theory]
    [InlineData("fleet.locations=5001", "one warehouse can supply 5,000")]
    [InlineData("warehouse.lead_time=0", "from 1 to 365")]
    [InlineData("warehouse={lead_time: 2}", "'holding' is missing")]
    [InlineData("warehouse.shelf_life=3", "'waste' is missing")]
    [InlineData("warehouse.holding={uniform: [1, 2], per: location}", "Use per: product")]
    [InlineData("learners=[{algorithm: fixed, levels: 9}]", "'warehouse_level' is missing")]
    [InlineData("learners=[{algorithm: forecast, warehouse_level: 9}]", "It is for fixed")]
    [InlineData("learners=[{algorithm: optimal}]", "shops that share a warehouse")]
    public void Mistakes_are_refused(string change, string words) =>
        Assert.Contains(words, Assert.Single(MistakesIn(Chain, change)).ToString());
}
