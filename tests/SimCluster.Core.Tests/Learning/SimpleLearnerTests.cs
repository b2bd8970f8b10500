namespace SimCluster.Core.Tests.Learning;

public class SimpleLearnerTests
{
    [Fact]
    public void Gradient_steps_down_after_leftovers_and_up_after_a_stock_out()
    {
        ILearner learner = Create(new("gradient"), periods: 1);
        Assert.Equal([25], LevelsAfter(learner, new Observation(30, 10)));
        Assert.Equal([22], LevelsAfter(learner, new Observation(25, 10))); // 25 - 5 / sqrt(2)
        Assert.Equal([30], LevelsAfter(learner, new Observation(22, 22))); // + 15 / sqrt(3), held at the largest stock
        Assert.Equal([28], LevelsAfter(learner, new Observation(30, 0))); // 30 - 5 / 2
    }

    [Fact]
    public void Aggregated_gradient_moves_one_target_once_per_record() => Assert.Equal(
        [22, 22, 22],
        LevelsAfter(Aggregated("gradient", periods: 3), new(30, 10), Observation.Missing, new(30, 10)));

    [Theory]
    [InlineData("sales-as-demand", 4)]
    [InlineData("kaplan-meier", 9)]
    public void Only_Kaplan_Meier_reads_a_stock_out_as_higher_demand(string algorithm, int level) => Assert.Equal(
        level,
        LevelsAfter(Aggregated(algorithm, periods: 4), new(4, 4), new(4, 4), new(4, 4), new(20, 9))[0]);

    [Theory]
    [InlineData("greedy")]
    [InlineData("kaplan-meier")]
    [InlineData("sales-as-demand")]
    [InlineData("gradient")]
    [InlineData("dp-lcb")]
    public void A_period_holds_the_largest_stock_until_its_first_record(string algorithm) =>
        Assert.Equal(30, LevelsAfter(Create(new(algorithm), periods: 2), new(30, 5), Observation.Missing)[1]);

    private static ILearner Aggregated(string algorithm, int periods) =>
        Create(new(algorithm) { Estimator = Estimator.Aggregated }, periods);

    private static ILearner Create(LearnerSettings settings, int periods) =>
        Learners.Create(settings, new LearningTask(InventoryCosts.Constant(periods, 1, 3), MaxStock: 30, Episodes: 10));

    private static int[] LevelsAfter(ILearner learner, params Observation[] episode)
    {
        learner.Observe(episode);
        learner.Replan();
        return learner.Policy.Levels.ToArray();
    }
}
