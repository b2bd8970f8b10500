namespace SimCluster.Core.Tests.Inventory;

public class GapDecompositionTests
{
    [Fact]
    public void The_terms_add_up_to_the_gap_for_random_pairs_of_models()
    {
        var random = new Random(36);
        int withEveryTerm = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            var truth = SmallProblem.Draw(random);
            var split = new GapDecomposition(
                truth.Problem, DemandModel.FromWeights(SmallProblem.DrawMasses(random, truth.Periods, truth.MaxStock)));

            double worst = truth.CostByOpeningStock((period, stock) => Math.Max(stock, split.Levels[period]))
                .Zip(truth.CostByOpeningStock(null), (cost, least) => cost - least).Max();
            Assert.Equal(worst, split.Gap, 1e-9);
            Assert.Equal(worst, split.Terms.Sum(terms => terms.Total), 1e-9);
            Assert.All(split.Terms, terms => Assert.True(terms.Margin <= 1e-9));
            withEveryTerm += split.Terms.Any(terms => Math.Abs(terms.CostError * terms.LeftOverError * terms.Margin) > 1e-3) ? 1 : 0;
        }

        Assert.InRange(withEveryTerm, 200, 1000);
    }

    [Fact]
    public void One_period_splits_as_worked_out_on_paper()
    {
        // F(0) is 0.5 and is taken for 0.9, so the slopes are -1 and 0.6, and the level is 0 where it should be 1.
        var problem = new InventoryProblem(DemandModel.FromWeights([[0.5, 0.5]]), InventoryCosts.Constant(1, 1, 3));

        var split = new GapDecomposition(problem, DemandModel.FromWeights([[0.9, 0.1]]));

        Assert.Equal([0], split.Levels);
        Assert.Equal(1, split.Gap, 1e-12);
        Assert.Equal(1.6, split.Terms[0].CostError, 1e-12);
        Assert.Equal(0, split.Terms[0].LeftOverError);
        Assert.Equal(-0.6, split.Terms[0].Margin, 1e-12);
    }

    [Fact]
    public void A_higher_cdf_never_raises_a_level_and_makes_both_error_terms_costs()
    {
        var random = new Random(53);
        int lowered = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            var truth = SmallProblem.Draw(random);
            double[][] shifted = [.. truth.Masses.Select(masses => masses.ToArray())];
            foreach (double[] masses in shifted)
            {
                int from = random.Next(masses.Length);
                double moved = masses[from] * random.NextDouble();
                masses[from] -= moved;
                masses[random.Next(from + 1)] += moved;
            }

            var split = new GapDecomposition(truth.Problem, DemandModel.FromWeights(shifted));

            Assert.All(split.Levels, (level, period) => Assert.InRange(level, 0, truth.Problem.OptimalLevels[period]));
            Assert.All(split.Terms, terms => Assert.True(terms.CostError >= -1e-9 && terms.LeftOverError >= -1e-9));
            lowered += split.Gap > 0 ? 1 : 0;
        }

        Assert.InRange(lowered, 100, 1000);
    }

    [Fact]
    public void An_estimate_of_another_size_is_refused()
    {
        var problem = new InventoryProblem(DemandModel.Poisson([3, 3], 10), InventoryCosts.Constant(2, 1, 3));

        Assert.Throws<ArgumentException>(() => new GapDecomposition(problem, DemandModel.Poisson([3, 3], 11)));
        Assert.Throws<ArgumentException>(() => new GapDecomposition(problem, DemandModel.Poisson([3], 10)));
    }
}
