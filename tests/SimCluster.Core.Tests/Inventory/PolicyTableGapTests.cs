namespace SimCluster.Core.Tests.Inventory;

public class PolicyTableGapTests
{
    [Fact]
    public void The_gap_of_any_table_matches_brute_force_from_every_opening_stock()
    {
        var random = new Random(1);
        int worstWithStock = 0;
        for (int trial = 0; trial < 500; trial++)
        {
            var small = SmallProblem.Draw(random);
            Policy table = small.DrawTable(random);
            double[] expected = [.. small.CostByOpeningStock(table.OrderUpTo).Zip(small.CostByOpeningStock(null), (a, b) => a - b)];

            double[] gaps = PolicyTableGap.ByOpeningStock(small.Problem, table);

            Assert.All(expected, (gap, opening) => Assert.Equal(gap, gaps[opening], 1e-9));
            Assert.Equal(expected.Max(), small.Problem.Gap(table), 1e-9);
            worstWithStock += expected.Max() > expected[0] + 1e-6 ? 1 : 0;
        }

        Assert.InRange(worstWithStock, 100, 500);
    }

    [Fact]
    public void The_gap_of_base_stock_levels_is_largest_from_no_stock()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 500; trial++)
        {
            var small = SmallProblem.Draw(random);
            Policy policy = small.DrawBaseStock(random);

            double[] gaps = PolicyTableGap.ByOpeningStock(small.Problem, policy);

            Assert.Equal(small.Problem.Gap(policy.Levels), gaps[0], 1e-9);
            Assert.All(gaps[1..], (gap, before) => Assert.True(gap <= gaps[before] + 1e-9));
        }
    }
}
