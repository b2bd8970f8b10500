namespace SimCluster.Experiments;

/// <summary>The paper's Figure 3: a learner that stocks too little never sees the high demand that it misses. dp-lcb avoids that.</summary>
internal sealed class OnlineExperiment() : Experiment("online", "Figure 3: online regret")
{
    private const string Source = "Section 8.2";
    private const int Repetitions = 60;
    private const int Episodes = 2048;

    private static readonly Quantity Played = new("episodes", new Axis("Episodes played"));

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        new("online-regret.csv", "(a) Cumulative regret", Played, Quantity.Regret) { Mark = Mark.Line },
        new(
            "online-levels.csv", "(b) First-period level", Played.OnLogScale(),
            new Quantity("mean_level", new Axis("Mean level for the next episode") { FitsData = true }))
        {
            Mark = Mark.Line,
            Caption = "Every learner stocks 30 in episode 1.",
        },
    ];

    private static int Low => Instances.Season[0];

    private static int Optimum => Low + Instances.Spike;

    public override IReadOnlyList<Study> Plan() =>
    [
        new(Instances.Bimodal(), [Study.Learner("dp-lcb"), Study.Learner("greedy"), Study.Learner("sail-ce")],
            [.. Enumerable.Range(1, Episodes).Where(episodes => episodes <= 128 || episodes % 16 == 0)], Repetitions),
    ];

    public override Findings CheckClaims(IReadOnlyList<StudyResult> results)
    {
        StudyResult result = results[0];
        MeanCurve[] regrets = result.CurvesOf(sample => sample.Regret), levels = result.CurvesOf(sample => sample.FirstLevel);
        var optimum = MeanCurve.Exact("optimal", levels[0].X, levels[0].X.Select(_ => (double)Optimum));
        string setup = "Demand is a with chance 0.65, and otherwise a + 10. In the 12 periods, a is "
            + $"{string.Join(' ', Instances.Season)}. There are {Repetitions} repetitions of {Episodes:#,0} episodes.";
        return new Findings(this, setup, [regrets, [.. levels, optimum]],
        [
            OptimalLevelsAre(result.Study, "Each optimal level is a + 10.", Instances.Season.Select(a => a + Instances.Spike)),
            IsTrapped(result, 1),
            IsNearlyLinear(regrets[1]),
            IsTrapped(result, 2),
            IsNearlyLinear(regrets[2]),
            new(Source, "dp-lcb has much smaller regret than greedy and sail-ce.", "At the end it has under a third of either's.",
                $"At the end, the mean regret is {LastOfEach(regrets)}.",
                regrets[1..].All(other => regrets[0].Last < other.Last / 3)),
            FallsFromAbove(result),
            CoversItself(result),
        ]);
    }

    private static Claim IsTrapped(StudyResult result, int learner)
    {
        double trapped = result.At(learner, 16).Zip(result.At(learner, Episodes))
            .Average(run => run.First.FirstLevel <= Low && run.Second.FirstLevel <= Low ? 1 : 0);
        return new Claim(
            Source, $"{result.Study.Learners[learner].Name} soon gets trapped at a low level.",
            $"In most repetitions its first level is at most {Low} both after 16 episodes and at the end.",
            $"That is so in {Figures.Percent(trapped)} of repetitions.", trapped > 0.5);
    }

    private static Claim IsNearlyLinear(MeanCurve regret)
    {
        double growth = regret.Last / regret.At(Episodes / 2);
        return new Claim(
            Source, $"The regret of {regret.Name} is nearly linear.", "The second half of the run multiplies it by 1.8 to 2.2.",
            $"The second half multiplies it by {Figures.Number(growth)}.", growth is >= 1.8 and <= 2.2);
    }

    private static Claim FallsFromAbove(StudyResult result)
    {
        double share = result.Samples.Select(run => run.Select(point => point[0].FirstLevel).ToArray())
            .Average(levels => levels[^1] >= Optimum && levels.Zip(levels[1..]).All(step => step.Second <= step.First) ? 1 : 0);
        return new Claim(
            "Lemma 6.1", "The levels of dp-lcb never rise, and never fall under the optimum.",
            "True of the first level in 95% of repetitions or more, though the lemma needs larger confidence constants.",
            $"That is so in {Figures.Percent(share)} of repetitions.", share >= 0.95, ClaimKind.Bound);
    }

    private static Claim CoversItself(StudyResult result)
    {
        double logTerm = Math.Log(Episodes * Instances.MaxStock * result.Study.Periods / result.Study.Learners[0].Settings.Delta);
        double least = result.Study.Episodes.Min(played => result.At(0, played).Min(sample => sample.EffectiveSampleSize) / played);
        return new Claim(
            "Proposition 6.3", "dp-lcb generates its own coverage: its effective sample size grows nearly as fast as the episodes.",
            $"It is never under the episodes played over log(K M T / delta), which is {Figures.Number(1 / logTerm)} per episode.",
            $"At its lowest it is {Figures.Number(least)} per episode.", least >= 1 / logTerm, ClaimKind.Bound);
    }
}
