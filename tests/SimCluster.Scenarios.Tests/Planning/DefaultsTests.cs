using System.Text;
using System.Text.Json;

namespace SimCluster.Scenarios.Tests.Planning;

public class DefaultsTests
{
    private const string Learners =
        "learners=[{algorithm: forecast}, {algorithm: thompson}, {algorithm: kaplan-meier}, {algorithm: dp-lcb}]";

    [Fact]
    public void Each_algorithm_has_the_settings_that_the_manual_recommends()
    {
        LearnerSettings[] settings = SettingsIn(Plans.SmallWith(Learners));

        Assert.Equal([Sharing.Product, Sharing.None, Sharing.None, Sharing.None], settings.Select(one => one.Share));
        Assert.Equal([Estimator.Adaptive, Estimator.Adaptive, Estimator.PeriodWise], settings[1..].Select(one => one.Estimator));
        Assert.True(settings[1].DrawsQuickly);
        Assert.Equal(Confidence.Practical, settings[3].Confidence);
        Assert.Equal(settings[1], new LearnerSettings("thompson"));
    }

    [Theory]
    [InlineData("logging={type: uniform}")]
    [InlineData("learners.forecast.share=none")]
    public void Forecast_learns_alone_where_it_must_or_is_told_to(string change) =>
        Assert.Equal(Sharing.None, SettingsIn(Plans.SmallWith("learners=[{algorithm: forecast}]", change))[0].Share);

    [Fact]
    public void A_shelf_life_needs_a_cost_of_waste_which_may_be_0()
    {
        Assert.Contains("waste: 0", Assert.Single(Plans.MistakesIn(Plans.Small, "supply.shelf_life=3")).Message);
        Assert.Equal(3, Plans.SmallWith("supply.shelf_life=3", "costs.waste=0").ProductLocations()[0].Setup.Supply!.ShelfLife);
    }

    [Theory]
    [InlineData("product,shelf_life\na,3\nb,\n", "name=x", "'a' has a shelf life but no cost of waste")]
    [InlineData("product,waste\na,1\n", "supply.shelf_life=3", "'b' has a shelf life but no cost of waste")]
    [InlineData("product,shelf_life\na,3\nb,\n", "costs.waste=0", null)]
    [InlineData("product,shelf_life,waste\na,3,0\nb,,\n", "name=x", null)]
    [InlineData("product,waste\na,1\nb,0\n", "supply.shelf_life=3", null)]
    public void The_same_holds_where_a_cost_file_gives_either(string costs, string change, string? refusal)
    {
        using var folder = new ScratchFolder();
        folder.Write("sales.csv", "date,a,b\n2024-01-01,3,1\n2024-01-02,5,2\n");
        folder.Write("costs.csv", costs);
        string scenario = folder.Write("replay.yaml", """
            periods: 1
            costs: {holding: 1, lost_sale: 3}
            demand: {type: history, file: sales.csv, cost_file: costs.csv}
            learners: [{algorithm: thompson}]
            """);

        Exception? failure = Record.Exception(() => RunPlanner.Read(scenario, [change]));

        Assert.True(refusal is null ? failure is null : failure?.Message.Contains(refusal) == true, failure?.Message);
    }

    [Fact]
    public void A_new_default_does_not_reach_a_stored_plan_even_where_its_cells_differ()
    {
        RunPlan plan = Plans.SmallWith("learners.lcb.algorithm=null", "sweep.learners.lcb.algorithm=[forecast, thompson, dp-lcb]");
        var later = new LearnerCatalog(
            BuiltInLearners.Kinds.Select(kind => kind with { Defaults = new(Estimator.Aggregated, DrawsQuickly: false, Sharing.Fleet) }));

        Assert.Equal(SettingsIn(plan), SettingsIn(RunPlanner.Restore(plan.Stored.ToBytes(), later)));
    }

    [Fact]
    public void A_plan_of_an_earlier_format_gets_the_defaults_that_it_was_made_with()
    {
        string yaml = Plans.Small.Replace("algorithm: dp-lcb", "algorithm: forecast").Replace("greedy", "thompson")
            + "supply: {shelf_life: 2}\n";
        string stored = $$"""
            {"version":1,"scenario":{{JsonSerializer.Serialize(yaml)}},"recorded":[],"notes":[],
             "cells":[{"episodes":20,"groups":[{"units":12,"shard_size":1,"episode_microseconds":1,"bytes_per_unit":900}]}]}
            """;

        RunPlan plan = RunPlanner.Restore(Encoding.UTF8.GetBytes(stored));

        LearnerSettings[] settings = SettingsIn(plan);
        Assert.Equal((Sharing.None, Estimator.PeriodWise, false), (settings[0].Share, settings[1].Estimator, settings[1].DrawsQuickly));
        Assert.Equal(settings, SettingsIn(Plans.Read(plan.ResolvedYaml)));
    }

    private static LearnerSettings[] SettingsIn(RunPlan plan) =>
        [.. plan.Cells.SelectMany(cell => cell.Learners).Select(learner => learner.Settings)];
}
