namespace SimCluster.Reports.Tests.Experiments;

public class PaperExampleTests
{
    [Theory]
    [InlineData("coverage")]
    [InlineData("pessimism")]
    [InlineData("online")]
    public void An_example_repeats_its_experiment_exactly(string name)
    {
        IReadOnlyList<Study> studies = Reproduction.Experiments.Single(experiment => experiment.Name == name).Plan();
        RunPlan plan = Read(name);

        Assert.Equal(studies.Select(study => study.Repetitions), plan.Cells.Select(cell => cell.ProductLocations));
        Assert.All(studies, (study, cell) =>
        {
            ProductLocationResult played = Play(plan.Source.Open(plan.Shards.First(shard => shard.Cell.Index == cell), null)[1]);
            Assert.All(study.Play(seed: 1, repetition: 1, CancellationToken.None)[^1], (sample, learner) =>
            {
                LearnerResult result = played.Learners[learner];
                Assert.Equal(
                    sample, new Sample(result.Score.Regret, result.Score.Gap, result.EffectiveSampleSize, result.Levels[0]));
            });
        });
    }

    [Theory]
    [InlineData("hard-seasonal", 10.0 / 256 * 2 / 32, 10.0 / 256 * 2)]
    [InlineData("hard-stationary", 10.0 / 1024, 160.0 / 1024)]
    [InlineData("hard-online", 10, 160)]
    public void On_the_hard_instances_no_learner_beats_the_lower_bound(string name, double bound, double alwaysWrong)
    {
        RunPlan plan = Read(name);

        ProductLocationResult[][] groups = [.. plan.Shards.DistinctBy(shard => shard.Group.Index)
            .Select(shard => plan.Source.Open(shard, null).Take(12).Select(Play).ToArray())];

        double[] worst = [.. plan.LearnerNames.Select((_, learner) => groups.Max(group => group
            .Select(productLocation => productLocation.Learners[learner].Score)
            .Average(score => Scoring.Read(plan.Scoring.Exact, score))))];
        Assert.All(worst, loss => Assert.InRange(loss, bound, alwaysWrong + 1e-9));

        // The first learner is biased one way by more than the instances differ, so in one group it is always wrong.
        Assert.Equal(alwaysWrong, worst[0], 1e-9);
    }

    private static RunPlan Read(string name) => RunPlanner.Read(Repository.PathOf($"examples/paper/paper-{name}.yaml"), []);

    private static ProductLocationResult Play(PlannedProductLocation planned)
    {
        var productLocation = ProductLocation.Create(planned.Setup, planned.Random);
        double[] demand = new double[planned.Setup.Episodes * planned.Setup.Periods];
        planned.Setup.DrawDemand(planned.Random, firstEpisode: 0, demand);
        productLocation.Play(demand);
        return ProductLocationResult.Of(planned.Key, productLocation);
    }
}
