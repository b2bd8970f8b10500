using System.Text;

namespace SimCluster.Scenarios.Tests.Planning;

/// <summary>These are the formats as runs have stored them. If a change breaks one, add a version and go on reading the old one.</summary>
public class StoredPlanTests
{
    private const string Version1 = """
        {"version":1,
         "scenario":"periods: 2\ncosts: {holding: 1, lost_sale: 3}\ndemand: {type: history, file: /x}\nlearners: [{algorithm: greedy}]",
         "cells":[{"episodes":2,"groups":[{"units":7,"shard_size":3,"episode_microseconds":0.5,"bytes_per_unit":900}]}],
         "recorded":[{"shard":2,"unit":0}],
         "notes":[{"key":"partial_episode","count":1,"text":"One period was dropped."}]}
        """;

    private const string InputVersion1 =
        "01 01 0161 0162 06 00 05 0000000000001440 01 0000000000000040 000000000000F8FF 04 05 00 01000000000000E03F 07";

    [Fact]
    public void Version_1_opens_with_the_layout_that_it_stored()
    {
        RunPlan plan = RunPlanner.Restore(Encoding.UTF8.GetBytes(Version1));
        PlannedProductLocation productLocation =
            Assert.Single(plan.Source.Open(plan.Shards[2], Convert.FromHexString(InputVersion1.Replace(" ", ""))));
        double[] demand = new double[4];
        productLocation.Setup.DrawDemand(productLocation.Random, 0, demand);

        Assert.Equal([3, 3, 1], plan.Shards.Select(shard => shard.ProductLocations));
        Assert.Equal(new GroupPlan(0, "", 7, 0.5, 900), plan.Cells[0].Groups[0]);
        Assert.Equal([new ShardPosition(2, 0)], plan.Recorded);
        Assert.Equal((new ProductLocationKey("a", "b", 6, 0), StockGrid.Whole(5)), (productLocation.Key, productLocation.Setup.Grid));
        Assert.Equal((2, 3), (productLocation.Setup.Problem.Costs.Holding[0], productLocation.Setup.Problem.Costs.LostSale[0]));
        Assert.Equal([3, double.NaN, 0.5, 5], demand);
    }

    [Fact]
    public void A_stored_scenario_is_not_held_to_the_checks_of_new_ones()
    {
        string yaml = Plans.Small.Replace("dp-lcb", "dp-lcb, delta: 1e-200, gamma: 1").Replace("lost_sale: 3", "lost_sale: 2e12");
        Assert.Equal(3, Plans.MistakesIn(yaml).Count);

        RunPlan plan = RunPlanner.Restore((Plans.SmallWith().Stored with { Scenario = yaml }).ToBytes());

        Assert.Equal(1e-200, plan.Cells[0].Learners[0].Settings.Delta);
        Assert.Equal(2e12, plan.ProductLocations()[0].Setup.Problem.Costs.LostSale[0]);
    }

    [Fact]
    public void Tuning_a_learners_estimate_of_work_changes_no_stored_shard()
    {
        string yaml = Plans.Small.Replace("products: 4", "products: 4000").Replace("periods: 3", "periods: 12");
        var tuned = new LearnerCatalog(BuiltInLearners.Kinds.Select(kind => kind with { RelativeWork = 1e4 }));

        Assert.Equal(256, RunPlanner.Restore(RunPlanner.Parse(yaml).Stored.ToBytes(), tuned).Shards[0].ProductLocations);
        Assert.InRange(RunPlanner.Parse(yaml, catalog: tuned).Shards[0].ProductLocations, 1, 100);
    }

    [Theory]
    [InlineData("""{"version":99,"something":"new"}""", "later release")]
    [InlineData("""{"version":1,"scenar""", "damaged")]
    [InlineData("""{"version":1}""", "damaged")]
    public void What_cannot_be_opened_is_named(string stored, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => RunPlanner.Restore(Encoding.UTF8.GetBytes(stored))).Message);
}
