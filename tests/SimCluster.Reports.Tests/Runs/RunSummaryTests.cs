using System.Text.Json.Nodes;

namespace SimCluster.Reports.Tests.Runs;

public sealed class RunSummaryTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Thresholds_can_name_exactly_the_numbers_of_the_summary(bool isOffline)
    {
        using var run = new WrittenRun(
            isOffline ? WrittenRun.Offline : ["learners=[{algorithm: dp-lcb}]", "costs={holding: 1, service_level: 0.75}"]);

        JsonObject learner = run.Json["learners"]![0]!.AsObject(), performance = run.Json["performance"]!.AsObject();
        Assert.Equal(LearnerMetrics.All.Select(metric => metric.Name).Prepend("name"), learner.Select(field => field.Key));
        Assert.Equal(SummaryMetrics.OfPerformance.Select(metric => metric.Name).Concat(["silos", "stages", "learners"]),
            performance.Select(field => field.Key));
        Assert.All(LearnerMetrics.All, metric => Assert.Equal(run.Plan.Scoring.Has(metric.Needs), learner[metric.Name] is not null));
        Assert.All(
            LearnerMetrics.All.Where(metric => metric.Is(MetricTraits.Share)),
            metric => Assert.InRange((double?)learner[metric.Name] ?? 0, 0, 1));
    }

    [Fact]
    public void The_summary_agrees_with_units_csv()
    {
        using var run = new WrittenRun();

        double[] regrets = [.. run.Column("pooled", "regret").Order()];
        JsonNode pooled = run.Json["learners"]![1]!, performance = run.Json["performance"]!;
        Assert.Equal((20, 150, "pooled"), ((int)run.Json["units"]!, (int)run.Json["episodes"]!, (string?)pooled["name"]));
        Assert.Equal(regrets.Average(), (double)pooled["mean_regret"]!, 1e-9);
        Assert.Equal(
            (regrets[9], regrets[17], regrets[19]),
            ((double)pooled["median_regret"]!, (double)pooled["p90_regret"]!, (double)pooled["max_regret"]!));
        Assert.Equal(regrets.Reverse().Take(5), run.Summary.Samples.Worst[1].Select(worst => worst.Loss));
        Assert.Equal(
            (4000, 0.5, 0.25),
            ((int)performance["episodes_per_second"]!, (double)performance["tick_max_seconds"]!,
            (double)performance["checkpoint_share"]!));
        Assert.Equal(3, (double)performance["ticks_per_second"]!);
    }

    [Theory]
    [InlineData("{learner: apart, metric: mean_regret, max: 1e6}", true, "held: mean_regret of apart is ")]
    [InlineData("{learner: apart, metric: mean_regret, max: 1}", false, "and must be at most 1")]
    [InlineData("{metric: wall_seconds, min: 2, max: 2}", true, "held: wall_seconds is 2, and must be from 2 to 2")]
    [InlineData("{metric: wall_seconds, min: 2.001}", false, "FAILED: wall_seconds is 2, and must be at least 2.001")]
    [InlineData("{metric: cpu_seconds, max: 1e9}", false, "FAILED: cpu_seconds has no value")]
    public void A_threshold_holds_only_on_a_value_within_its_limits(string threshold, bool held, string sentence)
    {
        using var run = new WrittenRun($"thresholds=[{threshold}]", "episodes=3");

        Assert.Equal((held, held), (run.Summary.ThresholdsHeld, (bool)run.Json["thresholds"]![0]!["held"]!));
        Assert.Contains(sentence, run.Summary.Thresholds[0].Sentence);
    }

    [Fact]
    public void In_a_sweep_a_threshold_must_hold_in_every_cell()
    {
        using var run = new WrittenRun(
            "sweep={costs.holding: [0, 9, 0.001]}", "episodes=1", "thresholds=[{learner: apart, metric: mean_regret, max: 400}]");

        Assert.InRange((double)run.Json["learners"]![0]!["mean_regret"]!, 0, 400);
        Assert.False(run.Summary.ThresholdsHeld);
        Assert.Equal("costs.holding=9", run.Summary.Thresholds[0].Cell);
    }

    [Theory]
    [InlineData("{name: a, algorithm: dp-lcb, confidence: theory}", "for 150 episodes (100% of the run)", "confidence: theory")]
    [InlineData("{name: a, algorithm: dp-lcb}", "a sat at max_stock", "confidence bound")]
    [InlineData("{name: a, algorithm: dp-lcb}", "a sat at max_stock", "use confidence: tight")]
    [InlineData("{name: a, algorithm: dp-lcb, confidence: tight}", "a sat at max_stock", "with no guarantee")]
    [InlineData("{name: a, algorithm: fixed, levels: [20, 20, 20, 20]}", "150 episodes", "were given")]
    public void Sitting_at_max_stock_is_explained(string learner, string what, string why)
    {
        using var run = new WrittenRun($"learners=[{learner}, {{name: quick, algorithm: greedy}}]");

        string note = Assert.Single(run.Summary.ResultNotes, one => one.Key == "at_max_stock").Text;
        Assert.Contains(what, note);
        Assert.Contains(why, note);
        Assert.DoesNotContain("quick", note);
    }

    [Fact]
    public void An_infinite_coverage_ratio_is_null_and_a_warning()
    {
        using var run = new WrittenRun([.. WrittenRun.Offline, "logging.up_to=3"]);

        Assert.Null(run.Json["median_coverage_ratio"]);
        Assert.Equal(20, (int)run.Json["units_uncovered"]!);
        Assert.Equal("warning_not_covered", (string?)Assert.Single(run.Json["notes"]!.AsArray())!["key"]);
    }

    [Fact]
    public void A_replay_is_ranked_by_realised_cost_and_keeps_the_readers_notes()
    {
        using var run = new WrittenRun(WrittenRun.History);

        Assert.True((bool)run.Json["regret_is_in_sample"]!);
        Assert.Contains("realised cost", run.Summary.Finding);
        Assert.Equal(
            run.Column("apart", "realised_cost").Average() - run.Column("pooled", "realised_cost").Average(),
            (double)run.Json["comparisons"]![0]!["mean_difference"]!, 1e-9);
        Assert.Contains(run.Json["notes"]!.AsArray(), note => (string?)note!["key"] == "regret_in_sample");
    }
}
