namespace SimCluster.Reports.Tests.Runs;

public sealed class RunFilesTests
{
    private static readonly string[] ProductLocationFiles = ["units.csv", "levels.csv"];

    [Fact]
    public void A_plain_run_writes_the_promised_files_and_columns()
    {
        using var run = new WrittenRun("learners=[{name: lcb, algorithm: dp-lcb}]");

        Assert.Equal(
            ["levels.csv", "load/ticks.csv", "regret.csv", "report.html", "scenario.yaml", "summary.json", "units.csv"], run.Files);
        Assert.StartsWith("product,location,learner,regret,final_gap,realised_cost,fill_rate,group,cell,", run.Text("units.csv"));
        Assert.StartsWith("product,location,learner,period,level,optimal_level,group,cell,settled_level\n", run.Text("levels.csv"));
        Assert.StartsWith("learner,episode,mean_regret,ci_low,ci_high,group,cell,", run.Text("regret.csv"));
        Assert.Equal(["1", "2", "3", "4", "1"], run.Rows("levels.csv").Take(5).Select(row => row["period"]));
        Assert.All(run.Rows("units.csv"), row => Assert.Equal("", row["group"] + row["cell"]));
        Assert.Equal(run.Plan.ResolvedYaml, run.Text("scenario.yaml"));
    }

    [Fact]
    public void A_fixed_level_against_constant_demand_gives_the_figures_of_arithmetic()
    {
        // Each of 4 periods misses 1 of 5 units at a cost of 3, for 150 episodes.
        using var run = new WrittenRun(
            "demand={type: table, values: [5], probabilities: [1]}", "learners=[{name: four, algorithm: fixed, levels: [4, 4, 4, 4]}]");

        Assert.All(run.Rows("units.csv"), row => Assert.Equal(
            ("1800", "12", "1800", "0.8", "1"),
            (row["regret"], row["final_gap"], row["realised_cost"], row["fill_rate"], row["stock_out_rate"])));
        Assert.All(run.Rows("levels.csv"), row => Assert.Equal(("4", "5"), (row["level"], row["optimal_level"])));
        Assert.Equal(1, (double)run.Json["learners"]![0]!["regret_slope"]!, 1e-12);
        Assert.Equal(36_000, (double)run.Json["learners"]![0]!["total_regret"]!);
    }

    [Fact]
    public void With_no_demand_none_is_missed()
    {
        using var run = new WrittenRun("demand={type: table, values: [0], probabilities: [1]}", "episodes=1");

        Assert.All(run.Column("apart", "fill_rate"), rate => Assert.Equal(1, rate));
    }

    [Fact]
    public void Regret_csv_holds_the_fleet_alone_and_groups_have_their_own_file()
    {
        using var run = new WrittenRun(WrittenRun.TwoGroups);

        Assert.Equal(2 * 150, run.Rows("regret.csv").Count);
        Assert.Equal(run.Column("pooled", "regret").Average(), double.Parse(run.Rows("regret.csv")[^1]["mean_regret"]), 1e-9);
        Assert.Equal(["steady", "seasonal"], run.Rows("regret-by-group.csv").Select(row => row["group"]).Distinct());
        Assert.Equal(run.Column("pooled", "regret")[20..].Average(), double.Parse(run.Rows("groups.csv")[^1]["mean_regret"]), 1e-9);
        Assert.Equal(run.Column("pooled", "final_gap")[20..].Max(), double.Parse(run.Rows("groups.csv")[^1]["max_final_gap"]));
    }

    [Fact]
    public void Another_learner_or_product_changes_no_row()
    {
        using var small = new WrittenRun("learners=[{name: pooled, algorithm: thompson, estimator: aggregated}]");
        using var large = new WrittenRun("fleet.products=12");

        Assert.All(ProductLocationFiles, file => Assert.Empty(small.Text(file).Split('\n').Except(large.Text(file).Split('\n'))));
    }

    [Fact]
    public void A_sweep_has_a_tidy_row_for_each_cell_and_learner()
    {
        using var run = new WrittenRun("sweep={episodes: [5, 9], demand.season.phase: [-1, 2]}", "demand.season.amplitude=0.5");

        List<Dictionary<string, string>> cells = run.Rows("cells.csv");
        Assert.Equal(
            ["5 -1 apart", "5 -1 pooled", "5 2 apart", "5 2 pooled", "9 -1 apart", "9 -1 pooled", "9 2 apart", "9 2 pooled"],
            cells.Select(row => $"{row["episodes"]} {row["demand.season.phase"]} {row["learner"]}"));
        Assert.All(cells, cell => Assert.Equal(
            run.Rows("units.csv").Where(row => row["cell"] == cell["cell"] && row["learner"] == cell["learner"])
                .Average(row => double.Parse(row["realised_cost"])),
            double.Parse(cell["mean_realised_cost"]), 1e-9));
        Assert.Equal(-1, (int)run.Json["cells"]![0]!["values"]!["demand.season.phase"]!);
        Assert.Null(run.Json["learners"]![0]!["regret_ci_low"]);
    }

    [Fact]
    public void An_offline_study_has_gaps_and_no_regret()
    {
        using var run = new WrittenRun(WrittenRun.Offline);

        Assert.All(run.Rows("units.csv"), row => Assert.Equal("", row["regret"] + row["realised_cost"] + row["fill_rate"]));
        Assert.All(run.Rows("regret.csv"), row => Assert.Equal("", row["mean_regret"]));
        Assert.Equal("150", run.Rows("gaps.csv")[^1]["episodes"]);
        Assert.Equal(run.Column("saa", "final_gap").Average(), double.Parse(run.Rows("gaps.csv")[^1]["mean_gap"]), 1e-12);
        Assert.Equal(run.Column("saa", "coverage_ratio")[0], (double)run.Json["median_coverage_ratio"]!);
    }

    [Fact]
    public void Levels_on_a_grid_are_in_the_users_units()
    {
        using var run = new WrittenRun("demand={type: normal, mean: 700, sd: 10}", "max_stock=1000", "grid_points=40", "episodes=2");

        Assert.All(run.Rows("levels.csv"), row => Assert.Equal("725", row["optimal_level"]));
        Assert.Equal(4 * (1 + 3) * 25 * 4 * 4, (double)run.Json["discretisation_bound"]!);
        Assert.Contains(run.Summary.ResultNotes, note => note.Key == "discretisation");
    }

    [Fact]
    public void Keys_stay_as_typed_but_never_become_formulas()
    {
        using var run = new WrittenRun(WrittenRun.History);

        Assert.All(
            ProductLocationFiles, file => Assert.Equal(("'=p0", "007"), (run.Rows(file)[0]["product"], run.Rows(file)[0]["location"])));
    }

    [Fact]
    public void Force_knows_every_file_and_the_manual_every_column_and_field()
    {
        string[] most = [WrittenRun.TwoGroups, "sweep={episodes: [2, 3]}"];
        using WrittenRun online = new(most), offline = new([.. most, .. WrittenRun.Offline]);

        // A warehouse's shops cannot be played one at a time, as these are.
        Assert.Equal(RunWriter.FileNames.Order(), online.Files.Union(offline.Files).Append("warehouses.csv").Order());
        IEnumerable<string> columns = offline.Files.Where(file => file.EndsWith(".csv", StringComparison.Ordinal))
            .SelectMany(file => offline.Text(file).Split('\n')[0].Split(','));
        IEnumerable<string> fields = online.Json.AsObject().Concat(online.Json["performance"]!.AsObject()).Select(field => field.Key);
        string[] manual = [.. Page("commands").Split('`', ','), .. Page("compare-learners").Split('`'), "sweep.episodes"];
        Assert.Empty(RunWriter.FileNames.Concat(columns).Concat(fields).Except(manual));

        static string Page(string name) => File.ReadAllText(Repository.PathOf($"docs/{name}.md"));
    }
}
