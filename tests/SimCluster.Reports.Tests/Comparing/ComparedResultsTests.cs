using System.Text.Json.Nodes;
using SimCluster.Reports.Tests.Runs;

namespace SimCluster.Reports.Tests.Comparing;

public sealed class ComparedResultsTests : IDisposable
{
    private const string Short = "episodes=30", Good = "learners=[{name: mine, algorithm: thompson}]";
    private const string Bad = "learners=[{name: mine, algorithm: dp-lcb}]";

    private readonly List<WrittenRun> _runs = [];

    public void Dispose() => _runs.ForEach(run => run.Dispose());

    /// <summary>A run compares its own learners with separate code, from memory. 130 products is more than there are clusters.</summary>
    [Fact]
    public void Two_runs_of_one_learner_each_give_the_interval_of_one_run_of_both()
    {
        string[] fleet = ["episodes=5", "fleet={products: 130, locations: 2}", "demand.mean={uniform: [2, 8], per: product}"];
        JsonNode within = Run([.. fleet, "learners=[{algorithm: greedy}, {algorithm: dp-lcb}]"]).Json["comparisons"]![0]!;

        RunComparison comparison = Compare([.. fleet, "learners=[{algorithm: dp-lcb}]"], [.. fleet, "learners=[{algorithm: greedy}]"]);

        ResultChange across = Regrets(comparison).Single();
        Assert.Equal((260, ("dp-lcb", "greedy")), (across.Pairs, across.Learner));
        Assert.Equal((double)within["mean_difference"]!, across.Change.Difference, 1e-9);
        Assert.Equal(((double)within["ci_low"]!, (double)within["ci_high"]!), (across.Change.Low, across.Change.High));
    }

    [Theory]
    [InlineData("seed=2", "seed")]
    [InlineData("episodes=31", "episodes")]
    [InlineData("max_stock=19", "max_stock")]
    [InlineData("demand.season.amplitude=0.2", "demand.season.amplitude")]
    public void Different_demand_is_not_paired_and_the_note_names_the_key(string change, string key)
    {
        RunComparison comparison = Compare([Short], [Short, change]);

        Assert.Contains(key, comparison.DifferentKeys);
        Assert.Contains(key, Note(comparison, "not_paired"));
        ResultChange result = Regrets(comparison)[0];
        double[] margins = [.. _runs.Select(run => run.Json["learners"]![0]!).Select(Margin)];
        Assert.Equal(0, result.Pairs);
        Assert.Equal(double.Hypot(margins[0], margins[1]), result.Change.High - result.Change.Difference, 1e-9);

        static double Margin(JsonNode learner) => (double)learner["regret_ci_high"]! - (double)learner["mean_regret"]!;
    }

    [Fact]
    public void A_larger_fleet_with_one_more_group_is_paired_where_the_two_overlap()
    {
        RunComparison comparison = Compare(
            [Short, "fleet.groups=[{name: steady}]"],
            [Short, "fleet.locations=6", "fleet.groups=[{name: new, demand: {mean: 2}}, {name: steady}]"]);

        Assert.All(Regrets(comparison), result => Assert.Equal((20, ChangeVerdict.Same), (result.Pairs, result.Change.Verdict)));
        Assert.Equal(["", "steady", "", "steady"], Regrets(comparison).Select(result => result.Group));
        Assert.Contains("both runs have", Note(comparison, "fleets_differ"));
    }

    [Fact]
    public void A_sweep_is_compared_in_the_cells_that_both_runs_have()
    {
        RunComparison comparison = Compare(
            [Short, Good, "sweep={demand.mean: [3, 4, 5]}"], [Short, Bad, "demand.mean=9", "sweep={demand.mean: [5, 4]}"],
            "mine:mean_regret=5%");

        Assert.Equal([("demand.mean=4", 20L), ("demand.mean=5", 20)], Regrets(comparison).Select(result => (result.Cell, result.Pairs)));
        Assert.Contains("1 cell", Note(comparison, "cells_differ"));
        Assert.Equal(Regrets(comparison).MaxBy(result => result.Change.Relative)!.Cell, comparison.Guards.Single().Cell);
    }

    [Fact]
    public void A_sales_file_may_move_but_one_that_changed_is_not_paired()
    {
        Assert.Equal(3, Regrets(Compare([WrittenRun.History], [WrittenRun.History]))[0].Pairs);

        string path = Path.Combine(_runs[1].Folder, "units.csv");
        File.WriteAllText(path, File.ReadAllText(path).Replace(_runs[1].Rows("units.csv")[0]["optimal_cost"], "99"));
        var edited = new RunComparison([.. _runs.Select(run => Side.Read(run.Folder))], [], default);

        Assert.Equal(0, Regrets(edited)[0].Pairs);
        Assert.Contains("a sales file has changed", Note(edited, "not_paired"));
    }

    [Theory]
    [InlineData(Good, Bad, "mine:mean_regret=20%", false)]
    [InlineData(Good, Bad, "mine:mean_regret=5000%", true)]
    [InlineData(Bad, Good, "mine:mean_regret=0%", true)]
    [InlineData(Bad, Good, "mine:mean_fill_rate=0.5%", false)]
    [InlineData(Good, Good, "mine:mean_regret=0%", true)]
    public void A_guard_on_a_learner_fails_only_for_a_change_for_the_worse_past_its_limit(
        string before, string after, string guard, bool holds) =>
        Assert.Equal(holds, Compare([Short, before], [Short, after], guard).GuardsHeld);

    [Fact]
    public void A_name_stays_text_in_every_file_and_the_manual_has_every_field()
    {
        const string Name = "=<img src=x>:\"a=b\"";
        RunComparison comparison = Compare(
            [Short, $"learners=[{{name: '{Name}', algorithm: greedy}}]"], [Short, $"learners=[{{name: '{Name}', algorithm: dp-lcb}}]"],
            $"{Name}:mean_regret=1%");
        using var folder = new ScratchFolder();

        CompareWriter.Write(comparison, folder.Root);

        string csv = File.ReadAllText(folder.PathOf("results.csv"));
        JsonNode summary = JsonNode.Parse(File.ReadAllText(folder.PathOf("summary.json")))!, side = summary["comparisons"]![0]!;
        Assert.Equal(Name, (string?)side["results"]![0]!["learner"]);
        Assert.Contains(",\"'=<img src=x>:\"\"a=b\"\"\",", csv);
        Assert.DoesNotContain("<img src=x>", File.ReadAllText(folder.PathOf("report.html")));
        JsonNode[] objects = [summary, summary["sides"]![0]!["runs"]![0]!, summary["guards"]![0]!, side, side["performance"]![0]!];
        Assert.Empty(objects.SelectMany(json => json.AsObject().Select(field => field.Key)).Concat(csv.Split('\n')[0].Split(','))
            .Concat(Measure.OfResults.Select(measure => measure.Name))
            .Except(File.ReadAllText(Repository.PathOf("docs/compare-learners.md")).Split('`')));
    }

    [Theory]
    [InlineData("units.csv", "P1,L1,apart,", "P1,L1,apart,x", "units.csv:2: This row has no number under regret")]
    [InlineData("units.csv", "P1,L2,apart,", "P1,L2,", "units.csv:4: This row does not have the columns")]
    [InlineData("units.csv", "final_gap", "gap", "units.csv:1: This row has no column final_gap")]
    [InlineData("summary.json", "\"performance\"", "\"holdout\"", "summary.json: This file is damaged")]
    [InlineData("summary.json", "{", "[", "summary.json: This file is damaged")]
    public void A_damaged_file_is_refused_by_name(string file, string text, string damage, string message)
    {
        WrittenRun run = Run(["episodes=2"]);
        File.WriteAllText(Path.Combine(run.Folder, file), run.Text(file).Replace(text, damage));

        var refusal = Assert.Throws<BadInputException>(
            () => new RunComparison([Side.Read(run.Folder), Side.Read(run.Folder)], [], default));

        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void Each_seed_is_paired_with_itself_when_the_fleet_grows()
    {
        RunComparison comparison = Compare([Short, Good, "repeats=3"], [Short, Good, "repeats=3", "fleet.products=9"]);

        ResultChange change = Regrets(comparison).Single();
        Assert.Equal((60, 0.0, 0.0), (change.Pairs, change.Change.Low, change.Change.High));
    }

    [Theory]
    [InlineData("episodes=12", "this side played 12 episodes and the baseline 30", "mean_final_gap")]
    [InlineData("warm_up=20", "the runs differ in warm_up", "mean_final_gap")]
    [InlineData("costs={holding: 0.1, lost_sale: 0.3}", "different prices on the same events, at costs.", "mean_fill_rate")]
    public void Totals_of_other_episodes_or_other_prices_get_no_verdict_and_pass_no_guard(string change, string cause, string fair)
    {
        RunComparison comparison = Compare([Short], [Short, change], $"apart:{fair}=99%");

        Assert.All(Regrets(comparison), result => Assert.Equal(ChangeVerdict.NotComparable, result.Change.Verdict));
        Assert.Contains(cause, CompareText.Finding(comparison.Baseline, comparison.Others[0]));
        Assert.Contains(cause, Assert.Throws<BadInputException>(
            () => new RunComparison(comparison.Sides, [Guard.Parse("apart:mean_regret=10%")], default)).Message);
    }

    [Theory]
    [InlineData("mine:mean_final_gap=10%")]
    [InlineData("run_seconds=10%")]
    public void A_run_that_a_threshold_ended_early_is_named_and_passes_no_guard(string guard)
    {
        WrittenRun ended = Run(["episodes=3", Bad, "thresholds=[{learner: mine, metric: mean_regret, max: 1}]"]);
        Edit(ended, "\"aborted\": false", "\"aborted\": true");
        Side[] sides = [Twice(Side.Read(Run([Short, Good]).Folder)), Twice(Side.Read(ended.Folder))];

        var comparison = new RunComparison(sides, [], default);

        Assert.StartsWith($"A threshold ended {ended.Folder}", Note(comparison, "aborted"));
        Assert.StartsWith($"{ended.Folder} failed its thresholds in 2 of 2 runs.", CompareText.Finding(sides[0], comparison.Others[0]));
        Assert.Contains(
            "cannot be judged", Assert.Throws<BadInputException>(() => new RunComparison(sides, [Guard.Parse(guard)], default)).Message);

        static Side Twice(Side side) => side with { Runs = [.. side.Runs, .. side.Runs] };
    }

    [Fact]
    public void A_paced_run_is_headlined_by_its_response_time()
    {
        WrittenRun before = Run(["episodes=2"]), after = Run(["episodes=2"]);
        Edit(before, "\"response_p99_seconds\": null", "\"response_p99_seconds\": 0.01");
        Edit(after, "\"response_p99_seconds\": null", "\"response_p99_seconds\": 0.03");

        var comparison = new RunComparison([Side.Read(before.Folder), Side.Read(after.Folder)], [], default);

        Assert.Contains("p99 response time is 30.0 ms against 10.0 ms", CompareText.Finding(comparison.Baseline, comparison.Others[0]));
    }

    [Theory]
    [InlineData(-2e-9, "-2e-7%")]
    [InlineData(-0.0002, "-0.020%")]
    [InlineData(14.4, "+1,440.0%")]
    public void A_change_has_one_sign(double share, string text) => Assert.Equal(text, CompareText.Signed(share));

    private static void Edit(WrittenRun run, string field, string changed) =>
        File.WriteAllText(Path.Combine(run.Folder, "summary.json"), run.Text("summary.json").Replace(field, changed));

    private static ResultChange[] Regrets(RunComparison comparison) =>
        [.. comparison.Others[0].Results.Changes.Where(result => result.Change.Measure.Name == "mean_regret")];

    private static string Note(RunComparison comparison, string key) =>
        CompareText.Notes(comparison.Baseline, comparison.Others[0]).Single(note => note.Key == key).Text;

    private RunComparison Compare(string[] before, string[] after, params string[] guards) =>
        new([Side.Read(Run(before).Folder), Side.Read(Run(after).Folder)], [.. guards.Select(Guard.Parse)], default);

    private WrittenRun Run(string[] changes)
    {
        _runs.Add(new WrittenRun(changes));
        return _runs[^1];
    }
}
