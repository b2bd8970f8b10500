using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Planning;

public class SweepRangeTests
{
    [Theory]
    [InlineData("demand.season.amplitude={from: 0, to: 0.3, step: 0.05}", "0 0.05 0.1 0.15 0.2 0.25 0.3")]
    [InlineData("demand.mean={from: 9, to: 2, step: -3}", "9 6 3")]
    [InlineData("demand.mean={from: 1, to: 2, count: 3}", "1 1.5 2")]
    [InlineData("demand.mean={from: 1, to: 2, count: 4}", "1 1.33333 1.66667 2")]
    [InlineData("episodes={from: 64, to: 4096, count: 7, log: true}", "64 128 256 512 1024 2048 4096")]
    [InlineData("episodes={from: 1, to: 10, count: 6, log: true}", "1 2 3 4 6 10")]
    [InlineData("costs.holding={from: 0.01, to: 1, count: 3, log: true}", "0.01 0.1 1")]
    public void A_range_gives_the_values_that_a_user_would_have_listed(string range, string values) =>
        Assert.Equal(values.Split(' '), SmallWith($"sweep.{range}").Cells.Select(cell => cell.Values[0]));

    [Theory]
    [InlineData("demand.mean={from: 1, to: 5, step: 0}", "A step of 0 never gets from 1 to 5")]
    [InlineData("demand.mean={from: 1, to: 5, step: -1}", "never gets from 1 to 5")]
    [InlineData("demand.mean={from: 1, to: 5, step: 1e-9}", "Keep it to 20,000")]
    [InlineData("demand.mean={from: 0, to: 5, count: 4, log: true}", "cannot reach or cross 0")]
    [InlineData("demand.mean={from: 1, to: 5, step: 1, count: 4}", "a step or a count, not both")]
    [InlineData("periods={from: 1, to: 4, step: 0.5}", "gives 1.5, but periods takes whole numbers")]
    [InlineData("periods={from: 1, to: 4, count: 3}", "gives 2.5, but periods takes whole numbers")]
    [InlineData("periods={values: [1, 2], with: seed}", "Name a key that is swept above")]
    public void A_range_that_makes_no_sense_is_refused_once(string range, string message) =>
        Assert.Contains(message, Assert.Single(MistakesIn(Small, $"sweep.{range}")).ToString());

    [Fact]
    public void Keys_that_change_together_share_an_axis()
    {
        RunPlan plan = Read(Small + "sweep:\n  demand.mean: [5, 10]\n  max_stock: {values: [20, 40], with: demand.mean}\n  seed: [1, 2]\n");

        Assert.Equal(["5 20 1", "5 20 2", "10 40 1", "10 40 2"], plan.Cells.Select(cell => string.Join(' ', cell.Values)));
    }

    [Fact]
    public void Repeats_play_the_fleet_of_each_seed()
    {
        const string Drawn = "demand.mean={uniform: [2, 9], per: product}";

        Assert.Equal(
            Enumerable.Range(7, 3).SelectMany(seed => SmallWith(Drawn, $"seed={seed}").Rows()).Order(),
            SmallWith(Drawn, "seed=7", "repeats=3").Rows().Order());
    }

    [Theory]
    [InlineData("sweep.demand.mean=[3, 10]", "{name: b, demand: {mean: 4}}", true)]
    [InlineData("demand.mean=3", "{name: b, demand: {mean: 4}}", true)]
    [InlineData("sweep.demand.mean=[3, 10]", "{name: b}", false)]
    [InlineData("sweep.costs.holding=[1, 2]", "{name: b, demand: {mean: 4}}", false)]
    public void A_key_that_every_group_hides_gets_a_warning(string change, string secondGroup, bool warns)
    {
        RunPlan plan =
            Read(Small.Replace("locations: 3}", $"locations: 3, groups: [{{name: a, demand: {{mean: 2}}}}, {secondGroup}]}}"), change);

        Assert.Equal(warns, plan.Notes.Any(note => note.Key == "warning_key_not_read"));
    }

    [Theory]
    [InlineData("{type: negative-binomial, mean: 2, dispersion: 0.05}", "lowers its mean by 3")]
    [InlineData("{type: normal, mean: 3, sd: 4}", "raises the mean")]
    [InlineData("{type: normal, mean: 20, sd: 4}", null)]
    public void A_cut_that_moves_the_mean_gets_a_warning(string demand, string? warning)
    {
        PlanNote? note = SmallWith("max_stock=50", $"demand={demand}").Notes.SingleOrDefault(note => note.Key == "warning_demand_cut");

        Assert.Equal(warning is null, note is null);
        Assert.Contains(warning ?? "", note?.Text ?? "");
    }
}
