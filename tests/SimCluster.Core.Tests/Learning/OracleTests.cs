using System.Text.Json;

namespace SimCluster.Core.Tests.Learning;

public class OracleTests
{
    [Theory]
    [InlineData("dp-lcb", "period-wise")]
    [InlineData("dp-lcb", "aggregated")]
    [InlineData("greedy", "period-wise")]
    [InlineData("greedy", "aggregated")]
    [InlineData("kaplan-meier", "period-wise")]
    [InlineData("kaplan-meier", "aggregated")]
    public void Regret_and_next_levels_are_the_oracles(string algorithm, string estimator) => Assert.All(ReferenceCase.Online, known =>
    {
        JsonElement run = AnswerOf(known, "runs", algorithm, estimator);
        double[][] demand = known.Get<double[][]>("demand");
        var settings = new LearnerSettings(algorithm) { Estimator = EstimatorOf(estimator) };
        ProductLocation productLocation = ProductLocations.Start(ProductLocations.Setup(known.Problem, settings, demand.Length), seed: 0);

        productLocation.Play([.. demand.SelectMany(episode => episode)]);

        Assert.Equal(run.GetProperty("next_levels").Deserialize<int[]>(), productLocation.PolicyOf(0).Levels);
        Assert.Equal(run.GetProperty("regret").GetDouble(), productLocation.Read(0).Score.Regret, 1e-9);
    });

    [Theory]
    [InlineData("period-wise")]
    [InlineData("aggregated")]
    public void Offline_Kaplan_Meier_has_the_oracles_levels(string estimator) => Assert.All(ReferenceCase.Offline, known =>
    {
        int[][][] log = known.Get<int[][][]>("log");
        var task = new LearningTask(known.Problem.Costs, known.Problem.Demand.MaxStock, log.Length) { IsOffline = true };
        ILearner learner = Learners.Create(new("kaplan-meier") { Estimator = EstimatorOf(estimator) }, task);

        Array.ForEach(log, episode => learner.Observe([.. episode.Select(record => new Observation(record[0], record[1]))]));
        learner.Replan();

        Assert.Equal(AnswerOf(known, "fits", "kaplan-meier", estimator).GetProperty("levels").Deserialize<int[]>(), learner.Policy.Levels);
    });

    private static Estimator EstimatorOf(string name) => name == "aggregated" ? Estimator.Aggregated : Estimator.PeriodWise;

    private static JsonElement AnswerOf(ReferenceCase known, string list, string algorithm, string estimator) => known
        .Get<JsonElement[]>(list)
        .Single(answer => answer.GetProperty("algorithm").ValueEquals(algorithm) && answer.GetProperty("estimator").ValueEquals(estimator));
}
