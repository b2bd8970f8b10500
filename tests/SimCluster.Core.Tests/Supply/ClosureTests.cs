using SimCluster.Core.Supply;

namespace SimCluster.Core.Tests;

/// <summary>A shelf that sells exactly 10 a day, in weeks of seven, and waits one day for a delivery.</summary>
public sealed class ClosureTests
{
    private static readonly InventoryCosts s_costs = InventoryCosts.Constant(7, 0.1, 5);
    private static readonly SupplyTerms s_terms = new() { LeadTime = 1 };

    [Fact]
    public void The_order_before_a_closure_covers_the_deliveries_that_are_missed()
    {
        var rules = new ShelfRules(s_terms with { OrderPeriods = [2] }, s_costs) { Closures = new Closures([10, 17]) };

        Assert.Equal([true, false, false, true], Enumerable.Range(0, 4).Select(episode => rules.OrdersIn(episode, 2)));
        Assert.Equal(210, OrderOf(rules.PlannerFor(0), period: 2));
        Assert.Equal(70, OrderOf(rules.PlannerFor(3), period: 2));
        Assert.Equal(20 / 8.0, rules.Closures.Stretch(rules, 2));
    }

    [Fact]
    public void Nothing_is_ordered_to_arrive_after_a_delisting()
    {
        var rules = new ShelfRules(s_terms, s_costs) { Closures = new Closures([], LastStep: 3) };

        Assert.Equal([true, true, true, false], Enumerable.Range(0, 4).Select(period => rules.OrdersIn(0, period)));
    }

    [Theory]
    [InlineData(20, 1, 20)]
    [InlineData(25, 6, 30)]
    [InlineData(3, 1, 10)]
    [InlineData(5000, 1, 0)]
    public void The_planner_weighs_the_least_order_against_none(int minOrder, int pack, int order)
    {
        SupplyTerms terms = s_terms with { MinOrder = minOrder, PackSize = pack, ShelfLife = 9, WasteCost = 1 };

        Assert.Equal(order, OrderOf(new Planner(terms, s_costs), 0));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1, 0, 12)]
    [InlineData(13, 0, 16)]
    [InlineData(30, 7, 12)]
    [InlineData(30, 9, 0)]
    public void An_order_is_nothing_or_at_least_the_least(int wanted, int onHand, int order)
    {
        var rules = new ShelfRules(new SupplyTerms { MinOrder = 10, PackSize = 4, Capacity = 20 }, s_costs);

        Assert.Equal((order, order), (rules.Terms.Allowed(wanted, onHand), new Shelf(rules, [onHand, 0]).Allowed(wanted)));
    }

    private static int OrderOf(Planner planner, int period)
    {
        using var buffer = ModelBuffer.Rent();
        return planner.Order(buffer.Certain(1, 10), period, new ShelfView(new int[planner.Terms.Ages], [0]));
    }
}
