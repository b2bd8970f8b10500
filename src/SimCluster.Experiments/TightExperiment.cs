namespace SimCluster.Experiments;

/// <summary>Our own bound beside the paper's two sets of constants, on the paper's instances.</summary>
internal sealed class TightExperiment() : Experiment("tight", "Our extension, not in the paper: confidence: tight")
{
    private const string Source = "Our extension";
    private const int Repetitions = 60, OfflineRepetitions = 150, Episodes = 2048;

    private static readonly int[] Sizes = [64, 256, 1024, 4096];

    public override bool IsExtension => true;

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        new("tight-regret-bimodal.csv", "(a) Regret of dp-lcb on the demand of Figure 3", Quantity.RunLength, Quantity.Regret.OnLogScale()),
        new("tight-regret-poisson.csv", "(b) Regret of dp-lcb on the demand of Figure 1", Quantity.RunLength, Quantity.Regret.OnLogScale()),
        new("tight-gap.csv", "(c) Gap of dp-ucb on the demand of Figure 1", Quantity.LogSize, Quantity.Gap.OnLogScale()),
    ];

    public override IReadOnlyList<Study> Plan()
    {
        InventoryProblem poisson = Instances.SeasonalPoisson();
        int[] played = [8, 16, 32, 64, 128, 256, 512, 1024, Episodes];
        return
        [
            new(Instances.Bimodal(), EachBound("dp-lcb"), played, Repetitions),
            new(poisson, EachBound("dp-lcb"), played, Repetitions),
            new(poisson, EachBound("dp-ucb"), Sizes, OfflineRepetitions) { Logging = LoggingPolicy.Uniform(poisson, Instances.MaxStock) },
        ];
    }

    public override Findings CheckClaims(IReadOnlyList<StudyResult> results)
    {
        MeanCurve[] bimodal = results[0].CurvesOf(sample => sample.Regret), poisson = results[1].CurvesOf(sample => sample.Regret);
        MeanCurve[] gaps = results[2].CurvesOf(sample => sample.Gap);
        string setup = "The paper makes none of these claims. tight is our own safety margin, and no one has reviewed the argument for it. "
            + "practical has the constants of the paper's experiments, and theory those of its proofs. Online there are "
            + $"{Repetitions} repetitions of {Episodes:#,0} episodes. Offline there are {OfflineRepetitions}, and the log orders up to "
            + $"a level drawn evenly from 0 to {Instances.MaxStock}.";
        return new Findings(this, setup, [bimodal, poisson, gaps],
            [HasLeastRegret("Figure 3", bimodal), HasLeastRegret("Figure 1", poisson), StaysAbove(results[1]), HasLeastGap(gaps)]);
    }

    private static NamedLearner[] EachBound(string algorithm) =>
    [
        new("tight", new LearnerSettings(algorithm) { Confidence = Confidence.Tight }),
        new("practical", new LearnerSettings(algorithm)),
        new("theory", new LearnerSettings(algorithm) { Confidence = Confidence.Theory }),
    ];

    private static Claim HasLeastRegret(string figure, MeanCurve[] regrets) => new(
        Source, $"On the demand of {figure}, dp-lcb has less regret with tight than with practical or theory.",
        "Its mean regret at the end is the lowest of the three.",
        $"At the end, the mean regret is {LastOfEach(regrets)}.",
        regrets[1..].All(other => regrets[0].Last < other.Last), ClaimKind.Extension);

    private static Claim StaysAbove(StudyResult result)
    {
        double share = result.At(0, Episodes).Average(sample => sample.FirstLevel >= result.Study.Problem.OptimalLevels[0] ? 1 : 0);
        return new Claim(
            Source, "With tight, the levels of dp-lcb do not fall under the optimum.",
            "On the demand of Figure 1, that is true of the first level in 95% of repetitions or more.",
            $"That is so in {Figures.Percent(share)} of repetitions.", share >= 0.95, ClaimKind.Extension);
    }

    private static Claim HasLeastGap(MeanCurve[] gaps) => new(
        Source, "dp-ucb has a smaller gap with tight than with practical or theory.", "Its mean gap is the lowest at every size of log.",
        string.Join(' ', gaps.Select(curve => $"With {curve.Name}, the mean gap goes {curve.Ends("N")}.")),
        gaps[1..].All(other => gaps[0].Means.Zip(other.Means).All(pair => pair.First < pair.Second)), ClaimKind.Extension);
}
