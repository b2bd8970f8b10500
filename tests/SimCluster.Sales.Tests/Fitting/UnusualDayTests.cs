namespace SimCluster.Sales.Tests;

public class UnusualDayTests
{
    [Theory]
    [InlineData(20, 400, 1, 183)]
    [InlineData(20, 65, 1, 183)]
    [InlineData(20, 400, 3, 182)]
    [InlineData(0.5, 30, 1, 184)]
    [InlineData(10, 200, 19, 21)]
    public void One_large_sale_is_flagged_and_moves_no_shops_order(double mean, double sale, int daysAgo, int days)
    {
        SeriesOrder[] orders = new Shops(days).With("milk,A", ago => ago == daysAgo ? sale : mean).With("milk,B", _ => mean).Orders();

        Assert.All(orders, order => Shops.AssertSuits(mean, order));
        Assert.Equal([true, false], orders.Select(order => order.Warnings.HasFlag(OrderWarning.OneOffSale)));
    }

    [Theory]
    [InlineData("forecast")]
    [InlineData("thompson")]
    [InlineData("kaplan-meier")]
    public void An_old_bulk_sale_is_not_what_a_sold_out_day_hides(string algorithm)
    {
        SeriesOrder order = new Shops(364) { Algorithm = algorithm }.With("tea,A", ago => ago == 270 ? 800 : 10, stock: 15).Orders()[0];

        Assert.InRange(order.Demand.Mean, 9, 12);
        Assert.Equal(OrderWarning.None, order.Warnings);
    }

    [Theory]
    [InlineData(10, 40, 3, 183)]
    [InlineData(10, 40, 6, 182)]
    [InlineData(10, 40, 20, 185)]
    [InlineData(40, 10, 4, 184)]
    [InlineData(40, 10, 10, 182)]
    public void A_change_that_lasts_is_followed_within_days_in_that_shop_alone(double before, double after, int since, int days)
    {
        SeriesOrder[] orders = new Shops(days).With("fan,A", ago => ago <= since ? after : before).With("fan,B", _ => before).Orders();

        Shops.AssertSuits(after, orders[0], share: 0.25);
        Shops.AssertSuits(before, orders[1]);
        Assert.Equal(OrderWarning.None, orders[0].Warnings);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    public void A_rush_that_is_over_is_not_followed(int since) =>
        Shops.AssertSuits(10, new Shops(183).With("ice,A", ago => ago > since && ago <= since + 5 ? 40 : 10).Orders()[0], share: 0.25);

    [Fact]
    public void Large_sales_that_recur_are_stocked_for()
    {
        var random = new Random(1);

        Assert.InRange(new Shops(364).With("rolls,A", _ => random.Next(3) == 0 ? 90 : 15).Orders()[0].Order, 75, 100);
    }

    [Theory]
    [InlineData(0, 33, 54)]
    [InlineData(-3, 33, 54)]
    [InlineData(-7, 2, 6)]
    [InlineData(2, 2, 6)]
    public void A_short_season_comes_back_for_its_own_product_only(int startsIn, double least, double most)
    {
        SeriesOrder[] orders = new Shops(140, daysInStep: 7)
            .With("roses,A", ago => (520 - ago - startsIn) % 52 < 7 ? 38 : 2).With("salt,A", _ => 40).With("soap,A", _ => 40).Orders();

        Assert.InRange(orders[0].Order, least, most);
        Assert.All(orders[1..], order => Shops.AssertSuits(40, order, share: 0.12));
    }

    [Fact]
    public void Sales_that_stopped_with_an_empty_shelf_are_a_stock_out_and_with_a_full_one_a_drop()
    {
        SeriesOrder[] orders = new Shops(183)
            .With("a,A", ago => ago <= 4 ? 0 : 20).With("b,A", ago => ago <= 4 ? 0 : 20, position: "3,").With("c,A", _ => 20).Orders();

        Shops.AssertSuits(20, orders[0]);
        Assert.Equal(0, orders[1].Order);
    }

    [Theory]
    [InlineData("forecast")]
    [InlineData("kaplan-meier")]
    public void A_shut_day_has_no_demand_and_no_level(string algorithm)
    {
        // The file ends on a Saturday.
        static double Mean(int ago) => ago % 7 == 0 ? double.NaN : 30;
        FitResult today = new Shops(181) { Algorithm = algorithm }.With("eggs,A", Mean).Fit();
        SeriesOrder ahead = new Shops(181) { Algorithm = algorithm, Terms = new(LeadTime: 2) }.With("eggs,A", Mean).Orders()[0];

        Assert.Equal((0, 0, FitWarning.None), (today.Orders[0].Order, today.Series[0].Periods[6].Level, today.Series[0].Warnings));
        Assert.InRange(ahead.Demand.Mean, 55, 65);
    }

    [Theory]
    [InlineData("100,5", "expired-stock")]
    [InlineData("-3,", "negative-stock")]
    public void Stock_that_cannot_be_sold_is_no_cover(string position, string warning)
    {
        SeriesOrder order = new Shops(182) { Terms = new(WasteCost: 0, ShelfLife: 5) }.With("a,A", _ => 10, position: position).Orders()[0];

        Shops.AssertSuits(10, order);
        Assert.Equal((0, warning), (order.OnHand, order.Warnings.Name()));
    }

    [Fact]
    public void A_shelf_life_needs_a_cost_of_waste() => Assert.StartsWith(
        "--waste-cost", Assert.Throws<BadInputException>(new Shops(14) { Terms = new(ShelfLife: 5) }.With("a,A", _ => 10).Orders).Message);

    [Fact]
    public void Neither_a_pack_nor_the_cost_of_an_order_changes_the_forecast()
    {
        static DemandRange Forecast(SeriesSupply terms) => new Shops(182) { Terms = terms }.With("a,A", _ => 10).Orders()[0].Demand;

        Assert.Equal(Forecast(new(LeadTime: 2)), Forecast(new(LeadTime: 2, PackSize: 5000)));
        Assert.Equal(Forecast(new(LeadTime: 2)), Forecast(new(LeadTime: 2, OrderCost: 1e5)));
    }

    [Theory]
    [InlineData("forecast")]
    [InlineData("thompson")]
    public void A_shelf_that_was_never_enough_gets_a_level_above_it(string algorithm) => Assert.All(
        new Shops(182) { Algorithm = algorithm }.With("pie,A", _ => 18, stock: 10).Fit().Series[0].Periods,
        period => Assert.InRange(period.Level, 13, 30));
}
