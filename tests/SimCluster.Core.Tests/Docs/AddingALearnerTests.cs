namespace SimCluster.Core.Tests.Docs;

public class AddingALearnerTests
{
    private static readonly InventoryProblem s_problem = Problems.Coverage;
    private static readonly LearningTask s_task = new(s_problem.Costs, MaxStock: 30, Episodes: 1000) { Random = new RandomSource(7) };

    [Fact]
    public void The_example_closes_most_of_the_gap_that_it_starts_with()
    {
        var learner = new StaircaseLearner(s_task);
        double firstGap = s_problem.Gap(learner.Policy);
        Assert.InRange(Simulator.Run(s_problem, learner, episodes: 1000, seed: 1).Regret / 1000, 0, firstGap / 10);
    }

    [Fact]
    public void The_example_goes_on_the_same_after_a_checkpoint()
    {
        StaircaseLearner saved = new(s_task), loaded = new(s_task);
        Simulator.Run(s_problem, saved, episodes: 50, seed: 1);
        ProductLocations.Restore(loaded.Load, ProductLocations.Saved(saved.Save));
        loaded.Policy.SetLevels(saved.Policy.Levels);
        Assert.Equal(Simulator.Run(s_problem, saved, episodes: 50, seed: 2), Simulator.Run(s_problem, loaded, episodes: 50, seed: 2));
    }
}
