namespace SimCluster.Core.Tests.Learning;

public class DpLcbLearnerTests
{
    [Theory]
    [InlineData(Estimator.PeriodWise, 1)]
    [InlineData(Estimator.PeriodWise, 0.1)]
    [InlineData(Estimator.PeriodWise, 0)]
    [InlineData(Estimator.Aggregated, 1)]
    [InlineData(Estimator.Aggregated, 0.1)]
    public void Every_episode_has_the_levels_of_the_plain_algorithm_and_none_rises(Estimator estimator, double confidence) =>
        Assert.All(Enumerable.Range(0, 100), seed =>
        {
            const int Episodes = 200;
            InventoryProblem problem = Problems.Random(seed);
            var settings = new LearnerSettings("dp-lcb") { Estimator = estimator, Confidence = new(confidence, confidence) };
            var plain = new PlainDpLcb(settings, new LearningTask(problem.Costs, problem.Demand.MaxStock, Episodes));
            ProductLocation productLocation = ProductLocations.Start(ProductLocations.Setup(problem, settings, Episodes), seed);
            int[] before = productLocation.PolicyOf(0).Levels.ToArray();
            productLocation.Advance(seed, Episodes, (_, _, seen) =>
            {
                int[] levels = productLocation.PolicyOf(0).Levels.ToArray();
                Assert.True(levels.SequenceEqual(plain.LevelsAfter(seen)));
                Assert.True(levels.Zip(before).All(pair => pair.First <= pair.Second));
                before = levels;
            });
        });

    /// <summary>The runs pass the table of bounds, and are saved and loaded on the way, which drops the ceiling.</summary>
    [Theory]
    [InlineData(Estimator.PeriodWise)]
    [InlineData(Estimator.Aggregated)]
    public void With_tight_every_episode_has_the_levels_of_the_plain_algorithm(Estimator estimator) =>
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            const int Episodes = 400;
            InventoryProblem problem = seed < 6 ? Problems.Seasonal(12, 0.15 * seed) : Problems.Random(seed);
            var settings = new LearnerSettings("dp-lcb") { Estimator = estimator, Confidence = Confidence.Tight };
            var plain = new PlainDpLcb(settings, new LearningTask(problem.Costs, problem.Demand.MaxStock, 3 * Episodes));
            ProductLocationSetup setup = ProductLocations.Setup(problem, settings, 3 * Episodes);
            ProductLocation played = ProductLocations.Start(setup, seed);
            for (int part = 0; part < 3; part++)
            {
                played.Advance(seed, Episodes, (_, _, seen) =>
                {
                    int[] levels = played.PolicyOf(0).Levels.ToArray();
                    Assert.True(levels.SequenceEqual(plain.LevelsAfter(seen)));
                });
                byte[] saved = ProductLocations.Saved(played.Save);
                played = ProductLocations.Start(setup, seed);
                ProductLocations.Restore(played.Load, saved);
            }

            ProductLocation undisturbed = ProductLocations.Start(setup, seed).Advance(seed, 3 * Episodes);
            Assert.Equal(ProductLocations.Saved(undisturbed.Save), ProductLocations.Saved(played.Save));
        });

    [Fact]
    public void On_the_bimodal_instance_it_pays_for_97_episodes_at_the_largest_stock_and_no_more()
    {
        Score score =
            ProductLocations.Start(ProductLocations.Setup(Problems.Bimodal, new("dp-lcb"), 2048), seed: 1).Advance(1, 2048).Read(0).Score;
        Assert.Equal(9312, score.Regret, 1e-6);
        Assert.Equal((97, 0), (score.EpisodesAtMaxStock, score.Gap));
    }

    [Fact]
    public void On_seasonal_Poisson_demand_it_has_the_regret_of_the_C_baseline() =>
        Assert.Equal(
            27_960, ProductLocations.MeanRegret(Problems.Seasonal(12, 0.5), new("dp-lcb"), 2048, productLocations: 100), tolerance: 200);

    [Fact]
    public void With_the_proven_constants_it_still_holds_the_largest_stock_after_2048_episodes()
    {
        ProductLocationSetup setup = ProductLocations.Setup(Problems.Bimodal, new("dp-lcb") { Confidence = Confidence.Theory }, 2048);
        Assert.Equal(Enumerable.Repeat(30, 12), ProductLocations.Start(setup, seed: 1).Advance(1, 2048).PolicyOf(0).Levels.ToArray());
    }
}
