using System.Globalization;

namespace SimCluster.Scenarios.Tests.Planning;

public sealed class OptionalMaxStockTests : IDisposable
{
    private const int Weeks = 30, Days = 7 * Weeks;
    private const string RealShelf = "supply={lead_time: 3, order_periods: [2], pack_size: 2}";

    private const string Replay = """
        periods: 7
        costs: {holding: 0.1, lost_sale: 2}
        demand: {type: history, file: sales.csv}
        learners: [{algorithm: thompson}]
        """;

    private readonly ScratchFolder _folder = new();

    /// <summary>Every algorithm that learns, on each shelf that it can run. The yardsticks are told the whole series by design.</summary>
    public static IEnumerable<object[]> Learners =>
        from kind in LearnerCatalog.BuiltIn.Kinds
        where kind.Has(LearnerTraits.Online) && !kind.Has(LearnerTraits.GivenLevels | LearnerTraits.OptimalLevels)
        from isReal in kind.Has(LearnerTraits.Supply) ? new[] { false, true } : [false]
        select new object[] { kind.Name, isReal };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("{type: poisson, mean: 10, season: {amplitude: 0.8}}")]
    [InlineData("{type: poisson, mean: 0.01}")]
    [InlineData("{type: negative-binomial, mean: {lognormal: {median: 3, sigma: 1}}, dispersion: {uniform: [0.5, 4], per: product}}")]
    [InlineData("{type: poisson, mean: 4, trend: 0.05, promotions: {episodes: [20], lift: 3}}")]
    [InlineData("{type: table, values: [0, 50], probabilities: [0.99, 0.01]}")]
    [InlineData("{type: gamma, mean: {uniform: [2, 9]}, cv: 0.8}")]
    [InlineData("{type: lognormal, mean: 5, cv: 0.5}")]
    [InlineData("{type: normal, mean: 50, sd: 5}")]
    public void The_default_cuts_no_demand_and_is_not_far_above_it(string demand)
    {
        RunPlan plan = Plans.SmallWith("max_stock=null", $"demand={demand}");
        ProductLocationSetup[] setups = [.. plan.ProductLocations().Select(each => each.Setup)];
        double third = Math.Floor(setups[0].Grid.Top / 3);

        Assert.All(setups, setup => Assert.InRange(setup.ShareCut, 0, 1e-5));
        Assert.DoesNotContain(plan.Notes, note => note.Key == "warning_demand_cut");
        Assert.True(third < 2 || demand.Contains("table") || demand.Contains("trend") || Plans
            .SmallWith($"max_stock={third}", $"demand={demand}").ProductLocations().Any(each => each.Setup.ShareCut > 1e-5));
        Assert.Equal(plan.Rows(), RunPlanner.Restore(plan.Stored.ToBytes()).Rows());
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.5)]
    public void A_quiet_product_by_weight_gets_fine_enough_steps_beside_a_busy_one(double quiet)
    {
        RunPlan plan = Plans.SmallWith("max_stock=null", $"demand={{type: gamma, mean: {{choice: [{quiet}, {40 * quiet}]}}, cv: 0.4}}");

        Assert.InRange(plan.ProductLocations()[0].Setup.Grid.Step, 0, quiet / 5);
    }

    [Fact]
    public void The_default_holds_every_level_that_is_given()
    {
        string file = _folder.Write("levels.csv", "product,level\n,140\n");
        RunPlan plan = Plans.SmallWith(
            "max_stock=null", $"learners=[{{algorithm: fixed, levels: 90}}, {{name: file, algorithm: fixed, levels_file: '{file}'}}]");

        Assert.Equal([90, 140], plan.ProductLocations()[0].Play().Learners.Select(learner => learner.Levels[0]));
    }

    [Fact]
    public void Demand_too_large_to_count_is_refused_with_its_cure() =>
        Assert.Contains("Count in packs", Assert.Single(Plans.MistakesIn(Plans.Small, "max_stock=null", "demand.mean=9000")).Message);

    [Theory]
    [MemberData(nameof(Learners))]
    public void A_late_record_changes_no_earlier_decision(string algorithm, bool isReal)
    {
        string[] changes = [$"learners=[{{algorithm: {algorithm}, share: none}}]", .. isReal ? new[] { RealShelf } : []];
        foreach ((double unit, double late) in new[] { (1, 150), (1, 2.5), (0.35, 9.9) })
        {
            double[] sales = Sales(day => 9, unit), changed = [.. sales[..^1], late];

            Assert.Equal(Stocks(sales, changes)[..^7], Stocks(changed, changes)[..^7]);
        }
    }

    [Theory]
    [InlineData("thompson")]
    [InlineData("dp-lcb, confidence: tight")]
    [InlineData("gradient")]
    [InlineData("forecast, share: none")]
    public void A_series_that_grows_far_beyond_its_first_sales_is_followed(string learner)
    {
        double[] sales = Sales(day => day < 35 ? 2 : 60, unit: 1);

        double[] stocks = Stocks(sales, $"learners=[{{algorithm: {learner}}}]");

        Assert.InRange(sales.Zip(stocks, Math.Min).TakeLast(35).Sum() / sales.TakeLast(35).Sum(), 0.9, 1);
    }

    [Theory]
    [InlineData("moving-average", 0.4)]
    [InlineData("moving-average", 40)]
    [InlineData("thompson", 0.4)]
    [InlineData("thompson", 40)]
    [InlineData("kaplan-meier", 0.4)]
    [InlineData("kaplan-meier", 40)]
    [InlineData("sales-as-demand", 0.4)]
    public void On_a_real_shelf_a_learner_starts_small_and_climbs(string algorithm, double mean)
    {
        RunPlan plan = Plans.SmallWith(
            "periods=7", "episodes=30", "max_stock=200", $"demand.mean={mean}", "costs={holding: 0.01, lost_sale: 2}", RealShelf,
            $"learners=[{{algorithm: {algorithm}}}]");
        foreach (PlannedProductLocation member in plan.ProductLocations())
        {
            Observation[] seen = Records(member);

            // An order lasts for ten periods. Starting from max_stock would put 2,000 on the shelf.
            Assert.InRange(seen.Max(record => record.Stock), 1, 30 * (mean + 1));
            Assert.InRange(seen.TakeLast(140).Count(record => record.SoldOut), 0, 28);
        }
    }

    [Fact]
    public void A_pack_that_does_not_pay_for_a_demand_of_one_is_still_tried()
    {
        RunPlan plan = Plans.SmallWith(
            "periods=7", "episodes=40", "max_stock=90", "demand.mean=40", "costs={holding: 0.01, lost_sale: 1, waste: 2}",
            "supply={lead_time: 1, pack_size: 30, shelf_life: 2}", "learners=[{algorithm: thompson}]");

        Assert.InRange(Records(plan.ProductLocations()[0]).TakeLast(70).Average(record => record.Sales), 30, 50);
    }

    [Fact]
    public void With_a_max_stock_the_papers_learners_start_from_it() =>
        Assert.Equal(30, Records(Plans.SmallWith().ProductLocations()[0])[0].Stock);

    [Fact]
    public void Series_that_share_their_counts_get_one_grid()
    {
        _folder.Write("sales.csv", "product,location,date,sales\n" + string.Join('\n',
            from shop in Enumerable.Range(1, 2)
            from day in Enumerable.Range(1, 14)
            select $"a,{shop},2024-01-{day:00},{shop * day}"));

        RunPlan plan = RunPlanner.Read(_folder.Write("replay.yaml", Replay), ["learners.thompson.share=product"]);

        Assert.Single(plan.ProductLocations().Select(member => member.Setup.Grid).Distinct());
    }

    [Fact]
    public void A_learner_of_the_users_is_told_a_max_stock_that_no_late_record_moves()
    {
        double[] sales = Sales(day => 9, unit: 1);
        int Told(double[] series) => Plan(series, "learners=[{algorithm: external}]").ProductLocations()[0].Setup.StepsForUsers;

        Assert.InRange(Told(sales), sales.Max(), 10 * sales.Max());
        Assert.Equal(Told(sales), Told([.. sales[..^1], 400]));
    }

    private static double[] Sales(Func<int, int> meanOn, double unit)
    {
        var random = new Random(4);
        return
        [
            .. Enumerable.Range(0, Days)
                .Select(day => Math.Round(unit * Enumerable.Range(0, 4 * meanOn(day)).Count(_ => random.Next(4) == 0), 2)),
        ];
    }

    private static Observation[] Records(PlannedProductLocation member)
    {
        List<Observation> records = [];
        double[] demand = new double[member.Setup.Episodes * member.Setup.Periods];
        member.Setup.DrawDemand(member.Random, 0, demand);
        ProductLocation.Create(member.Setup, member.Random).Play(demand, (learner, _, seen) => records.AddRange(learner == 0 ? seen : []));
        return [.. records];
    }

    private double[] Stocks(double[] sales, params string[] changes)
    {
        PlannedProductLocation member = Plan(sales, changes).ProductLocations()[0];
        return [.. Records(member).Select(record => Math.Round(member.Setup.Grid.InUnits(record.Stock), 6))];
    }

    private RunPlan Plan(double[] sales, params string[] changes)
    {
        _folder.Write("sales.csv", "date,sales\n" + string.Join('\n', sales.Select((sold, day) =>
            string.Create(CultureInfo.InvariantCulture, $"{new DateOnly(2024, 1, 1).AddDays(day):yyyy-MM-dd},{sold}"))));
        return RunPlanner.Read(_folder.Write("replay.yaml", Replay), changes);
    }
}
