using SimCluster.Core.Supply;

namespace SimCluster.Grains.Tests.OwnLearners;

public sealed class EnvironmentTests
{
    [Theory]
    [InlineData("supply={lead_time: 0}")]
    [InlineData("supply={lead_time: 3, shelf_life: 4, pack_size: {choice: [1, 4]}, min_order: {choice: [0, 7]}}", "costs.waste=1.3")]
    [InlineData("supply={lead_time: 1, shelf_life: 2, issue: lifo, order_periods: [1, 3], capacity: {choice: [9, 14]}}", "costs.waste=2")]
    [InlineData("supply={lead_time: 2, pack_size: 0.7, capacity: 15}", "demand={type: gamma, mean: 3.3, sd: 2}")]
    [InlineData("supply={lead_time: {choice: [1, 2], per: product}}", "demand.promotions={chance: 0.3, lift: 2}")]
    public void The_fast_path_gives_the_bits_of_the_plain_step(params string[] changes)
    {
        const string Scenario = """
            episodes: 30
            periods: 3
            opening_stock: 5
            fleet: {products: 4, locations: 19}
            costs: {holding: [0.1, 0.3, 0.2], lost_sale: {uniform: [2, 5]}, order: {choice: [0, 0.7]}}
            demand: {type: poisson, mean: {uniform: [2, 6], per: product}}
            """;
        var plan = new EnvironmentPlan(RunPlanner.Parse(Scenario, overrides: [.. changes, .. EnvironmentPlan.Overrides]), "", only: null);
        Assert.True(AlikeShelves.CanJoin(plan.Seats[0].Setup, plan.Seats[Lanes.Count - 1].Setup));
        Assert.Equal(Play(plan, usesFastPath: false), Play(plan, usesFastPath: true));
    }

    private static List<double> Play(EnvironmentPlan plan, bool usesFastPath)
    {
        (var shops, var random, List<double> all) = (new ShopEnvironment(plan, usesFastPath), new Random(1), []);
        (float[] seen, double[] rewards) = (new float[shops.Observer.Stride * shops.Observer.Names.Count], new double[plan.Seats.Count]);
        for (int seed = 1; seed <= 2; seed++)
        {
            shops.Reset(seed, seen);
            for (int step = 0; step < shops.Length; step++)
            {
                shops.Step([.. rewards.Select(_ => Math.Max(random.Next(-10, 24) / 2.0, 0))], rewards, seen);
                all.AddRange([.. rewards, .. seen]);
            }
        }

        return all;
    }
}
