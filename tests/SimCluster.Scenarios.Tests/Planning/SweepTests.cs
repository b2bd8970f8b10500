using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Planning;

public class SweepTests
{
    private const string Swept = Small + "sweep:\n  periods: [2, 4]\n  learners.lcb.confidence: [theory, {c1: 0.5}]\n";

    [Fact]
    public void Each_cell_is_the_scenario_with_its_keys_set()
    {
        RunPlan plan = Read(Swept);

        Assert.Equal(
            [
                "periods=2; learners.lcb.confidence=theory", "periods=2; learners.lcb.confidence={c1: 0.5}",
                "periods=4; learners.lcb.confidence=theory", "periods=4; learners.lcb.confidence={c1: 0.5}",
            ],
            plan.Cells.Select(cell => cell.Label));
        Assert.Equal(plan.Cells.SelectMany(cell => SmallWith(cell.Label.Split("; ")).Rows()), plan.Rows());
    }

    [Fact]
    public void A_flag_wins_over_the_sweep_of_its_key()
    {
        RunPlan plan = Read(Swept, "periods=5");

        Assert.Equal(["learners.lcb.confidence"], plan.SweptKeys);
        Assert.All(plan.Cells, cell => Assert.Equal(5, cell.Periods));
    }

    [Fact]
    public void A_default_that_only_some_cells_take_stays_out_of_the_resolved_scenario()
    {
        RunPlan plan = SmallWith("sweep.learners.lcb.algorithm=[dp-lcb, greedy]", "sweep.demand.season=[null, {amplitude: 0.5}]");

        Assert.DoesNotContain("delta", plan.ResolvedYaml);
        Assert.Equal(plan.Rows(), Read(plan.ResolvedYaml).Rows());
    }

    [Fact]
    public void Too_large_a_grid_is_refused_unread()
    {
        string values = $"[{string.Join(',', Enumerable.Range(1, 500))}]";

        Assert.Contains("250,000 cells", Assert.Single(MistakesIn(Small, $"sweep.seed={values}", $"sweep.episodes={values}")).Message);
    }
}
