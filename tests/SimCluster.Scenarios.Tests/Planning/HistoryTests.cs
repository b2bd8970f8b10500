namespace SimCluster.Scenarios.Tests.Planning;

public sealed class HistoryTests : IDisposable
{
    private const string Backtest = """
        periods: 2
        costs: {holding: 1, lost_sale: 3}
        demand: {type: history, file: sales.csv}
        learners: [{algorithm: fixed, levels: 4}, {algorithm: greedy}]
        """;

    private const string Sales = """
        date,bread,flour,water
        2024-01-01,3,0.5,5000
        2024-01-02,5,1.25,9000
        2024-01-03,6,0.75,7000
        2024-01-04,2,,6000
        2024-01-05,9,1,8000
        """;

    private readonly ScratchFolder _folder = new();

    public HistoryTests() => _folder.Write("sales.csv", Sales);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("estimate", 4, 30)]
    [InlineData("keep", 4, 4)]
    [InlineData("no-record", double.NaN, double.NaN)]
    public void A_period_that_sold_out_is_estimated_unless_the_user_says_otherwise(string rule, double least, double most)
    {
        _folder.Write("sales.csv", "step,sales,stock\n1,3,4\n2,0,4\n3,4,4\n4,3,4");
        RunPlan plan = rule == "estimate" ? Read() : Read($"demand.sold_out={rule}");
        double[] demand = new double[4];
        plan.ProductLocations()[0].Setup.DrawDemand(default, 0, demand);

        Assert.Equal([3, 0, 3], demand.Where((_, step) => step != 2));
        Assert.InRange(demand[2], least, most);
    }

    [Fact]
    public void A_replay_knows_each_periods_date_promotion_and_whether_the_shop_is_open()
    {
        _folder.Write("sales.csv", "date,sales,promo,open\n2024-01-01,3,,1\n2024-01-02,9,1,1\n2024-01-03,,,0\n2024-01-04,2,,1");
        ShopCalendar calendar = Read().ProductLocations()[0].Setup.Calendar!;

        Assert.Equal(new Period { Date = new(2024, 1, 2), IsPromoted = true }, calendar(0, 1));
        Assert.Equal(new Period { Date = new(2024, 1, 3), IsShut = true }, calendar(1, 0));
        Assert.Equal(new Period { Date = new(2024, 1, 6) }, calendar(2, 1));
    }

    [Fact]
    public void Each_series_is_replayed_on_its_own_grid()
    {
        RunPlan plan = Read();
        PlannedProductLocation[] productLocations = plan.ProductLocations();

        Assert.Equal(("replay", 2), (plan.Scoring.Kind, plan.Episodes));
        Assert.Equal([1, 0.02, 100], productLocations.Select(productLocation => Math.Round(productLocation.Setup.Grid.Step, 9)));
        Assert.All(productLocations, productLocation => Assert.Equal(0, productLocation.Setup.ShareCut));

        // A level of 4 against 3, 5, 6 and 2 leaves 1, misses 1, misses 2 and leaves 2.
        Assert.Equal(1 + 3 + 6 + 2, productLocations[0].Play().Learners[0].Score.RealisedCost);
        Assert.Equal(3, productLocations[1].Play().Learners[0].Score.Periods);
    }

    [Fact]
    public void The_user_is_told_what_was_assumed()
    {
        Assert.Subset(Keys(Read()), new HashSet<string> { "partial_episode", "regret_in_sample" });
        Assert.DoesNotContain(Keys(Read()), key => key.StartsWith("warning_", StringComparison.Ordinal));
        Assert.Contains("warning_demand_cut", Keys(Read("max_stock=10")));
        Assert.Contains("warning_grid_too_coarse", Keys(Read("max_stock=10000")));

        static HashSet<string> Keys(RunPlan plan) => [.. plan.Notes.Select(note => note.Key)];
    }

    [Fact]
    public void Only_resampling_can_outlast_the_file()
    {
        Assert.Contains("holds 2 whole episodes", Assert.Throws<BadInputException>(() => Read("episodes=3")).Message);
        Assert.Contains("less than one episode", Assert.Throws<BadInputException>(() => Read("periods=7")).Message);

        RunPlan plan = Read("episodes=50", "demand.mode=resample");
        Assert.Equal(("online", 100), (plan.Scoring.Kind, plan.ProductLocations()[0].Play().Learners[0].Score.Periods));
    }

    [Fact]
    public void A_restored_plan_needs_no_file()
    {
        RunPlan plan = Read("sweep.periods=[1, 2]", "record.products=flour", "costs.holding={uniform: [1, 2]}");
        File.Delete(_folder.PathOf("sales.csv"));
        RunPlan restored = RunPlanner.Restore(plan.Stored.ToBytes());

        Assert.Equal([5, 2], restored.Cells.Select(cell => cell.Episodes));
        Assert.Equal(plan.Rows(), restored.Rows(inputsFrom: plan));
        Assert.Equal(plan.Notes, restored.Notes);
        Assert.Equal(plan.Recorded, restored.Recorded);
    }

    [Fact]
    public void The_resolved_scenario_repeats_the_run_from_another_folder()
    {
        _folder.Write("other.csv", Sales.Replace(",3,", ",1,"));
        RunPlan plan = Read("sweep.demand.file=[sales.csv, other.csv]", "sweep.periods=[1, 2]");

        Assert.Equal(plan.Rows(), Plans.Read(plan.ResolvedYaml).Rows());
    }

    private RunPlan Read(params string[] overrides) => RunPlanner.Read(_folder.Write("backtest.yaml", Backtest), overrides);
}
