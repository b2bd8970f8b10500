namespace SimCluster.Grains.Tests.OwnLearners;

public class PluginTests
{
    [Fact]
    public void A_plug_in_hears_of_promotions_and_is_scored_on_the_levels_that_it_holds()
    {
        PlannedProductLocation planned = First("{}");
        planned = planned with { Setup = planned.Setup with { Calendar = (episode, _) => new() { IsPromoted = episode == 4 } } };
        InventoryProblem problem = planned.Setup.Problem;
        Assert.Equal((19 * problem.Gap([1, 1, 1])) + problem.Gap([5, 5, 5]), planned.Play().Learners[0].Score.Regret, 1e-9);
    }

    [Fact]
    public void A_plug_in_that_places_its_orders_costs_what_the_same_levels_do()
    {
        LearnerResult[] both = RunPlanner.Parse(
            Plans.Small, catalog: new(BuiltInLearners.Kinds, UserCluster.Kinds),
            overrides: ["supply={lead_time: 2, pack_size: 4}", "learners=[{algorithm: slips}, {algorithm: fixed, levels: 25}]"])
            .ProductLocations()[0].Play().Learners;
        Assert.Equal(both[1].Score, both[0].Score);
    }

    [Fact]
    public void A_plug_in_makes_both_decisions_of_its_warehouse()
    {
        LearnerResult[] firstShop = RunPlanner.Parse(
            Plans.Small, catalog: new(BuiltInLearners.Kinds, UserCluster.Kinds),
            overrides:
            [
                "supply={lead_time: 1, late: [0.7, 0.3]}", "warehouse={lead_time: 2, holding: 0.3, late: [0.5, 0.3, 0.2]}",
                "learners=[{algorithm: slips}, {algorithm: fixed, levels: 25, warehouse_level: 130}, "
                + "{name: mean, algorithm: slips, options: {slip: starves}}]",
            ]).PlayTogether()[0].Learners;

        Assert.Equal(firstShop[1].Score, firstShop[0].Score);
        Assert.Equal(0, firstShop[2].Score.Sales);
    }

    [Theory]
    [InlineData("{slip: high}", "failed in episode 3. It gave the level 99 for period 1. Give levels from 0 to 30.")]
    [InlineData("{slip: forgets}", "Load read less than Save had written.")]
    [InlineData("{slop: 1}", "The options of the learner 'slips' will not do. It takes: slip.")]
    public void Its_mistakes_are_named(string options, string message)
    {
        Assert.Contains(message, Assert.Throws<LearnerFailedException>(PlayAndRestore).Message);

        void PlayAndRestore()
        {
            PlannedProductLocation planned = First(options);
            planned.Play();
            var state = ProductLocation.Create(planned.Setup, planned.Random);
            state.Load(new StoredBytes(StoredBytes.Pack(state.Save)).Reader());
        }
    }

    [Theory]
    [InlineData("missing.dll", "There is no file")]
    [InlineData("SimCluster.Grains.Tests.deps.json", "It cannot be loaded.")]
    [InlineData("SimCluster.Runs.dll", "It holds no algorithm.")]
    public void A_file_that_is_no_plug_in_is_refused(string file, string message) => Assert.Contains(
        message, Assert.Throws<BadInputException>(() => PluginAssemblies.Load([Path.Combine(AppContext.BaseDirectory, file)])).Message);

    private static PlannedProductLocation First(string options) => RunPlanner.Parse(
        Plans.Small, catalog: new(UserCluster.Kinds), overrides: [$"learners=[{{algorithm: slips, options: {options}}}]"])
        .ProductLocations()[0];
}
