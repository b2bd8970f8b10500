namespace SimCluster.Scenarios.Tests.Planning;

public sealed class ReorderPointFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("product,level,reorder_points\n,28,12\n", "supply.lead_time=1", ", reorder_points: 12")]
    [InlineData("Product,Min,Max\n,12,28\n", "supply.lead_time=1", ", reorder_points: 12")]
    [InlineData("product,level,Reorder point\n,28,12\n", "name=papers-shelf", ", reorder_points: 12")]
    [InlineData("product,level,reorder_point\n,28,\nP9,28,3\n", "supply.lead_time=1", "")]
    [InlineData("product,level,reorder_point\n,28,\nP9,28,3\n", "learners.file.reorder_points=7", ", reorder_points: 7")]
    [InlineData("product,period,level,reorder_point\n,1,28,5\n,2,28,20\n,3,28,9\n", "supply.lead_time=1", ", reorder_points: [5, 20, 9]")]
    public void A_file_gives_the_same_orders_as_the_rule_written_out(string levels, string change, string inline)
    {
        RunPlan plan = Read(levels, inline, change);

        foreach (PlannedProductLocation member in RunPlanner.Restore(plan.Stored.ToBytes()).ProductLocations(inputsFrom: plan))
        {
            double[] costs = [.. member.Play().Learners.Select(learner => learner.Score.RealisedCost)];
            Assert.Equal(costs[1], costs[0]);
            Assert.Equal(inline == "", costs[2] == costs[0]);
        }

        Assert.DoesNotContain(plan.Notes, note => note.Key.Contains("levels_file"));
    }

    [Fact]
    public void A_column_that_is_not_used_is_named() => Assert.Contains(
        "lead_time, notes",
        Read("product,level,lead_time,notes\n,28,2,x\n", "").Notes.Single(note => note.Key == "warning_levels_file_columns_unused").Text);

    [Theory]
    [InlineData("product,level,reorder_point\n,28,29\n", "from 0 up to the level")]
    [InlineData("product,level,reorder_point\n,28,9\nP1,,9\n", "no level to order up to")]
    [InlineData("product,level,reorder_point\n,28,9\n,28,8\n", "an earlier row has 9")]
    public void A_reorder_point_that_makes_no_sense_is_refused(string levels, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Read(levels, "")).Message);

    private RunPlan Read(string levels, string inline, params string[] changes) => Plans.SmallWith(
    [
        $"learners=[{{name: file, algorithm: fixed, levels_file: '{_folder.Write("levels.csv", levels)}'}}, "
            + $"{{name: inline, algorithm: fixed, levels: 28{inline}}}, {{name: plain, algorithm: fixed, levels: 28}}]",
        .. changes,
    ]);
}
