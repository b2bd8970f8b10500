namespace SimCluster.Reports.Tests.Runs;

public sealed class ComparisonTests
{
    [Fact]
    public void Each_group_has_its_own_winner_and_the_finding_names_both()
    {
        using var run = new WrittenRun(WrittenRun.TwoGroups, "fleet.products=12");

        Assert.Equal(
            [" apart", "steady pooled", "seasonal apart"], run.Rows("comparisons.csv").Select(row => $"{row["group"]} {row["winner"]}"));
        Assert.Matches(
            "^After 150 episodes, pooled has the lowest mean regret in the steady group .* and apart in the seasonal group",
            run.Summary.Finding);
    }

    [Fact]
    public void Shares_of_wins_and_the_change_of_lead_agree_with_the_files()
    {
        using var run = new WrittenRun("demand.season.amplitude=0.3");

        Comparison pair = Assert.Single(run.Summary.Whole.Comparisons);
        double[] differences = [.. run.Column("apart", "regret").Zip(run.Column("pooled", "regret"), (apart, pooled) => apart - pooled)];
        ILookup<string, double> curves = run.Rows("regret.csv").ToLookup(row => row["learner"], row => double.Parse(row["mean_regret"]));
        int lastBehind = curves["apart"].Zip(curves["pooled"]).ToList().FindLastIndex(both => both.First > both.Second) + 1;
        Assert.Equal(differences.Average(), pair.Difference.Mean, 1e-9);
        Assert.Equal(differences.Count(difference => difference < 0) / 20.0, pair.FirstWins);
        Assert.InRange(lastBehind, 2, 149);
        Assert.Equal(lastBehind + 1, pair.LeadChange!.Episode);
        Assert.InRange(pair.LeadChange.Episode, pair.LeadChange.Low!.Value + 1, pair.LeadChange.High!.Value);
    }

    [Fact]
    public void More_locations_of_the_same_few_products_add_no_certainty()
    {
        string[] exact =
        [
            "demand.mean={uniform: [2, 9], per: product}", "episodes=1",
            "learners=[{name: a, algorithm: fixed, levels: [4, 4, 4, 4]}, {name: b, algorithm: fixed, levels: [9, 9, 9, 9]}]",
        ];
        using WrittenRun one = new([.. exact, "fleet.locations=1"]), many = new([.. exact, "fleet.locations=50"]);

        Assert.Equal(one.Summary.Whole.Comparisons[0].Difference.Low, many.Summary.Whole.Comparisons[0].Difference.Low, 1e-3);
    }

    [Theory]
    [InlineData("thompson", 20, "too_close_to_call", "are too close to call")]
    [InlineData("thompson", 1, "too_close_to_call", "one product-location cannot rank them")]
    [InlineData("greedy", 20, "tie", "a and b tie")]
    public void Twins_have_no_winner(string algorithm, int productLocations, string verdict, string finding)
    {
        using var run = new WrittenRun(
            $"learners=[{{name: a, algorithm: {algorithm}}}, {{name: b, algorithm: {algorithm}}}]",
            $"fleet={{products: {productLocations}, locations: 1}}");

        Assert.Equal(verdict, run.Rows("comparisons.csv")[0]["verdict"]);
        Assert.Null(run.Json["winner"]);
        Assert.Contains(finding, run.Summary.Finding);
    }

    [Fact]
    public void The_true_optimum_is_compared_but_never_the_winner()
    {
        using var run = new WrittenRun(
            "learners=[{algorithm: optimal}, {algorithm: dp-lcb}, {algorithm: thompson}, {algorithm: sales-as-demand}]", "episodes=20");

        Scoreboard whole = run.Summary.Whole;
        Assert.DoesNotContain(whole.Ranking, learner => learner.Name == "optimal");
        Assert.Equal(6, whole.Comparisons.Count);
        Assert.All(whole.Comparisons, pair => Assert.Same(pair, whole.Between(pair.Second, pair.First)));
    }

    [Fact]
    public void The_map_shows_where_aggregation_wins()
    {
        using var run = new WrittenRun("sweep={demand.season.amplitude: [0, 0.8], costs.lost_sale: [3, 4, 5]}", "episodes=100");

        TileMap map = Assert.Single(new WinMaps(run.Summary).PanelsOf(pair: null)).Map!;
        Assert.Equal(3, map.Tiles.Length);
        Assert.All(map.Tiles, row => Assert.Equal(["pooled", "apart"], row.Select(tile => map.Key[tile!.Kind].Name)));
        Assert.Equal("Of 6 cells, pooled has the lowest mean regret in 3 and apart in 3.", run.Summary.Finding);
    }
}
