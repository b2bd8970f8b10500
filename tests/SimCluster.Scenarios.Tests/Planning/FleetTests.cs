using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Planning;

public class FleetTests
{
    private const string DrawnMean = "demand.mean={multiply: [{uniform: [2, 8], per: product}, {uniform: [0.5, 1.5], per: location}]}";

    [Fact]
    public void The_seasonal_wave_gives_the_papers_optimum()
    {
        ProductLocationSetup setup = SmallWith("periods=6", "demand.season.amplitude=0.5").ProductLocations()[0].Setup;

        Assert.Equal([17, 17, 12, 7, 7, 12], setup.Problem.OptimalLevels.ToArray());
        Assert.Equal(24.363170329012185, setup.Problem.OptimalCost, 1e-9);
    }

    [Fact]
    public void A_table_by_period_gives_the_papers_regret()
    {
        RunPlan plan = SmallWith(
            "periods=12", "episodes=2048", "fleet=null", "demand={type: table, probabilities: [0.65, 0.35]}",
            "demand.values=[[15,25],[16,26],[17,27],[16,26],[15,25],[12,22],[9,19],[8,18],[7,17],[8,18],[9,19],[12,22]]");

        Assert.Equal(9312, Assert.Single(plan.ProductLocations()).Play().Learners[0].Score.Regret, 1e-6);
    }

    [Fact]
    public void Probabilities_that_miss_1_only_by_rounding_are_scaled()
    {
        RunPlan rounded = SmallWith("demand={type: table, values: [1, 2, 3], probabilities: [0.333, 0.333, 0.333]}");

        Assert.Equal("probabilities_scaled", Assert.Single(rounded.Notes).Key);
        Assert.Throws<BadInputException>(() => SmallWith("demand={type: table, values: [1, 2], probabilities: [0.333, 0.664]}"));
    }

    [Fact]
    public void More_products_locations_and_learners_change_no_other_rows()
    {
        string[] few = SmallWith(DrawnMean, "learners=[{algorithm: thompson}]").Rows();
        string[] more =
            SmallWith(DrawnMean, "fleet={products: 9, locations: 7}", "learners=[{algorithm: greedy}, {algorithm: thompson}]").Rows();

        Assert.Equal(12, few.Distinct().Count());
        Assert.Subset(more.ToHashSet(), few.ToHashSet());
    }

    [Theory]
    [InlineData("10", 1)]
    [InlineData("{uniform: [2, 8], per: product}", 20)]
    [InlineData("{lognormal: {median: 5, sigma: 0.3}, per: location}", 30)]
    [InlineData("{choice: [2, 5, 8]}", 3)]
    [InlineData("{uniform: [2, 8]}", 600)]
    public void Alike_units_share_one_setup_across_shards(string mean, int setups)
    {
        PlannedProductLocation[] productLocations =
            SmallWith($"demand.mean={mean}", "fleet={products: 20, locations: 30}").ProductLocations();

        Assert.Equal(setups, productLocations.Select(productLocation => productLocation.Setup.Problem).Distinct().Count());
        Assert.Equal(600, productLocations.Select(productLocation => productLocation.Random).Distinct().Count());
    }

    [Theory]
    [InlineData("{uniform: [2, 8]}", 5, 1.732)]
    [InlineData("{choice: [1, 5, 9], weights: [3, 1, 0]}", 2, 1.732)]
    [InlineData("{lognormal: {median: 2, sigma: 0.5}}", 2.266, 1.208)]
    [InlineData("{multiply: [3, {uniform: [0, 2]}, {uniform: [0, 2]}]}", 3, 2.646)]
    public void Draws_have_their_distributions_mean_and_deviation(string holding, double mean, double deviation)
    {
        double[] drawn =
            [.. SmallWith($"costs.holding={holding}", "fleet={products: 70, locations: 70}").ProductLocations().Select(HoldingOf)];

        Assert.Equal(mean, drawn.Average(), 0.1);
        Assert.Equal(deviation, Math.Sqrt(drawn.Average(value => Math.Pow(value - mean, 2))), 0.1);
    }

    [Fact]
    public void Groups_inherit_what_they_leave_out_and_share_locations()
    {
        PlannedProductLocation[] productLocations = SmallWith(
            "costs.holding={uniform: [1, 2], per: location}",
            "fleet.groups=[{name: a, products: 1}, {name: b, products: 2, locations: 1, max_stock: 40, costs: {lost_sale: 9}}]")
                .ProductLocations();

        Assert.Equal(
            ["a-1 L1 0 0", "a-1 L2 0 1", "a-1 L3 0 2", "b-1 L1 1 0", "b-2 L1 2 0"],
            productLocations.Select(each => $"{each.Key.Product} {each.Key.Location} {each.Key.ProductIndex} {each.Key.LocationIndex}"));
        Assert.Equal(HoldingOf(productLocations[0]), HoldingOf(productLocations[4]));
        Assert.NotEqual(HoldingOf(productLocations[0]), HoldingOf(productLocations[1]));
        Assert.Equal((40, 9), (productLocations[4].Setup.Grid.Steps, productLocations[4].Setup.Problem.Costs.LostSale[0]));
    }

    [Fact]
    public void Continuous_demand_takes_quantities_in_the_users_units()
    {
        ProductLocationSetup setup = SmallWith(
            "periods=1", "max_stock=20", "grid_points=400", "opening_stock=2.5", "demand={type: normal, mean: 10, sd: 2}",
            "learners=[{algorithm: fixed, levels: 12.35}]").ProductLocations()[0].Setup;

        // The newsvendor's level is 10 + 2 z at the 75% quantile z, and its cost (h + b) x 2 x the density there.
        Assert.Equal(11.349, setup.Grid.InUnits(setup.Problem.OptimalLevels[0]), 0.05);
        Assert.Equal(2.542, setup.Problem.OptimalCost, 0.001);
        Assert.Equal((247, 50), (setup.Learners[0].Settings.Levels![0], setup.Opening.Steps));
    }

    [Theory]
    [InlineData("{type: uniform, up_to: 2}", new[] { 0, 1, 2 })]
    [InlineData("{type: fixed, levels: 7}", new[] { 7 })]
    [InlineData("{type: optimal, chance_of_max_stock: 0.5}", new[] { 12, 30 })]
    public void A_logging_policy_chooses_the_stock(string logging, int[] stocks)
    {
        RunPlan plan = SmallWith($"logging={logging}", "periods=1", "learners=[{algorithm: dp-ucb}]");
        PlannedProductLocation productLocation = plan.ProductLocations()[0];
        SortedSet<int> held = [];
        ProductLocation.Create(productLocation.Setup, productLocation.Random).Play(new double[50], (_, _, seen) => held.Add(seen[0].Stock));

        Assert.Equal("offline", plan.Scoring.Kind);
        Assert.Equal(stocks, held);
    }

    [Theory]
    [InlineData("fleet={products: 1000, locations: 1000}", 256)]
    [InlineData("fleet={products: 16, locations: 10}", 10)]
    [InlineData("fleet={products: 100, locations: 100}|max_stock=1000|periods=52", 2)]
    public void Shards_follow_the_size_of_the_fleet_and_of_its_state(string overrides, int size)
    {
        RunPlan plan = SmallWith(overrides.Split('|'));

        Assert.Equal(size, plan.Shards[0].ProductLocations);
        Assert.Equal(plan.ProductLocations, plan.Shards.Sum(shard => shard.ProductLocations));
    }

    [Fact]
    public void The_memory_estimate_is_near_what_a_unit_allocates()
    {
        RunPlan plan = SmallWith("periods=12");
        PlannedProductLocation productLocation = plan.ProductLocations()[0];
        productLocation.Play();
        long before = GC.GetAllocatedBytesForCurrentThread();
        ProductLocation.Create(productLocation.Setup, productLocation.Random);

        Assert.InRange(plan.Cells[0].Groups[0].BytesEach / (double)(GC.GetAllocatedBytesForCurrentThread() - before), 1, 1.2);
    }

    [Fact]
    public void Cutting_over_one_percent_of_demand_is_warned_of()
    {
        Assert.Empty(SmallWith("max_stock=18").Notes);
        Assert.Contains("cuts off 1.4%", Assert.Single(SmallWith("max_stock=17").Notes).Text);
        Assert.Single(SmallWith("demand.mean={choice: [1, 40], weights: [50, 1]}", "fleet={products: 30, locations: 30}").Notes);
        Assert.Single(SmallWith(
            "demand={type: negative-binomial, mean: 10, dispersion: {choice: [1, 100], weights: [1, 20]}}", "fleet.products=50").Notes);
    }

    [Fact]
    public void Record_finds_its_units_in_every_cell()
    {
        RunPlan plan = SmallWith("fleet={products: 20, locations: 7}", "sweep.seed=[1, 2]", "record={products: [P19, P2], locations: L7}");
        IEnumerable<ProductLocationKey> keys = plan.Recorded.Select(at => plan.Source.Open(plan.Shards[at.Shard], null)[at.Place].Key);

        Assert.Equal(["P2 L7", "P19 L7", "P2 L7", "P19 L7"], keys.Select(key => $"{key.Product} {key.Location}"));
        Assert.Equal(5, SmallWith("record.first=5").Recorded.Count);
    }

    [Fact]
    public void The_clock_and_thresholds_are_read()
    {
        RunPlan plan = SmallWith(
            "clock={episodes_per_tick: 7, tick_interval: 250ms, checkpoint_interval: 1.5m}",
            "thresholds=[{learner: lcb, metric: mean_regret, max: 5000}]");

        Assert.Equal(new ClockSettings(7, null, TimeSpan.FromSeconds(90)), plan.Clock with { Schedule = null });
        Assert.Equal(2.5, plan.Clock.Schedule!.DueSeconds(10));
        Assert.Equal(new Threshold("lcb", "mean_regret", null, 5000), Assert.Single(plan.Thresholds));
    }

    private static double HoldingOf(PlannedProductLocation productLocation) => productLocation.Setup.Problem.Costs.Holding[0];
}
