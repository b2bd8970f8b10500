using System.Text.Json;
using SimCluster.Core.Supply;

namespace SimCluster.Core.Tests.Supply;

public class SupplyOptimumTests
{
    [Fact]
    public void Optima_match_the_oracle()
    {
        using var cases = JsonDocument.Parse(File.ReadAllText(Repository.PathOf("tests/SimCluster.Core.Tests/Cases/supply-optima.json")));
        foreach (JsonElement given in cases.RootElement.EnumerateArray())
        {
            JsonElement terms = given.GetProperty("terms");
            var demand = DemandModel.FromWeights(given.GetProperty("masses").Deserialize<double[][]>()!);
            var supply = new SupplyTerms
            {
                LeadTime = Get<int>("lead_time"),
                OrderPeriods = [.. Get<int[]>("order_periods").Select(period => period - 1)],
                PackSize = Get<int>("pack_size"),
                Capacity = Get<int?>("capacity"),
                ShelfLife = Get<int?>("shelf_life"),
                SellsNewestFirst = Get<string>("issue") == "lifo",
                OrderCost = Get<double>("order"),
                WasteCost = Get<double>("waste"),
            };
            var costs = InventoryCosts.Constant(demand.Periods, Get<double>("holding"), Get<double>("lost_sale"));

            Assert.Equal(given.GetProperty("cost").GetDouble(), SupplyOptimum.Solve(demand, costs, supply).Cost, 1e-6);

            T Get<T>(string name) => terms.GetProperty(name).Deserialize<T>()!;
        }
    }

    [Fact]
    public void Short_lead_times_give_Zipkins_figures()
    {
        foreach (PublishedCell cell in SupplyCases.Zipkin.Where(
            cell => cell is { LeadTime: 1, LostSale: < 39 } or { LeadTime: 2, IsGeometric: false }))
        {
            Assert.Equal(cell.Optimum, cell.Problem.Optimum().Cost, 0.0051);
            Assert.Equal(cell.BestLevel, new LevelSearch(cell.Problem, default).Levels()!.Cost, 0.0051);
        }
    }

    [Fact]
    public void An_order_cost_gives_Bijvanks_figures()
    {
        PricedLevels best = new LevelSearch(SupplyCases.Bijvank(), default).LevelsAndReorderPoints()!;

        Assert.Equal(11.46306, SupplyCases.Bijvank().Optimum().Cost, 1e-5);
        Assert.Equal(11.7709, SupplyCases.Bijvank(packSize: 12).Optimum().Cost, 1e-4);
        Assert.Equal((23, 17), (best.Levels[0], best.ReorderPoints![0]));
        Assert.Equal(11.61815, best.Cost, 1e-5);
    }

    [Fact]
    public void Other_bounds_change_nothing_and_the_orders_cost_what_is_claimed()
    {
        foreach (SupplyProblem problem in SupplyCases.Seeded(seed: 1, mostSeconds: 0.002).Take(60))
        {
            SupplyOptimum optimum = problem.Optimum();
            StateBounds wider = optimum.Bounds.Wider(problem.Terms).Wider(problem.Terms);

            Assert.Equal(optimum.Cost, SupplyOptimum.Solve(problem, wider, default).Cost, 1e-6);
            Assert.Equal(optimum.Cost, RuleCost.Of(optimum, problem)!.Value, 1e-6);
        }
    }

    /// <summary>The values obey one period's sum on both sides of the table's end, and far beyond it, which makes them exact.</summary>
    [Fact]
    public void A_huge_order_is_priced_exactly_in_bounded_memory()
    {
        var problem = new SupplyProblem(DemandModel.Poisson([2, 5, 1], 30), new([0.5, 0.2, 1], [4, 4, 4]), new SupplyTerms());
        SupplyOptimum optimum = problem.Optimum();
        var values = new ValueIteration(problem, optimum.Bounds, default);
        var beyond = new SellingDown(problem, values.Tables, optimum.Bounds.Position, values.CostPerPeriod);
        long allocated = GC.GetAllocatedBytesForCurrentThread();

        for (int stock = 4000, period = 0; stock < 7000; stock += 7, period = problem.Next(period))
        {
            double later = problem.Demand(period).Chances.ToArray().Select(
                (chance, sold) => chance * beyond.CostOf(problem.Next(period), [stock - sold, 0], 0)).Sum();
            Assert.Equal(
                problem.ExpectedCost(period, [stock]) - values.CostPerPeriod + later, beyond.CostOf(period, [0, 0], stock), 1e-4);
        }

        // Each item waits behind those before it, and 8 sell in an episode that costs 1.7 to hold one through.
        Assert.Equal(1, beyond.CostOf(0, [0, 0], SupplyTerms.LargestLevel) / (1.7 * 1e16 / 2 / 8), 1e-3);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 1 << 20);
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public void Advantages_add_up_to_the_cost_over_the_optimum_even_far_beyond_the_bounds(int? life, bool sellsNewestFirst)
    {
        var terms = new SupplyTerms
        {
            LeadTime = 2,
            OrderPeriods = [0, 1],
            PackSize = 2,
            OrderCost = 1,
            ShelfLife = life,
            SellsNewestFirst = sellsNewestFirst,
            WasteCost = 2,
        };
        var problem = new SupplyProblem(DemandModel.Poisson([2, 3, 1], 12), InventoryCosts.Constant(3, 0.5, 4), terms);
        SupplyOptimum optimum = problem.Optimum();
        IOrderRule[] rules = [new OrderUpTo([48, 48, 0]), new OrderUpTo([5, 5, 0]), optimum];
        var random = new Random(4);
        int[] line = new int[problem.Width + 1], view = new int[terms.Ages + terms.LeadTime];
        double[] regrets = new double[400], differences = new double[regrets.Length];
        for (int round = 0; round < regrets.Length; round++)
        {
            // Each round floods the shelf, starves it, and then lets the optimum bring it back.
            for (int step = 0; step < 90; step++)
            {
                int period = step % 3;
                ShelfView shelf = problem.View(line, view);
                IOrderRule rule = rules[step < 6 ? 0 : step < 45 ? 1 : 2];
                int ordered = terms.OrdersIn(period) ? terms.Allowed(rule.Order(period, shelf), shelf.Position) : 0;
                double advantage = optimum.Advantage(period, shelf, ordered);
                Assert.True(rule == optimum ? advantage == 0 : advantage >= 0);

                problem.Place(line, ordered);
                regrets[round] += advantage;
                differences[round] += (ordered > 0 ? terms.OrderCost : 0)
                    + problem.ExpectedCost(period, line) - (optimum.Cost / 3) - advantage;
                problem.Sell(line, Math.Min(problem.Demand(period).Quantile(random.NextDouble()), problem.OnHand(line)), line);
            }
        }

        double mean = differences.Average();
        double error = Math.Sqrt(differences.Average(value => (value - mean) * (value - mean)) / differences.Length);
        Assert.InRange(mean, -4 * error, 4 * error);
        Assert.InRange(error, 0, 0.02 * regrets.Average());
    }

    [Fact]
    public void Bounds_that_are_too_narrow_are_widened()
    {
        SupplyOptimum optimum = SupplyOptimum.Solve(SupplyCases.Bijvank(), new StateBounds(20, 20), default);

        Assert.Equal(11.46306, optimum.Cost, 1e-5);
    }

    [Fact]
    public void A_huge_or_unbounded_problem_is_not_solvable()
    {
        var demand = DemandModel.Poisson([500], 1000);
        SupplySize huge =
            SupplyOptimum.SizeOf(demand, InventoryCosts.Constant(1, 1, 4), new SupplyTerms { LeadTime = 365, ShelfLife = 365 });
        SupplySize unbounded = SupplyOptimum.SizeOf(demand, InventoryCosts.Constant(1, 0, 4), new SupplyTerms { OrderCost = 1 });

        Assert.False(huge.IsSolvable || unbounded.IsSolvable);
        Assert.True(double.IsFinite(huge.Seconds) && huge.WhyUnbounded is null);
        Assert.Contains("holding costs nothing", unbounded.WhyUnbounded);

        // With free orders too, it is enough to cover the largest demand.
        var free = new SupplyProblem(DemandModel.Poisson([1], 4), InventoryCosts.Constant(1, 0, 4), new SupplyTerms { LeadTime = 1 });
        Assert.Equal(0, free.Optimum().Cost, 1e-9);
    }
}
