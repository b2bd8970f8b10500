namespace SimCluster.Core.Tests.Learning;

public class ThompsonLearnerTests
{
    [Theory]
    [InlineData(0, 6, false)]
    [InlineData(0, 2, false)]
    [InlineData(5, 3, false)]
    [InlineData(0, 6, true)]
    [InlineData(5, 6, true)]
    public void Drawn_hazards_are_independent_with_the_moments_of_their_betas(double borrowedRecords, int firstBlock, bool isQuick)
    {
        const int MaxStock = 6, Draws = 40_000;
        (int Sales, bool SoldOut)[] records = [(0, false), (1, true), (2, false), (2, false), (2, true), (4, false), (5, true), (6, true)];
        double[] borrowedAbove = [1, 0.9, 0.8, 0.5, 0.4, 0.3, 0.1], borrowedCdf = [.. borrowedAbove.Skip(1).Select(above => 1 - above)];
        var tally = new SalesTally(1, MaxStock);
        Array.ForEach(records, record => tally.Add(0, record.Sales, record.SoldOut));
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => new double[MaxStock])];
        for (int i = 0; i < Draws; i++)
        {
            if (isQuick)
            {
                QuickPosterior.Draw(tally, (new RandomSource(1), i, 0), MaxStock, borrowedCdf, borrowedRecords, draws[i]);
                continue;
            }

            var draw = new PosteriorDraw(tally, 0, new RandomSequence(new RandomSource(1), i, 0), draws[i])
            {
                BorrowedCdf = borrowedCdf,
                BorrowedRecords = borrowedRecords,
            };
            draw.ExtendTo(firstBlock);
            draw.ExtendTo(MaxStock);
        }

        double mean = 1, meanSquare = 1;
        for (int level = 0; level < MaxStock; level++)
        {
            double here = (1.0 / 7) + records.Count(record => record == (level, false))
                + (borrowedRecords * (borrowedAbove[level] - borrowedAbove[level + 1]));
            double above = ((MaxStock - level) / 7.0) + records.Count(record => record.Sales > level)
                + (borrowedRecords * borrowedAbove[level + 1]);
            mean *= above / (here + above);
            meanSquare *= above * (above + 1) / ((here + above) * (here + above + 1));
            Assert.Equal(mean, draws.Average(cdf => 1 - cdf[level]), 0.004);
            Assert.Equal(meanSquare, draws.Average(cdf => Math.Pow(1 - cdf[level], 2)), 0.004);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_no_records_and_variates_that_underflow_the_mean_draw_is_still_uniform(bool isQuick)
    {
        const int MaxStock = 999, Draws = 2000;
        var tally = new SalesTally(1, MaxStock);
        double[] cdf = new double[MaxStock];
        double middle = 0, high = 0;
        for (int i = 0; i < Draws; i++)
        {
            if (isQuick)
            {
                QuickPosterior.Draw(tally, (new RandomSource(1), i, 0), MaxStock, [], 0, cdf);
            }
            else
            {
                new PosteriorDraw(tally, 0, new RandomSequence(new RandomSource(1), i, 0), cdf).ExtendTo(MaxStock);
            }

            (middle, high) = (middle + cdf[499], high + cdf[989]);
        }

        Assert.Equal(0.5, middle / Draws, 0.025);
        Assert.Equal(0.99, high / Draws, 0.006);
    }

    [Theory]
    [InlineData(Estimator.PeriodWise)]
    [InlineData(Estimator.Aggregated)]
    [InlineData(Estimator.Adaptive)]
    public void Quick_draws_of_the_levels_that_matter_choose_as_whole_ones_would(Estimator estimator) =>
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            InventoryProblem problem = Problems.Random(seed);
            var settings = new LearnerSettings("thompson") { Estimator = estimator, DrawsQuickly = true };
            ProductLocation played = ProductLocations.Start(ProductLocations.Setup(problem, settings, episodes: 60), seed);
            var learner = (ThompsonLearner)played.PlayerOf(0).Learner;
            played.Advance(seed, 60, (_, episode, _) =>
            Assert.Equal(learner.Solve(new(episode, Explores: true), problem.Costs), learner.Policy.Levels));
        });

    [Fact]
    public void It_has_a_fraction_of_the_regret_of_dp_lcb_on_the_papers_instances()
    {
        Assert.True(RegretRatio(Problems.Coverage) > 10);
        Assert.True(RegretRatio(Problems.Pessimism) > 2.5);
        Assert.True(RegretRatio(Problems.Bimodal) > 2.5);

        static double RegretRatio(InventoryProblem problem) =>
            ProductLocations.MeanRegret(problem, new("dp-lcb"), 104, productLocations: 100) / ProductLocations.MeanRegret(
                problem, new("thompson"), 104, productLocations: 100);
    }
}
