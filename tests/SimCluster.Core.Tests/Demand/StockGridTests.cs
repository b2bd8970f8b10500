namespace SimCluster.Core.Tests.Demand;

public class StockGridTests
{
    [Theory]
    [InlineData(0, true, 1, 1, true)]
    [InlineData(494, true, 494, 494, true)]
    [InlineData(1001, true, 101, 1010, false)]
    [InlineData(7.31, false, 147, 7.35, false)]
    [InlineData(20, false, 200, 20, false)]
    [InlineData(0.003, false, 150, 0.003, false)]
    public void A_series_gets_round_steps_that_cover_it(double largest, bool wholeNumbers, int steps, double top, bool isExact) =>
        Assert.Equal(new StockGrid(steps, top, isExact), StockGrid.ForSeries(largest, wholeNumbers));

    [Fact]
    public void A_given_cap_is_the_top() => Assert.Equal(12.34, StockGrid.ForSeries(50, wholeNumbers: true, cap: 12.34).Top);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.01, 1)]
    [InlineData(1.1, 11)]
    [InlineData(1.11, 12)]
    [InlineData(99, 20)]
    public void Quantities_round_up_to_a_level_but_not_for_rounding_error(double quantity, int level) =>
        Assert.Equal(level, StockGrid.Even(top: 2, steps: 20).LevelOf(quantity));

    [Fact]
    public void Levels_read_as_short_decimals() => Assert.Equal(0.3, StockGrid.Even(top: 2, steps: 20).InUnits(3));
}
