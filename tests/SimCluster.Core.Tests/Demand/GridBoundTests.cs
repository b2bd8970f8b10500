namespace SimCluster.Core.Tests.Demand;

public class GridBoundTests
{
    [Fact]
    public void The_bound_is_four_times_the_largest_costs_times_the_step_times_periods_squared()
    {
        var costs = new InventoryCosts([1, 2, 1], [3, 3, 5]);

        Assert.Equal(4 * 7 * 0.25 * 9, StockGrid.Even(50, 200).GapBound(costs.PerStep(0.25)));
        Assert.Equal(0, StockGrid.Whole(50).GapBound(costs));
    }

    [Fact]
    public void A_gap_on_a_grid_a_hundred_times_finer_stays_within_the_bound()
    {
        var random = new Random(71);
        double largestShareOfBound = 0;
        for (int trial = 0; trial < 40; trial++)
        {
            (double, double)[] periods = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => (1 + (6 * random.NextDouble()), 0.5))];
            var costs = InventoryCosts.Constant(periods.Length, random.Next(1, 4), random.Next(1, 4));
            InventoryProblem On(StockGrid grid) =>
                new(new ContinuousDemand((ContinuousShape)(trial % 3), periods, grid).OnGrid(), costs.PerStep(grid.Step));
            StockGrid coarse = StockGrid.Even(10, 8);
            InventoryProblem rounded = On(coarse), fine = On(StockGrid.Even(10, 800));
            int[] levels = [.. rounded.OptimalLevels.ToArray().Select(level => Math.Clamp(level + random.Next(-1, 3), 0, 8))];

            double understated = fine.Gap([.. levels.Select(level => level * 100)]) - rounded.Gap(levels);

            largestShareOfBound = Math.Max(largestShareOfBound, understated / coarse.GapBound(rounded.Costs));
        }

        Assert.InRange(largestShareOfBound, 0.01, 1);
    }
}
