using SimCluster.Core.Supply;

namespace SimCluster.Core.Tests.Supply;

public class PlannerTests
{
    private static readonly InventoryCosts s_costs = InventoryCosts.Constant(7, 1, 4);
    private static readonly CdfTable s_poisson = DemandModel.Poisson([.. Enumerable.Repeat(8.0, 7)], 30).Cdf;

    [Theory]
    [InlineData(0, 10)]
    [InlineData(4, 6)]
    [InlineData(25, 0)]
    public void With_plain_terms_it_tops_up_to_the_newsvendor_level(int onHand, int order) =>
        Assert.Equal(order, new Planner(new SupplyTerms(), s_costs).Order(s_poisson, 0, new ShelfView([onHand], [])));

    [Fact]
    public void Rows_of_zeros_mean_the_largest_demand()
    {
        var planner = new Planner(new SupplyTerms { LeadTime = 2 }, s_costs);
        int[] levels = new int[7];
        planner.Levels(new CdfTable(7, 30), levels);

        Assert.Equal(30, planner.Order(new CdfTable(7, 30), 0, new ShelfView([0], [30, 30])));
        Assert.All(levels, level => Assert.Equal(90, level));
    }

    [Fact]
    public void It_is_close_to_the_optimum_on_Zipkins_cells() => Assert.All(
        SupplyCases.Zipkin.Where(cell => cell.LeadTime <= 2),
        cell => Assert.InRange(cell.Problem.PlannerCost() / cell.Optimum, 0.998, 1.025));

    [Fact]
    public void It_is_close_to_the_optimum_on_random_shelves()
    {
        double[] ratios =
            [.. SupplyCases.Seeded(seed: 2, mostSeconds: 0.005).Take(100).Select(shelf => shelf.PlannerCost() / shelf.Optimum().Cost)];

        Assert.InRange(ratios.Min(), 1 - 1e-6, 1.001);
        Assert.InRange(ratios.Average(), 1, 1.03);
    }

    [Fact]
    public void Where_one_order_would_block_a_better_one_informed_plays_the_optimum()
    {
        var tight = new SupplyProblem(
            DemandModel.Poisson([0.3], 7), InventoryCosts.Constant(1, 1, 19),
            new SupplyTerms { LeadTime = 2, Capacity = 2, ShelfLife = 3, WasteCost = 2.5, SellsNewestFirst = true });

        Assert.True(tight.PlannerCost() > 1.03 * tight.Optimum().Cost);
        Assert.Equal(tight.Optimum().Cost, tight.InformedCost(), 1e-6);
    }

    [Fact]
    public void Large_quantities_on_the_coarse_grid_are_close_to_the_newsvendor_level()
    {
        var problem = new InventoryProblem(DemandModel.NegativeBinomial([400], 20, 1000), InventoryCosts.Constant(1, 1, 4));
        int order = new Planner(new SupplyTerms(), problem.Costs).Order(problem.Demand.Cdf, 0, new ShelfView([100], []));

        Assert.InRange(100 + order - problem.OptimalLevels[0], -5, 5);
    }

    [Theory]
    [InlineData(1, 6, 2)]
    [InlineData(24, 0, 2)]
    [InlineData(12, 3, 30)]
    public void An_order_for_a_rounded_forecast_costs_hardly_more(int pack, double orderCost, int leadTime)
    {
        var terms = new SupplyTerms { LeadTime = leadTime, PackSize = pack, OrderCost = orderCost, ShelfLife = 6, WasteCost = 1 };
        var (planner, random, extra) = (new Planner(terms, InventoryCosts.Constant(7, 0.05, 1.5)), new Random(8), 0.0);
        for (int trial = 0; trial < 200; trial++)
        {
            CdfTable model =
                DemandModel.NegativeBinomial([.. Enumerable.Range(0, 7).Select(_ => 4 + (5 * random.NextDouble()))], 9, 50).Cdf;
            var shelf = new ShelfView(
                [random.Next(20), 0, random.Next(6), 0, 0, 0], [.. Enumerable.Range(0, leadTime).Select(_ => random.Next(5) / 4 * 24)]);
            int[] orders = [planner.Order(model, trial % 7, shelf), planner.Order(model with { IsForecast = true }, trial % 7, shelf)];
            double[] costs = planner.CostsOf([.. orders.Order()], model, trial % 7, shelf);
            extra += Math.Abs(costs[1] - costs[0]) / 200;
        }

        // A period costs about 3.
        Assert.InRange(extra, 0, 0.015);
    }

    [Theory]
    [InlineData(40, 0, 5)]
    [InlineData(1, 20, 5)]
    [InlineData(200, 0, null)]
    public void A_forecast_with_no_records_places_a_first_order(int pack, double orderCost, int? life)
    {
        var terms = new SupplyTerms { LeadTime = 2, PackSize = pack, OrderCost = orderCost, ShelfLife = life, WasteCost = 1 };
        var task = new LearningTask(InventoryCosts.Constant(7, 0.05, 1.2), 40, 10) { Supply = terms };
        using var buffer = ModelBuffer.Rent();
        CdfTable model = new Core.Forecasting.ForecastLearner(new("forecast"), task).Predict(new ModelRequest(0, Explores: true), buffer);

        Assert.NotEqual(0, new Planner(terms, task.Costs).Order(model, 0, new ShelfView(new int[terms.Ages], [0, 0])));
    }

    [Fact]
    public void A_remembered_order_is_the_planned_one()
    {
        var planner = new Planner(new SupplyTerms { LeadTime = 2, ShelfLife = 2, WasteCost = 1 }, s_costs);
        CdfTable[] models = [s_poisson, DemandModel.Poisson([1, 2, 3, 4, 5, 6, 7], 30).Cdf];
        IOrderRule[] rules = [.. models.Select(planner.For)];
        var random = new Random(3);
        for (int trial = 0; trial < 5000; trial++)
        {
            int which = random.Next(2), period = random.Next(7);
            var shelf = new ShelfView([0, random.Next(3)], [random.Next(2) << 16, random.Next(9)]);

            Assert.Equal(planner.Order(models[which], period, shelf), rules[which].Order(period, shelf));
        }
    }

    [Fact]
    public void Any_model_and_shelf_get_whole_packs_that_fit()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int periods = Pick(1, 3, 7), maxStock = Pick(1, 5, 30, 1000), pack = Pick(1, 1, 6, 500);
            var terms = new SupplyTerms
            {
                LeadTime = Pick(0, 1, 2, 9, 365),
                OrderPeriods = Pick<int[]?>(null, [0]),
                PackSize = pack,
                Capacity = Pick<int?>(null, null, 3 * pack),
                ShelfLife = Pick<int?>(null, null, 1, 2, 5, 365),
                SellsNewestFirst = Pick(true, false),
                OrderCost = Pick(0, 0, 5, 1e6),
                WasteCost = Pick(0, 2),
                MinOrder = Pick(0, 0, 2 * pack),
                Late = Delays.Of(Pick<double[]?>(null, null, [0.8, 0.15, 0.05], [0, 1], [0.9999, 0, 0, 0, 0, 0, 0, 0, 0.0001])),
                Short = Pick<Shortfall>(default, default, new(0.1, 0.5), new(1, 0)),
            };
            var model = new CdfTable(Pick(1, periods, 3 * periods), maxStock);
            double height = Pick(0, 0.5, 1, 3);
            for (int index = 0; index < model.Rows * maxStock; index++)
            {
                model.Values[index] = Math.Min(height * random.NextDouble() * ((index % maxStock) + 1) / maxStock, 1);
            }

            int most = Pick(1, 3, maxStock, 400_000);
            var shelf = new ShelfView(Quantities(terms.Ages, most), Quantities(terms.OpenOrders, most), terms.Late.Longest);
            var planner = new Planner(terms, InventoryCosts.Constant(periods, Pick(0, 0.01, 1), Pick(0, 4, 1000)));
            int order = planner.Order(model, 0, shelf);
            int[] levels = new int[periods];
            planner.Levels(model, levels);

            Assert.Equal(terms.Allowed(order, shelf.Position), order);
            Assert.All(levels, level => Assert.InRange(level, 0, terms.Capacity ?? int.MaxValue));
        }

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        int[] Quantities(int count, int most) => [.. Enumerable.Range(0, count).Select(_ => random.Next(most))];
    }
}
