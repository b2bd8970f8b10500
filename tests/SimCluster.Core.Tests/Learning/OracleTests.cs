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
    [InlineData("dp-lcb", "period-wise", true)]
    [InlineData("dp-lcb", "aggregated", true)]
    public void Regret_and_levels_are_the_oracles(string algorithm, string estimator, bool isTight = false) =>
        Assert.All(ReferenceCase.Online, known => AssertPlaysLike(
            known, AnswerOf(known, isTight ? "tight_runs" : "runs", algorithm, estimator),
            new(algorithm) { Estimator = EstimatorOf(estimator), Confidence = isTight ? Confidence.Tight : Confidence.Practical }));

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

    private static void AssertPlaysLike(ReferenceCase known, JsonElement run, LearnerSettings settings)
    {
        double[][] demand = known.Get<double[][]>("demand");
        demand = run.TryGetProperty("episodes", out JsonElement episodes) ? demand[..episodes.GetInt32()] : demand;
        ProductLocation productLocation = ProductLocations.Start(ProductLocations.Setup(known.Problem, settings, demand.Length), seed: 0);

        productLocation.Play([.. demand.SelectMany(episode => episode)]);

        Assert.Equal(run.GetProperty("next_levels").Deserialize<int[]>(), productLocation.PolicyOf(0).Levels);
        Assert.Equal(run.GetProperty("regret").GetDouble(), productLocation.Read(0).Score.Regret, 1e-9);
    }

    private static Estimator EstimatorOf(string name) => name == "aggregated" ? Estimator.Aggregated : Estimator.PeriodWise;

    private static JsonElement AnswerOf(ReferenceCase known, string list, string algorithm, string estimator) => known
        .Get<JsonElement[]>(list)
        .Single(answer => answer.GetProperty("algorithm").ValueEquals(algorithm) && answer.GetProperty("estimator").ValueEquals(estimator));
}
