namespace SimCluster.Scenarios.Tests.Planning;

public class ProductBlockTests
{
    private const string External = "learners=[{name: mine, algorithm: external, options: {a: 1, b: 1.0, c: '1', file: [x, true, ~]}}]";

    [Theory]
    [InlineData(2, 600, new[] { 256, 256, 88, 256, 256, 88 })]
    [InlineData(3, 100, new[] { 100, 100, 100 })]
    public void A_product_lies_in_one_shard_or_in_blocks_of_its_own(int products, int locations, int[] sizes)
    {
        RunPlan plan = Plans.SmallWith(External, $"fleet={{products: {products}, locations: {locations}}}");
        Assert.Equal(sizes, plan.Shards.Select(shard => shard.ProductLocations));
        Assert.Equal(sizes, RunPlanner.Restore(plan.Stored.ToBytes()).Shards.Select(shard => shard.ProductLocations));
    }

    [Theory]
    [InlineData(1, 256)]
    [InlineData(7, 252)]
    public void Small_products_share_a_shard(int locations, int size) => Assert.All(
        Plans.SmallWith(External, $"fleet={{products: 5000, locations: {locations}}}").Shards.SkipLast(1),
        shard => Assert.Equal(size, shard.ProductLocations));

    [Fact]
    public void A_recorded_product_location_is_found_in_its_block()
    {
        RunPlan plan = Plans.SmallWith(External, "fleet={products: 2, locations: 600}", "record={products: P2, locations: L300}");
        Assert.Equal([new ShardPosition(Shard: 4, Place: 43)], plan.Recorded);
    }

    [Fact]
    public void Options_keep_their_types_when_the_plan_is_stored() => Assert.Equal(
        """{"a":1,"b":1.0,"c":"1","file":["x",true,null]}""",
        RunPlanner.Restore(Plans.SmallWith(External).Stored.ToBytes()).Cells[0].Learners[0].Settings.Options);

    [Fact]
    public void So_does_one_that_is_swept() => Assert.Equal(
        ["\"c\":\"007\"", "\"c\":7"],
        RunPlanner.Restore(Plans.SmallWith(External, "sweep={learners.mine.options.c: ['007', 7]}").Stored.ToBytes())
            .Cells.Select(cell => cell.Learners[0].Settings.Options.Split(',')[2]));
}
