using SimCluster.Core.Supply;

namespace SimCluster.Core.Tests.Supply;

public class SupplierTests
{
    private static readonly InventoryCosts s_costs = InventoryCosts.Constant(1, 1, 9);

    [Theory]
    [InlineData(0, 0.5, 0.3, 0.2)]
    [InlineData(2, 0.8, 0.15, 0.05)]
    [InlineData(1, 0.0, 0.7, 0.0, 0.3)]
    public void Delays_have_the_stated_chances(int leadTime, params double[] chances)
    {
        const int Orders = 20_000;
        var rules = new ShelfRules(new SupplyTerms { LeadTime = leadTime, Late = Delays.Of(chances) }, s_costs);
        var shelf = new Shelf(rules, new double[Shelf.LengthFor(rules.Terms)]);
        (double[] seen, Score unused) = (new double[chances.Length], default);
        for (int order = 0; order < Orders; order++)
        {
            for (int period = 0; period < leadTime + chances.Length; period++)
            {
                var supplier = Supplier.In(rules, new RandomSource(1), order, period);
                Step.Open(shelf, supplier);
                if (Step.Close(shelf, supplier, 0, ordered: period == 0 ? 1 : 0, demand: 1, ref unused).Sales > 0)
                {
                    seen[period - leadTime] += 1.0 / Orders;
                }
            }
        }

        Assert.All(chances.Zip(seen), pair => Assert.Equal(pair.First, pair.Second, 0.012));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_short_delivery_brings_whole_packs_and_the_rest_is_cancelled(int leadTime)
    {
        var rules = new ShelfRules(new SupplyTerms { LeadTime = leadTime, PackSize = 4, Short = new(1, 0.5) }, s_costs);
        var shelf = new Shelf(rules, new double[Shelf.LengthFor(rules.Terms)]);
        Score unused = default;
        for (int period = 0; period < 2; period++)
        {
            var supplier = Supplier.In(rules, default, period, 0);
            Step.Open(shelf, supplier);
            Step.Close(shelf, supplier, 0, ordered: period == 0 ? 20 : 0, demand: 0, ref unused);
        }

        Assert.Equal((8, 8), (shelf.OnHand, shelf.Position));
    }

    [Theory]
    [InlineData(3, new[] { 0, 40, 50, 30, 20 })]
    [InlineData(1, new[] { 0, 50, 40 })]
    [InlineData(0, new[] { 0, 0, 50 })]
    public void A_learner_sees_the_age_of_each_open_order(int leadTime, int[] open)
    {
        var rules = new ShelfRules(new SupplyTerms { LeadTime = leadTime, Late = Delays.Of([0, 0, 1]) }, s_costs);
        var shelf = new Shelf(rules, new double[Shelf.LengthFor(rules.Terms)]);
        Score unused = default;
        foreach (int ordered in new[] { 20, 30, 40, 50 }[^(leadTime + 1)..])
        {
            Step.Close(shelf, default, 0, ordered, demand: 0, ref unused);
            Step.Open(shelf, default);
        }

        Assert.Equal(open, shelf.View(new int[shelf.ViewLength]).Open.ToArray());
    }

    /// <summary>A cell of Temizöz and others (2026), whose best level of 52 costs 11.7269, and whose neural policy 10.9539.</summary>
    [Fact]
    public void A_level_costs_what_was_published_and_the_planner_matches_the_neural_policy()
    {
        var terms = new SupplyTerms { LeadTime = 7, Late = Delays.Of([0.1, 0.27, 0.378, 0.252]) };
        double level = CostOf(terms, level: 52);

        Assert.Equal(1, level / 11.7269, 0.02);
        Assert.Equal(10.9539 / 11.7269, CostOf(terms) / level, 0.01);
    }

    [Theory]
    [InlineData(0, 0.3, 0.0, null, 1.01)]
    [InlineData(1, 0.4, 0.3, null, 0.98)]
    [InlineData(2, 0.2, 0.5, 2, 0.98)]
    public void The_planner_does_no_worse_than_any_level_with_short_deliveries(
        int leadTime, double chance, double share, int? life, double most)
    {
        var terms = new SupplyTerms { LeadTime = leadTime, Short = new(chance, share), ShelfLife = life, WasteCost = life is null ? 0 : 3 };

        Assert.InRange(CostOf(terms) / Enumerable.Range(8, 20).Min(level => CostOf(terms, level)), 0.8, most);
    }

    [Fact]
    public void A_supplier_who_is_always_late_is_one_with_a_longer_lead_time() => Assert.Equal(
        CostOf(new SupplyTerms { LeadTime = 3 }, level: 24), CostOf(new SupplyTerms { LeadTime = 1, Late = Delays.Of([0, 0, 1]) }, 24));

    [Fact]
    public void The_optimum_keeps_to_a_least_order()
    {
        SupplyProblem free = SupplyCases.Bijvank(), bound = new(free.Model, free.Costs, free.Terms with { MinOrder = 15 });
        SupplyOptimum optimum = bound.Optimum();

        Assert.Equal(optimum.Cost, RuleCost.Of(optimum, bound)!.Value, 1e-6);
        Assert.InRange(optimum.Cost, 1.03 * free.Optimum().Cost, 13);
        Assert.InRange(bound.PlannerCost() / optimum.Cost, 1 - 1e-6, 1.02);
    }

    /// <summary>The cost of a period under Poisson demand with a mean of 5. With no level, the planner orders.</summary>
    private static double CostOf(SupplyTerms terms, int? level = null)
    {
        var supply = new SupplySetup(DemandModel.Poisson([5], 30), new ShelfRules(terms, s_costs));
        ILearner learner = Learners.Create(new("fixed") { Levels = [level ?? 0] }, new(s_costs, 100, 1));
        var player = new ShelfPlayer(
            supply.Rules, learner, level is null ? new RuleController(supply, supply.Informed) : new LevelController(learner.Policy));
        double[] demand = new double[20_000];
        new ModelSampler(DemandModel.Poisson([5], 30)).Fill(new RandomSource(2), 0, demand);
        for (int episode = 0; episode < demand.Length; episode++)
        {
            player.Play(episode, demand.AsSpan(episode, 1), new Observation[1]);
        }

        return player.Score.RealisedCost / demand.Length;
    }
}
