namespace SimCluster.Reports.Tests.Runs;

public class RetailTests
{
    private static readonly string[] Costs = ["holding_cost", "lost_sale_cost", "order_cost", "waste_cost"];

    [Theory]
    [InlineData("episodes=30")]
    [InlineData(WrittenRun.History)]
    [InlineData("supply={lead_time: 1, shelf_life: 2}", "costs={holding: 1, lost_sale: 3, order: 1, waste: 2}", "episodes=30")]
    public void The_summary_has_the_means_of_the_retail_columns_whose_costs_add_up(params string[] changes)
    {
        using var run = new WrittenRun(changes);
        double Field(string name) => (double)run.Json["learners"]![0]![name]!;
        double Mean(string column) => run.Column("apart", column).Average();

        Assert.All(
            [.. Costs, "units_sold", "units_lost", "units_wasted", "orders"],
            (string column) => Assert.Equal(Mean(column), Field($"mean_{column}"), 1e-9));
        Assert.Equal(Mean("realised_cost"), Costs.Sum(Mean), 1e-9);
        Assert.Equal(Mean("mean_stock"), Field("mean_stock"), 1e-9);
        Assert.Equal(Field("mean_holding_cost") / Field("mean_units_sold"), Field("periods_of_cover"), 1e-9);
        Assert.Equal(Field("mean_waste_cost") / 2 / (Field("mean_units_wasted") + Field("mean_units_sold")), Field("waste_share"), 1e-9);
        Assert.Contains("Where the cost goes", run.Text("report.html"));
        Assert.Contains("stock before sales", run.Text("report.html"));
    }

    [Fact]
    public void Without_an_optimum_regret_is_blank_in_every_file_and_cost_ranks_the_learners()
    {
        using var run = new WrittenRun("supply={lead_time: 25}", "episodes=12", "fleet={products: 2, locations: 2}");

        Assert.All(run.Rows("units.csv"), row => Assert.Equal("", row["regret"] + row["final_gap"] + row["optimal_cost"]));
        Assert.All(run.Rows("regret.csv"), row => Assert.Equal(("", true), (row["mean_regret"], row["mean_realised_cost"] != "")));
        Assert.All(run.Rows("levels.csv"), row => Assert.Equal("", row["optimal_level"]));
        Assert.Null(run.Json["learners"]![0]!["mean_regret"]);
        Assert.Equal("realised_cost", (string?)run.Json["comparisons"]![0]!["metric"]);
    }

    [Fact]
    public void A_settled_level_does_not_depend_on_the_last_random_draw()
    {
        using var run = new WrittenRun("episodes=12", "max_stock=200", "fleet={products: 40}");
        double Highest(string column) =>
            run.Rows("levels.csv").Where(row => row["learner"] == "apart").Max(row => double.Parse(row[column]));

        Assert.True(Highest("level") > 30);
        Assert.InRange(Highest("settled_level"), 6, 14);
    }

    [Fact]
    public void A_note_says_when_the_start_decides_the_ranking_until_a_warm_up_leaves_it_out()
    {
        string[] changes =
            ["max_stock=900", "learners=[{name: low, algorithm: fixed, levels: 3}, {algorithm: kaplan-meier, estimator: aggregated}]"];
        using WrittenRun cold = new(changes), warm = new([.. changes, "warm_up=1"]);

        Assert.Contains("without the run's first episode, kaplan-meier has", NoteOf(cold, "start_decides_ranking"));
        Assert.Equal((null, "kaplan-meier"), (NoteOf(warm, "start_decides_ranking"), (string?)warm.Json["winner"]));
    }

    [Fact]
    public void A_note_names_the_learners_that_are_trapped_and_no_others()
    {
        using var run = new WrittenRun("learners=[{algorithm: greedy}, {algorithm: thompson, estimator: aggregated}, {algorithm: dp-lcb}]");

        Assert.Matches("^Trapped below the optimum: greedy in [0-9.]+% of the product-locations\\.", NoteOf(run, "trapped_below_optimum"));
        Assert.EndsWith("In this run, thompson escapes the trap and costs less.", NoteOf(run, "trapped_below_optimum"));
    }

    [Fact]
    public void A_learner_that_costs_more_than_the_trapped_one_is_not_advised()
    {
        using var run = new WrittenRun("episodes=60", "learners=[{algorithm: greedy}, {algorithm: dp-lcb}]");

        Assert.Contains("Add the learner forecast", NoteOf(run, "trapped_below_optimum"));
        Assert.DoesNotContain("dp-lcb", NoteOf(run, "trapped_below_optimum"));
    }

    [Fact]
    public void A_learner_that_lags_a_rising_season_but_meets_the_demand_is_not_trapped()
    {
        using var run = new WrittenRun(
            "episodes=65", "periods=7", "costs={holding: 0.004, lost_sale: 1}", "supply={lead_time: 5, order_periods: [6], pack_size: 4}",
            "demand={type: poisson, mean: 0.35, year: {amplitude: 0.5}}", "learners=[{algorithm: forecast, share: none}]");

        Assert.InRange((double)run.Json["learners"]![0]!["fill_rate"]!, 0.95, 1);
        Assert.Null(NoteOf(run, "trapped_below_optimum"));
    }

    [Fact]
    public void The_summary_says_who_recovers_from_a_shift_and_when()
    {
        using var run = new WrittenRun(
            "demand.shifts=[{episode: 120, factor: 1.8}]", "learners.apart={name: stuck, algorithm: dp-lcb, estimator: aggregated}",
            "learners.pooled.memory=20");

        int?[] episodes = [.. run.Json["recoveries"]!.AsArray().Select(recovery => (int?)recovery!["episodes_to_recover"])];

        Assert.Null(episodes[0]);
        Assert.InRange(episodes[1]!.Value, 1, 20);
        Assert.Contains("not within 31 episodes", run.Text("report.html"));
    }

    [Fact]
    public void The_headline_of_a_real_shelf_is_the_chains_saving_over_the_episodes_that_count()
    {
        using var run = new WrittenRun(
            WrittenRun.TwoGroups, "supply={lead_time: 1}", "episodes=14", "warm_up=4", "repeats=2",
            "learners=[{name: today, algorithm: fixed, levels: 30}, {name: worse, algorithm: fixed, levels: 40}, {algorithm: forecast}]");
        (double rule, double own) = (run.Column("today", "realised_cost").Sum() / 2, run.Column("forecast", "realised_cost").Sum() / 2);
        double steady = run.Rows("units.csv").Where(row => row["group"] == "steady" && row["learner"] == "today")
            .Sum(row => double.Parse(row["realised_cost"])) / 2;

        Assert.StartsWith(
            $"Over the 10 episodes after the warm-up, the whole chain of 40 product-locations pays {own:#,0} with forecast and {rule:#,0} "
            + $"with today: forecast saves {rule - own:#,0}, or ",
            run.Summary.Finding);
        Assert.Contains($"steady</td><td>20</td><td>{steady:#,0}</td>", run.Text("report.html"));
        Assert.DoesNotContain("the whole run", run.Text("report.html"));
        var charts = new CurveCharts(run.Plan, run.Summary.Whole, CurveCharts.Fine);
        Assert.Equal(5, charts.Loss().Series[0].X[0]);
        Assert.Equal(rule / 40, charts.CostPerEpisode().Series[0].Y.Sum(), 1e-6);
    }

    private static string? NoteOf(WrittenRun run, string key) => run.Summary.ResultNotes.SingleOrDefault(note => note.Key == key)?.Text;
}
