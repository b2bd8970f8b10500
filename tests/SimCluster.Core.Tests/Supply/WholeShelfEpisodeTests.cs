using SimCluster.Core.Supply;

namespace SimCluster.Core.Tests.Supply;

public class WholeShelfEpisodeTests
{
    /// <summary>A product-location that is traced always plays period by period.</summary>
    [Fact]
    public void Whole_numbers_give_the_bits_of_the_general_shelf() => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var random = new Random(seed);
        var problem = new InventoryProblem(DemandModel.Poisson([1, 2, 1.5], 6), new([0.1, 0.2, 0.3], [1.7, 2.1, 0.9]));
        var terms = new SupplyTerms
        {
            LeadTime = seed % 4,
            OrderPeriods = seed % 5 == 0 ? [1] : null,
            PackSize = random.Next(1, 4),
            Capacity = seed % 3 == 0 ? 9 : null,
            OrderCost = 0.3 * random.Next(2),
        };
        int[] levels = [random.Next(14), random.Next(14), random.Next(14)];
        var settings = new LearnerSettings("fixed") { Levels = levels, ReorderPoints = seed % 2 == 0 ? null : [3, 4, 5] };
        ProductLocationSetup setup = ProductLocations.Setup(problem, settings, episodes: 30) with
        {
            SupplySetup = new SupplySetup(problem.Demand, new ShelfRules(terms, problem.Costs)) { IsSolved = terms.LeadTime < 3 },
            Opening = new OpeningStock(seed % 7 == 0 ? 2.5 : 4, CarriesOver: true),
        };
        List<Observation> quickSeen = [], plainSeen = [];

        ProductLocation quick = ProductLocations.Start(setup, seed).Advance(seed, 30, (_, _, seen) => quickSeen.AddRange(seen));
        ProductLocation plain =
            ProductLocations.Start(setup with { IsTraced = true }, seed).Advance(seed, 30, (_, _, seen) => plainSeen.AddRange(seen));

        Assert.Equal(plainSeen, quickSeen);
        Assert.Equal(ProductLocations.Saved(plain.PlayerOf(0).Save), ProductLocations.Saved(quick.PlayerOf(0).Save));
    });
}
