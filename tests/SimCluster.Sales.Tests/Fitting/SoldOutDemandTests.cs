namespace SimCluster.Sales.Tests;

public class SoldOutDemandTests
{
    [Theory]
    [InlineData(3, 5, 6)]
    [InlineData(20, 23, 26)]
    [InlineData(20, 23, 20)]
    public void A_fixed_level_fills_as_much_of_the_estimated_demand_as_of_the_true(double mean, double stock, double level)
    {
        // The same seed gives both the same demand. About a quarter of the days sell out.
        SalesTable Sales(double shelf) => Enumerable.Range(0, 10).Aggregate(
            new Shops(364), (shops, shop) => shops.With($"milk,{shop}", ago => mean * (ago % 7 == 2 ? 1.6 : 0.9), shelf)).Table();
        double FillRate(SalesTable table)
        {
            var demand = new SoldOutDemand(table, default);
            double[] all = [.. Enumerable.Range(0, 10).SelectMany(shop => demand.Of(shop, seed: 1))];
            return all.Sum(day => Math.Min(day, level)) / all.Sum();
        }

        Assert.Equal(FillRate(Sales(1e6)), FillRate(Sales(stock)), 0.015);
    }

    [Fact]
    public void Only_sold_out_days_are_drawn_and_the_seed_decides_them()
    {
        SalesTable table = new Shops(70).With("milk,A", _ => 10, stock: 12).Table();
        var demand = new SoldOutDemand(table, default);

        Assert.All(table.Series[0].Records.ToArray().Zip(demand.Of(0, seed: 1)), day =>
            Assert.InRange(day.Second, day.First.Sales, day.First.SoldOut ? 34 : day.First.Sales));
        Assert.Equal(demand.Of(0, seed: 1), demand.Of(0, seed: 1));
        Assert.NotEqual(demand.Of(0, seed: 1), demand.Of(0, seed: 2));
    }

    [Fact]
    public void A_backtest_says_how_much_of_its_demand_was_estimated()
    {
        FitResult fit = new Shops(364).With("milk,A", _ => 10, stock: 11).Fit(backtest: 40);

        Assert.Equal(10, fit.Backtest!.Fitted.Demand / fit.Backtest.Records, 0.5);
        Assert.InRange(fit.Backtest.EstimatedDemand / fit.Backtest.Fitted.Demand, 0.05, 0.12);
        Assert.Contains(fit.Notes, note => note.Key == "sold_out_estimated");
    }
}
