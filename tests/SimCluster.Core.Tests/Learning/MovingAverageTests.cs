using SimCluster.Core.Supply;

namespace SimCluster.Core.Tests.Learning;

public class MovingAverageTests
{
    [Fact]
    public void It_covers_the_wait_for_the_next_delivery_from_the_sales_of_its_window()
    {
        var task = new LearningTask(InventoryCosts.Constant(3, 1, 3), 20, 10) { Supply = new() { LeadTime = 2, OrderPeriods = [0, 2] } };
        ILearner learner = Learners.Create(new("moving-average") { Window = 2, Safety = 1.5 }, task);
        Assert.Equal([4, 3, 3], learner.Policy.Levels);

        learner.Observe([new(20, 19), new(20, 19), new(20, 19)]);
        learner.Observe([new(9, 2), new(7, 7), new(0, 0)]);
        learner.Observe([new(9, 4), Observation.Missing, new(5, 2)]);
        learner.Replan();

        // The mean is 3 and the variance 7, so the levels are 3 n + 1.5 sqrt(7 n) for 4, 3 and 3 periods, rounded up.
        Assert.Equal([20, 16, 16], learner.Policy.Levels);
    }

    [Fact]
    public void The_days_before_the_first_delivery_do_not_count()
    {
        var task = new LearningTask(InventoryCosts.Constant(3, 1, 3), 20, 10) { Supply = new SupplyTerms() };
        ILearner learner = Learners.Create(new("moving-average"), task);

        learner.Observe([new(0, 0), new(0, 0), new(9, 4)]);
        learner.Replan();

        Assert.Equal([4, 4, 4], learner.Policy.Levels);
    }
}
