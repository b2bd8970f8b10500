using System.Text.Json;
using System.Text.Json.Nodes;
using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Planning;

public sealed class RealShelfTests : IDisposable
{
    private const string Shop = """
        episodes: 300
        periods: 3
        max_stock: 14
        fleet: {products: 40, locations: 1}
        costs: {holding: 1, lost_sale: 6, order: 1}
        supply: {lead_time: 2, order_periods: [1, 3], pack_size: 2}
        demand: {type: poisson, mean: 3}
        learners: [{algorithm: informed}]
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Replays_give_the_totals_of_the_plain_implementation() => Assert.All(
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/SimCluster.Core.Tests/Cases/supply-replays.json")))!.AsArray(), one =>
        {
            JsonObject supply = one!["terms"]!.DeepClone().AsObject(), costs = [];
            foreach (string key in new[] { "holding", "lost_sale", "order", "waste" })
            {
                costs[key] = supply[key]!.DeepClone();
                supply.Remove(key);
            }

            // A file ends with its last record, so one more follows the episodes that are played.
            string[] rows = [.. one["demands"]!.AsArray().Select((sold, step) => $"{step},{sold}\n")];
            _folder.Write("sales.csv", $"step,sales\n{string.Concat(rows)}{rows.Length},1\n");
            Score score = Plan($$"""
                periods: {{one["periods"]}}
                episodes: {{rows.Length / (int)one["periods"]!}}
                opening_stock: {{one["opening_stock"]}}
                costs: {{costs.ToJsonString()}}
                supply: {{supply.ToJsonString()}}
                demand: {type: history, file: sales.csv, leading_zeros: keep}
                learners:
                  - algorithm: fixed
                    levels: {{one["levels"]!.ToJsonString()}}
                    reorder_points: {{one["reorder_points"]!.ToJsonString()}}
                """).ProductLocations()[0].Play().Learners[0].Score;

            Assert.Equal(
                one["totals"].Deserialize<Dictionary<string, double>>()!.Values,
                [score.RealisedCost, score.Sales, score.Demand - score.Sales, score.Ledger.Wasted, score.Ledger.Orders]);
        });

    [Theory]
    [InlineData("supply.late=[0.5, 0.3]", "add up to 0.8")]
    [InlineData("supply.late=0.2", "a list such as [0.8, 0.15, 0.05]")]
    [InlineData("supply.short={chance: 0.1}", "'share' is missing")]
    [InlineData("supply.short={chance: 10, share: 0.5}", "a number from 0 to 1")]
    [InlineData("supply={pack_size: 4, min_order: 9, capacity: 11}", "least order of 12")]
    public void Mistaken_terms_of_a_supplier_are_refused(string change, string words) =>
        Assert.Contains(words, Assert.Single(MistakesIn(Shop, change)).ToString());

    [Fact]
    public void Every_learner_meets_the_same_late_and_short_deliveries_and_each_shop_its_own()
    {
        RunPlan plan = Read(
            Shop, "fleet.products=2", "demand={type: table, values: [3], probabilities: [1]}", "supply.late=[0.5, 0.5]",
            "supply.short={chance: 0.2, share: 0.5}", "supply.min_order=4",
            "learners=[{name: a, algorithm: fixed, levels: 14}, {name: b, algorithm: fixed, levels: 14}]");
        double[][] costs = [.. plan.ProductLocations().Select(one => one.Play().Learners.Select(own => own.Score.RealisedCost).ToArray())];

        Assert.All(costs, shop => Assert.Equal(shop[0], shop[1]));
        Assert.NotEqual(costs[0][0], costs[1][0]);
        Assert.Contains(plan.Notes, note => note.Key == "regret_not_computed" && note.Text.Contains("never late or short"));
    }

    /// <summary>The two differ by the noise of demand, and by the value of the first and last shelf, which is small here.</summary>
    [Theory]
    [InlineData("{algorithm: optimal}")]
    [InlineData("{algorithm: fixed, levels: 11}")]
    [InlineData("{algorithm: moving-average, window: 3}")]
    [InlineData("{algorithm: thompson}")]
    [InlineData("{algorithm: fixed, levels: 11}", "supply.min_order=7")]
    [InlineData("{algorithm: dp-lcb, confidence: tight}")]
    [InlineData("{algorithm: kaplan-meier}", "supply={lead_time: 1, shelf_life: 2, issue: lifo}", "costs.waste=2")]
    public void Mean_regret_is_realised_cost_less_the_optimal_cost(string learner, params string[] changes)
    {
        // The warm-up ends the wait for the first delivery, which no order could have shortened.
        ProductLocationResult[] ended =
            [.. Read(Shop, [$"learners=[{learner}]", "warm_up=20", .. changes]).ProductLocations().Select(one => one.Play())];
        double[] differences =
            [.. ended.Select(one => one.Learners[0].Score.RealisedCost - (280 * one.OptimalCost) - one.Learners[0].Score.Regret)];
        double mean = differences.Average(), error = Math.Sqrt(differences.Sum(one => (one - mean) * (one - mean)) / 39 / 40);

        Assert.InRange(mean, -3 * error, 3 * error);
        Assert.InRange(error, 0, 0.01 * 280 * ended[0].OptimalCost);
        Assert.All(ended, one => Assert.Equal(learner.Contains("optimal"), one.Learners[0].Score.Regret == 0));
    }

    [Fact]
    public void The_four_costs_add_up_on_either_shelf_and_on_a_grid() => Assert.All(
        new[]
        {
            Read(Small), Read(Shop, "episodes=20", "supply.shelf_life=3", "costs.waste=2"),
            Read(Shop, "episodes=20", "demand={type: gamma, mean: 3, cv: 0.5}", "grid_points=50", "supply.pack_size=0.75"),
        }.SelectMany(plan => plan.ProductLocations()[0].Play().Learners, (_, learner) => learner.Score),
        score => Assert.Equal(
            score.Ledger.HoldingCost + score.Ledger.LostSaleCost + score.Ledger.OrderCost + score.Ledger.WasteCost, score.RealisedCost,
            1e-9));

    [Fact]
    public void Orders_are_whole_packs_even_on_a_grid()
    {
        ProductLocationResult ended =
            Read(Shop, "demand={type: gamma, mean: 3, cv: 0.5}", "grid_points=50", "supply.pack_size=0.75").ProductLocations()[0].Play(20);
        double[] packs = [.. ended.Learners[0].Trace.Select(period => period.Ordered * ended.Grid.Step / 0.75)];

        Assert.All(packs, count => Assert.Equal(Math.Round(count), count, 1e-9));
        Assert.InRange(packs.Average() * 0.75, 2.3, 3.5);
    }

    [Theory]
    [InlineData("supply={}")]
    [InlineData("supply=null", "costs.order=0")]
    public void A_warm_up_counts_in_no_total_but_changes_nothing_else(params string[] shelf)
    {
        Score After(int episodes, int warmUp) =>
            Read(Shop, ["learners=[{algorithm: thompson}]", $"warm_up={warmUp}", .. shelf]).ProductLocations()[0]
                .Play(episodes).Learners[0].Score;

        (Score start, Score whole, Score rest) = (After(5, 0), After(30, 0), After(30, 5));

        Assert.Equal(whole.Regret - start.Regret, rest.Regret, 1e-9);
        Assert.Equal((whole.RealisedCost - start.RealisedCost, 25 * 3), (rest.RealisedCost, rest.Periods));
        Assert.Equal(0, After(5, 5).Ledger.Orders);
    }

    [Fact]
    public void A_service_level_stands_for_the_lost_sale_cost_whose_best_level_achieves_it()
    {
        ProductLocationResult ended = SmallWith(
            "costs={holding: 2, service_level: 0.95}", "episodes=2000", "learners=[{algorithm: optimal}]").ProductLocations()[0].Play();

        // For a Poisson mean of 10, demand is at most 14 with a chance of 0.917, and at most 15 with one of 0.951.
        Assert.Equal([15, 15, 15], ended.OptimalLevels);
        Assert.Equal(0.951, LearnerMetrics.Named("service_level").Of!(ended.TallyOf(0)), 0.01);
    }

    [Fact]
    public void Regret_is_blank_only_where_it_cannot_be_afforded()
    {
        RunPlan plan = Read(Shop, "episodes=3", "fleet={groups: [{name: near}, {name: far, supply: {lead_time: 30}}]}");

        Assert.Equal([false, true], plan.ProductLocations().Select(one => double.IsNaN(one.Play().Learners[0].Score.Regret)));
        Assert.Equal("realised_cost", plan.Scoring.RankedColumn);
        Assert.Matches("in far .* states", plan.Notes.Single(note => note.Key == "regret_not_computed").Text);
        Assert.Equal("regret", Read(Shop).Scoring.RankedColumn);
    }

    [Fact]
    public void A_history_among_other_groups_is_split_by_its_column_and_takes_terms_from_its_cost_file()
    {
        _folder.Write("sales.csv", "product,store,dept,step,sales\n" + string.Concat(
            from product in new[] { "milk,1,dairy", "milk,2,dairy", "rye,1,bread", "salt,1," }
            from step in Enumerable.Range(1, 12)
            select $"{product},{step},{step % 4}\n"));
        _folder.Write("costs.csv", "product,Lead time,pack_size,colour\nmilk,1,4,white\n,3,,\n");
        RunPlan plan = Plan("""
            periods: 3
            max_stock: 9
            costs: {holding: 1, lost_sale: 3}
            fleet:
              groups:
                - {name: made-up, demand: {type: poisson, mean: 2}}
                - {name: real, demand: {type: history, file: sales.csv, group_column: dept, cost_file: costs.csv}}
            learners: [{algorithm: greedy}]
            """);
        RunPlan restored = RunPlanner.Restore(plan.Stored.ToBytes());

        Assert.Equal(["made-up", "real: (none)", "real: bread", "real: dairy"], restored.Cells[0].Groups.Select(group => group.Name));
        Assert.Equal(
            ["made-up-1  ", "salt 3 1", "rye 3 1", "milk 1 4", "milk 1 4"],
            restored.ProductLocations(plan).Select(one => $"{one.Key.Product} {one.Setup.Supply?.LeadTime} {one.Setup.Supply?.PackSize}"));
        Assert.Equal((4, "replay"), (plan.Episodes, plan.Scoring.Kind));
        Assert.Contains("'colour'", plan.Notes.Single(note => note.Key == "warning_cost_file_unknown_columns").Text);
    }

    [Theory]
    [InlineData("product,location,period,level\n,,,4\nP2,L1,,7", "", "4 4 4|7 7 7")]
    [InlineData("product,learner,period,level,settled_level\n,a,,9,5\n,b,1,1,\n,b,2,2,\n,b,3,3,", ", levels_of: b", "1 2 3|1 2 3")]
    [InlineData("product;learner;level;settled_level\n;fixed;9;5,0\n;b;1;1", "", "5 5 5|5 5 5")]
    [InlineData("product,learner,level\n,a,9\n,b,1", "", "Choose one of them with levels_of")]
    [InlineData("product,level\nP1,9", "", "no levels for 'P2' at 'L1'")]
    [InlineData("product,period,level\n,1,9", "", "no level for period 2")]
    [InlineData("product,period,level\n,7,9", "", ":2: The period is 7")]
    [InlineData("product,level\n,9\n,8", "", ":3: The level of")]
    [InlineData("product,level\n,-1", "", ":2: The level is -1")]
    [InlineData("product,stock\nP1,1", "", "needs a column")]
    public void A_levels_file_gives_each_product_location_its_levels_or_is_refused(string file, string keys, string expected)
    {
        _folder.Write("levels.csv", file);
        string Outcome()
        {
            RunPlan plan = Plan(Small, "fleet={products: 2}", $"learners=[{{algorithm: fixed, levels_file: levels.csv{keys}}}]");
            PlannedProductLocation[] restored = RunPlanner.Restore(plan.Stored.ToBytes()).ProductLocations(plan);
            return string.Join('|', restored.Select(one => string.Join(' ', one.Play().Learners[0].Levels)));
        }

        Assert.Contains(expected, expected.Contains('|') ? Outcome() : Assert.Throws<BadInputException>(Outcome).Message);
    }

    [Theory]
    [InlineData("supply.order_periods=[1, 4]", "There is no period 4")]
    [InlineData("supply.order_periods=[1, 1]", "listed twice")]
    [InlineData("supply.pack_size=0", "whole number from 1")]
    [InlineData("supply.pack_size=1.5", "whole number from 1")]
    [InlineData("supply.capacity=1", "larger than the capacity")]
    [InlineData("supply.lead_time=-1", "from 0 to 365")]
    [InlineData("supply.lead_time=[1, 2, 3]", "A list will not do")]
    [InlineData("supply.leadtime=1", "Did you mean 'lead_time'")]
    [InlineData("supply.issue=lifo", "nothing expires")]
    [InlineData("costs.waste=2", "nothing expires")]
    [InlineData("fleet.groups=[{name: a, costs: {waste: 1}}, {name: b, costs: {waste: 0}, supply: {shelf_life: 2}}]", "nothing expires")]
    [InlineData("costs.service_level=0.9", "only one of the two")]
    [InlineData("costs={holding: 1, service_level: 95}", "such as 0.95")]
    [InlineData("costs={holding: 0, service_level: 0.9}", "holding cost, which is 0")]
    [InlineData("warm_up=300", "none would be left")]
    [InlineData("logging={type: uniform}", "logging cannot be used with supply")]
    [InlineData("learners=[{algorithm: gradient}]", "gradient has no model of demand to plan deliveries from")]
    [InlineData("learners=[{algorithm: sail-ce}]", "Use one of: dp-lcb, greedy, kaplan-meier")]
    [InlineData("learners=[{algorithm: fixed, levels: 5, reorder_points: 6}]", "above its level")]
    [InlineData("learners=[{algorithm: greedy, window: 6}]", "It is for moving-average")]
    [InlineData("learners=[{algorithm: optimal}]|supply.lead_time=40", "states, which is too many")]
    [InlineData("learners=[{algorithm: optimal}]|demand.trend=0.001", "demand that does not move")]
    [InlineData("thresholds=[{learner: informed, metric: mean_regret, max: 1}]|supply.lead_time=40", "Use mean_realised_cost")]
    [InlineData("thresholds=[{learner: informed, metric: mean_final_gap, max: 1}]", "No levels are optimal")]
    public void What_makes_no_sense_is_refused_with_its_cure(string changes, string words) =>
        Assert.Contains(words, Assert.Single(MistakesIn(Shop, changes.Split('|'))).Message);

    private RunPlan Plan(string yaml, params string[] changes) => RunPlanner.Read(_folder.Write("scenario.yaml", yaml), changes);
}
