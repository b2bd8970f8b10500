using Xunit.Abstractions;

namespace SimCluster.Core.Tests.Paper;

/// <summary>
/// Section 7.2 defines the effective sample size of continuous demand by an integral. Its proof shows that one over that size, and one
/// over the size on a grid of M steps, differ by at most T / M. A much finer grid stands in here for continuous demand.
/// </summary>
public class IntegralSampleSizeTests(ITestOutputHelper output)
{
    private const double Top = 10;

    private static readonly StockGrid s_fine = StockGrid.Even(Top, 1600);

    [Theory]
    [InlineData(Estimator.PeriodWise)]
    [InlineData(Estimator.Aggregated)]
    public void The_size_on_a_grid_is_as_close_to_the_integral_as_the_proof_says(Estimator estimator)
    {
        var random = new Random(72);
        double largestShare = 0;
        for (int trial = 0; trial < 30; trial++)
        {
            int periods = random.Next(1, 4);
            (double, double)[] moments = [.. Enumerable.Range(0, periods).Select(_ => (1 + (6 * random.NextDouble()), 1.0))];
            var costs = InventoryCosts.Constant(periods, random.Next(1, 4), random.Next(1, 4));
            double[] OptimalStockAbove(StockGrid grid)
            {
                DemandModel demand = new ContinuousDemand((ContinuousShape)(trial % 3), moments, grid).OnGrid();
                return StockDistribution.AfterOrdering(demand.Cdf, new InventoryProblem(demand, costs.PerStep(grid.Step)).OptimalLevels);
            }

            // The logs are short, since one over the size of a long log is itself under the bound.
            double[][] stocks = [.. Enumerable.Range(0, random.Next(1, 9))
                .Select(_ => moments.Select(_ => Top * random.NextDouble()).ToArray())];
            double integral = IntegralSize(OptimalStockAbove(s_fine), stocks, estimator);
            foreach (StockGrid grid in new[] { StockGrid.Even(Top, 8), StockGrid.Even(Top, 32) })
            {
                double onGrid = Coverage.EffectiveSampleSize(OptimalStockAbove(grid), RoundedUp(stocks, grid, estimator));
                largestShare = Math.Max(largestShare, Math.Abs((1 / onGrid) - (1 / integral)) / ((double)periods / grid.Steps));
            }
        }

        output.WriteLine($"The difference is at most {largestShare:F3} of the bound.");
        Assert.InRange(largestShare, 0.01, 1);
    }

    /// <summary>The integral by the midpoint rule. It counts the unrounded stocks, which are given by episode and period.</summary>
    private static double IntegralSize(double[] optimalStockAbove, double[][] stocks, Estimator estimator) =>
        1 / optimalStockAbove.Select((chance, index) =>
        {
            (int period, int step) = Math.DivRem(index, s_fine.Steps);
            IEnumerable<double> counted = stocks.SelectMany(episode => estimator == Estimator.Aggregated ? episode : [episode[period]]);
            return chance / Math.Max(counted.Count(stock => stock > (step + 0.5) * s_fine.Step), 1);
        }).Average();

    private static CensoredHistory RoundedUp(double[][] stocks, StockGrid grid, Estimator estimator)
    {
        var history = new CensoredHistory(estimator == Estimator.Aggregated ? 1 : stocks[0].Length, grid.Steps);
        foreach (double[] episode in stocks)
        {
            // The effective sample size does not depend on sales.
            history.Add([.. episode.Select(stock => new Observation(grid.LevelOf(stock), 0))]);
        }

        return history;
    }
}
