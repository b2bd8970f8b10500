namespace SimCluster.Reports.Tests.Runs;

public sealed class CrossoverTests
{
    private static readonly string[] Short = ["episodes=40", "max_stock=14"];

    [Fact]
    public void Two_fixed_levels_cross_where_their_costs_are_equal()
    {
        // With demand of 0 or 2, an empty shelf costs the lost-sale cost, and two in stock cost the holding cost of 1.
        using var run = new WrittenRun(
            "episodes=1", "periods=1", "demand={type: table, values: [0, 2], probabilities: [0.5, 0.5]}",
            "learners=[{name: none, algorithm: fixed, levels: [0]}, {name: two, algorithm: fixed, levels: [2]}]",
            "sweep={costs.lost_sale: [0.25, 0.5, 2.5, 4], seed: [1]}");

        Assert.Equal(
            "key,costs.lost_sale,seed,group,first,second,at,ci_low,ci_high,winner_above\ncosts.lost_sale,,1,,none,two,1,0.5,2.5,two\n",
            run.Text("crossovers.csv"));
        Assert.Equal(
            "As costs.lost_sale rises, the win passes from none to two at about 1.00 (very likely between 0.5 and 2.5).",
            (string)run.Json["boundary"]!);
    }

    [Fact]
    public void The_interval_of_a_small_sweep_covers_the_crossover_of_a_large_one()
    {
        using var large = new WrittenRun(
            [.. Short, "seed=1000", "fleet={products: 30, locations: 30}", "sweep.demand.season.amplitude={from: 0, to: 0.6, step: 0.04}"]);
        double truth = Assert.Single(large.Summary.Crossovers).At;

        using var small = new WrittenRun(
        [
            .. Short, "fleet={products: 6, locations: 6}",
            "sweep={seed: {from: 1, to: 100, step: 1}, demand.season.amplitude: {from: 0, to: 0.6, step: 0.1}}",
        ]);
        int covering = small.Summary.Crossovers.GroupBy(one => one.Below.Cell!.Values[0])
            .Count(ofSeed => ofSeed.All(one => one.Low <= truth && truth <= one.High));

        Assert.InRange(covering, 90, 100);
    }

    [Fact]
    public void Among_many_cells_of_twins_chance_makes_winners_but_no_adjusted_one()
    {
        using var run = new WrittenRun(
        [
            .. Short, "fleet={products: 30, locations: 1}", "episodes=5", "sweep.seed={from: 1, to: 150, step: 1}",
            "learners=[{name: a, algorithm: thompson}, {name: b, algorithm: thompson}]",
        ]);
        List<Dictionary<string, string>> rows = run.Rows("comparisons.csv");

        Assert.InRange(rows.Count(row => row["verdict"] == "clear"), 1, 20);
        Assert.All(rows, row => Assert.Equal(row["verdict"] == "clear", double.Parse(row["p_value"]) < 0.05));
        Assert.All(rows, row => Assert.Equal("too_close_to_call", row["adjusted_verdict"]));
        Assert.StartsWith("No learner clearly has the lowest mean regret in any of the 150 cells.", run.Summary.Findings[0]);
    }

    [Fact]
    public void Every_file_of_a_sweep_has_a_column_for_each_key()
    {
        using var run = new WrittenRun(WrittenRun.TwoGroups, "sweep={episodes: [2, 3], demand.mean: [4]}");

        Assert.All(
            ["units.csv", "levels.csv", "regret.csv", "regret-by-group.csv", "cells.csv", "groups.csv", "comparisons.csv"],
            file => Assert.All(
                run.Rows(file), row => Assert.Equal($"episodes={row["episodes"]}; demand.mean={row["demand.mean"]}", row["cell"])));
    }
}
