using MathNet.Numerics;

namespace SimCluster.Core.Tests.Learning;

public class AdaptivePoolingTests
{
    [Theory]
    [InlineData("thompson", 12, 10, 0, 1.1)]
    [InlineData("thompson", 12, 10, 0.25, 0.8)]
    [InlineData("thompson", 12, 10, 0.5, 1.1)]
    [InlineData("thompson", 4, 30, 0.5, 1.15)]
    [InlineData("kaplan-meier", 12, 10, 0, 1.1)]
    [InlineData("kaplan-meier", 12, 10, 0.5, 0.5)]
    public void It_keeps_up_with_the_better_of_the_other_estimators(string algorithm, int periods, int mean, double amplitude, double most)
    {
        InventoryProblem problem = Problems.Seasonal(periods, amplitude, mean);
        Assert.InRange(Regret(Estimator.Adaptive) / Math.Min(Regret(Estimator.PeriodWise), Regret(Estimator.Aggregated)), 0, most);

        double Regret(Estimator estimator) =>
            ProductLocations.MeanRegret(problem, new(algorithm) { Estimator = estimator }, 104, productLocations: 150);
    }

    [Theory]
    [InlineData(0, 100_000)]
    [InlineData(10, 0)]
    public void Equal_periods_borrow_all_and_periods_with_nothing_in_common_borrow_none(int shift, double weight)
    {
        var pooling = new AdaptivePooling(maxStock: 30);
        var tally = new SalesTally(rows: 3, maxStock: 30);
        for (int episode = 0; episode < 100; episode++)
        {
            Observation[] records = [.. Enumerable.Range(0, 3).Select(period => new Observation(30, (episode % 5) + (period * shift)))];
            tally.Add(records);
            pooling.Add(records, tally);
        }

        Assert.Equal(weight, pooling.Weight);
    }

    [Fact]
    public void The_rising_factorial_is_a_ratio_of_gamma_functions() => Assert.All(
        from x in new[] { 0.001, 0.7, 7.9, 8, 250.5, 1e5 } from count in new[] { 0, 1, 3, 16, 17, 5000 } select (x, count),
        at => Assert.Equal(
            SpecialFunctions.GammaLn(at.x + at.count) - SpecialFunctions.GammaLn(at.x), AdaptivePooling.LogRising(at.x, at.count), 1e-6));
}
