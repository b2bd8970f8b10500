namespace SimCluster.Core.Tests.Simulation;

public class BuyerTests
{
    private static readonly InventoryCosts s_costs = InventoryCosts.Constant(7, 1, 4);

    [Fact]
    public void It_follows_a_jump_within_an_episode_and_not_one_large_sale()
    {
        Assert.InRange(After([.. Steady(70), 40, 43, 38]).Order([], []), 40, 52);
        Assert.InRange(After([.. Steady(70), 10, 11, 400]).Order([], []), 11, 14);
    }

    [Fact]
    public void It_orders_nothing_for_a_shut_day_and_more_for_a_promoted_one()
    {
        int OrderFor(Period known) =>
            After(Steady(72), calendar: (episode, period) => (episode, period) == (10, 2) ? known : default).Order([], []);

        Assert.Equal(0, OrderFor(new Period { IsShut = true }));
        Assert.InRange(OrderFor(new Period { IsPromoted = true }), 1.3 * OrderFor(default), 30);
    }

    [Fact]
    public void Open_orders_and_fresh_stock_are_cover_and_expired_stock_is_not()
    {
        Buyer buyer = After(Steady(70), new ShelfTerms { LeadTime = 1, PackSize = 6, ShelfLife = 3, WasteCost = 1 });

        Assert.Equal(
            [12, 12, 0, 0], new[] { buyer.Order([], [0]), buyer.Order([0, 0, 40], [0]), buyer.Order([40], [0]), buyer.Order([], [40]) });
    }

    [Fact]
    public void Buyers_that_take_turns_each_order_from_their_own_model()
    {
        (Buyer small, Buyer large) = (After(Steady(70)), After([.. Steady(70).Select(sales => 5 * sales)]));
        (int few, int many) = (small.Order([], []), large.Order([], []));

        Assert.InRange(many, 4 * few, 5 * few);
        Assert.Equal((few, many), (small.Order([], []), large.Order([], [])));
    }

    [Fact]
    public void Bad_terms_and_records_are_refused()
    {
        Assert.Throws<ArgumentException>(() => After([], new ShelfTerms { ShelfLife = 3 }));
        Assert.Throws<ArgumentException>(() => After([], new ShelfTerms { OrderPeriods = [7] }));
        Assert.Throws<ArgumentException>(() => new Buyer(new("gradient"), s_costs, new()));
        Assert.Throws<ArgumentException>(() => After([]).Observe(new Observation(3, 4)));
        Assert.Throws<ArgumentException>(() => After([]).Order([], [1]));
    }

    private static int[] Steady(int days)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, days).Select(_ => MathNet.Numerics.Distributions.Poisson.Sample(random, 10))];
    }

    private static Buyer After(int[] sales, ShelfTerms? terms = null, ShopCalendar? calendar = null)
    {
        var buyer = new Buyer(new LearnerSettings("forecast"), s_costs, terms ?? new(), calendar);
        Array.ForEach(sales, sold => buyer.Observe(new Observation(Stock: 1000, sold)));
        return buyer;
    }
}
