using MathNet.Numerics.Distributions;

namespace SimCluster.Reports.Tests.Comparing;

public class TimingGuardTests
{
    private static readonly Guard s_speed = Guard.Parse("ticks_per_second=20%");

    /// <summary>In base 2 the logarithms are 0, 1, 2 and 3, 4, 5. Their variance is 1, and t is 2.1318 at 4 degrees of freedom.</summary>
    [Fact]
    public void The_interval_is_the_one_worked_out_by_hand()
    {
        Change change = new TimingChange(s_speed.Measure, "", [1, 2, 4], [8, 16, 32]).Change;

        double margin = 2.131847 * Math.Sqrt(2.0 / 3);
        Assert.Equal(7, change.Relative, 1e-9);
        Assert.Equal(Math.Pow(2, 4 - margin) - 2, change.Low, 1e-4);
        Assert.Equal(Math.Pow(2, 4 + margin) - 2, change.High, 1e-3);
        Assert.Equal(ChangeVerdict.Better, change.Verdict);
    }

    /// <summary>A noise of 15% is what four identical runs on a shared machine showed: 10.5 to 15.1 ticks a second.</summary>
    [Theory]
    [InlineData(1, 0, 50)]
    [InlineData(0.5, 990, 1000)]
    public void With_three_noisy_runs_a_side_equal_speed_passes_and_half_the_speed_fails(double speed, int least, int most)
    {
        var noise = new LogNormal(0, 0.15, new Random(1));

        int failures = Enumerable.Range(0, 1000).Count(_ => !Holds(s_speed, Runs(1), Runs(speed)));

        Assert.InRange(failures, least, most);

        double[] Runs(double mean) => [.. noise.Samples().Take(3).Select(factor => mean * factor)];
    }

    [Theory]
    [InlineData("run_seconds=20%", new[] { 10.0, 10.1, 9.9 }, new[] { 11.5, 11.6, 11.4 }, true)]
    [InlineData("run_seconds=20%", new[] { 10.0, 10.1, 9.9 }, new[] { 12.5, 12.6, 12.4 }, false)]
    [InlineData("run_seconds=20%", new[] { 10.0, 5, 20 }, new[] { 14.0, 7, 28 }, true)]
    [InlineData("run_seconds=20%", new[] { 10.0, 10.1 }, new[] { 1, 1.1 }, true)]
    [InlineData("missed_ticks=20%", new[] { 0.0, 0, 0 }, new[] { 40.0, 50, 45 }, false)]
    [InlineData("missed_ticks=20%", new[] { 0.0, 0, 0 }, new[] { 0.0, 1, 0 }, true)]
    [InlineData("missed_ticks=0%", new[] { 0.0, 0 }, new[] { 0.0, 0 }, true)]
    public void A_guard_fails_only_past_its_limit_and_beyond_the_noise(string guard, double[] before, double[] after, bool holds) =>
        Assert.Equal(holds, Holds(Guard.Parse(guard), before, after));

    [Theory]
    [InlineData("run_seconds", "as in episodes_per_second=20%")]
    [InlineData("run_seconds=0.2", "as in episodes_per_second=20%")]
    [InlineData("run_seconds=-5%", "as in episodes_per_second=20%")]
    [InlineData("run_seconds=NaN%", "as in episodes_per_second=20%")]
    [InlineData("run_second=5%", "Did you mean 'run_seconds'?")]
    [InlineData("mine:fill_rate=5%", "Did you mean 'mean_fill_rate'?")]
    [InlineData("mean_regret=5%", "LEARNER:mean_regret=5%")]
    [InlineData("ticks_per_second=100%", "could never fail")]
    public void A_mistaken_guard_is_refused_with_its_cure(string guard, string cure) =>
        Assert.Contains(cure, Assert.Throws<BadInputException>(() => Guard.Parse(guard)).Message);

    [Fact]
    public void Every_timing_is_a_field_of_the_summary() =>
        Assert.Empty(Measure.OfTiming.Select(measure => measure.Name).Except(SummaryMetrics.OfPerformance.Select(metric => metric.Name)));

    private static bool Holds(Guard guard, double[] before, double[] after) =>
        new GuardResult(guard, new Side("after", []), new TimingChange(guard.Measure, "", before, after).Change).Held;
}
