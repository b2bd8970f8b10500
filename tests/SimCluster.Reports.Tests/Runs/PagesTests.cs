using System.Text.Json.Nodes;

namespace SimCluster.Reports.Tests.Runs;

public sealed class PagesTests
{
    [Fact]
    public void The_report_of_a_large_sweep_with_long_names_stays_small()
    {
        string padding = new('<', 190), values = string.Join(", ", Enumerable.Range(1, 24));
        string learners = string.Join(", ", Enumerable.Range(0, 12).Select(learner =>
            $"{{name: '{learner}{padding}', algorithm: greedy, estimator: {(learner % 2 == 0 ? "aggregated" : "period-wise")}}}"));
        using var run = new WrittenRun(
            $"sweep={{seed: [{values}], costs.holding: [{values}]}}",
            $"learners=[{learners}]", "episodes=2", "fleet={products: 1, locations: 1}");

        Assert.InRange(run.Text("report.html").Length, 1 << 20, 10_000_000);
        Assert.Contains("of 576 rows", run.Text("report.html"));
    }

    [Fact]
    public void A_thinned_curve_keeps_its_ends_and_its_order()
    {
        using var run = new WrittenRun();

        double[] episodes = run.Summary.Whole.Learners[0].Curve!.Sample(40, point => point.Episode);
        Assert.Equal((40, 1, 2, 150), (episodes.Length, episodes[0], episodes[1], episodes[^1]));
        Assert.Equal(episodes.Distinct().Order(), episodes);
    }

    [Theory]
    [InlineData("seed=1")]
    [InlineData(WrittenRun.TwoGroups)]
    [InlineData(WrittenRun.History)]
    [InlineData("sweep={episodes: [9, 20]}")]
    public void The_live_data_follows_a_run_from_before_its_first_tick(string change)
    {
        using var run = new WrittenRun(change);
        var start = new RunProgress("new", RunPhase.Running, 0, run.Plan.Episodes, run.Plan.ProductLocations);
        LiveRun later = new(
            run.Plan, start with { Episode = 7, Learners = [new LearnerStanding("apart") { MeanRegret = 1234 }] },
            [.. run.Curves.Where(point => point.Episode <= 7)]);

        JsonNode runs = JsonNode.Parse(LivePage.Json([new LiveRun(run.Plan, start, []), later]))!["runs"]!;

        Assert.Empty(runs[0]!["charts"]![0]!["series"]![0]!["x"]!.AsArray());
        Assert.Equal(7, runs[1]!["charts"]![0]!["series"]![0]!["x"]!.AsArray().Count);
        Assert.Contains("1,234", runs[1]!["table"]![1]!["cells"]!.AsArray().Select(cell => (string?)cell));
    }
}
