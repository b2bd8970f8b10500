namespace SimCluster.Experiments;

/// <summary>The paper's Figure 2: when the log seldom stocks over the optimum, greedy and sail may choose far too much stock.</summary>
internal sealed class PessimismExperiment() : Experiment("pessimism", "Figure 2: the value of pessimism")
{
    private const string Source = "Section 8.1";
    private const int Repetitions = 200;
    private const int SizeForLevels = 192;

    private static readonly int[] Sizes = [128, SizeForLevels, 256, 512, 1024];

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        new("pessimism-gap.csv", "(a) Gap against the size of the log", Quantity.LogSize, Quantity.Gap),
        new(
            "pessimism-levels.csv", $"(b) First-period levels at N = {SizeForLevels}",
            new Quantity("level", new Axis("Level")), new Quantity("share", new Axis("Share of repetitions") { IsShare = true }))
        {
            Mark = Mark.Bars,
            Caption = $"The optimal level is {Optimum}, and the spike of demand is at {Optimum + Instances.Spike}.",
        },
    ];

    private static int Optimum => Instances.Season[0];

    public override IReadOnlyList<Study> Plan()
    {
        InventoryProblem problem = Instances.NearCritical();
        NamedLearner[] learners = [Study.Learner("dp-ucb"), Study.Learner("greedy"), Study.Learner("sail")];
        return [new Study(problem, learners, Sizes, Repetitions) { Logging = LoggingPolicy.Around(problem, Instances.Season, 0.05) }];
    }

    public override Findings CheckClaims(IReadOnlyList<StudyResult> results)
    {
        StudyResult result = results[0];
        MeanCurve[] gaps = result.CurvesOf(sample => sample.Gap);
        int[][] levels = [.. gaps.Select((_, learner) => result.At(learner, SizeForLevels).Select(sample => sample.FirstLevel).ToArray())];
        double ShareOf(int learner, Func<int, bool> counts) => levels[learner].Average(level => counts(level) ? 1 : 0);
        double[] jumped = [.. gaps.Select((_, learner) => ShareOf(learner, level => level >= Optimum + Instances.Spike))];
        double above = ShareOf(0, level => level > Optimum);
        bool[] wins = [.. Sizes.Select((_, point) => gaps[1..].All(other => gaps[0].Points[point].High < other.Points[point].Low))];

        string setup = "Demand is a - 1, a or a + 10, with chances 0.5, 0.26 and 0.24. In the 12 periods, a is "
            + $"{string.Join(' ', Instances.Season)}. The log orders up to a, or in 5% of periods up to 30. There are {Repetitions} "
            + "repetitions. The dead zone is the range between a and a + 10, where demand never falls. The paper calls greedy vanilla DP.";
        return new Findings(this, setup, [gaps, Histograms(gaps, levels)],
        [
            OptimalLevelsAre(result.Study, "Each optimal level is a.", Instances.Season),
            new(Source, "greedy and sail may jump across the dead zone to a much higher level.",
                $"At N = {SizeForLevels}, each stocks for the spike in period 1 in over 10% of repetitions.",
                $"greedy does so in {Figures.Percent(jumped[1])} of repetitions, and sail in {Figures.Percent(jumped[2])}.",
                jumped[1] > 0.1 && jumped[2] > 0.1),
            .. gaps[1..].Select(curve => new Claim(
                Source, $"The gap of {curve.Name} stays nearly flat as the log grows.",
                "Its smallest mean gap is over half of its largest.",
                $"Over all sizes of log, its mean gap lies between {Figures.Number(curve.Means.Min())} and "
                + $"{Figures.Number(curve.Means.Max())}.",
                curve.Means.Min() > curve.Means.Max() / 2)),
            new(Source, "dp-ucb keeps its level in the covered region.",
                $"At N = {SizeForLevels}, its first level is above the optimum in at most 5% of repetitions.",
                $"It is above the optimum in {Figures.Percent(above)} of repetitions.", above <= 0.05),
            new(Source, "dp-ucb avoids the gap that greedy and sail keep.",
                "At the largest N, its 95% interval lies under both of theirs.",
                $"At the largest N, the mean gap is {LastOfEach(gaps)}.", wins[^1]),
            new($"{Source}, read strictly", "dp-ucb has the smallest gap at every size of log in the figure.",
                "At every N, its 95% interval lies under both of theirs.",
                $"That is so at {wins.Count(win => win)} of {Sizes.Length} sizes. The mean gap of dp-ucb goes {gaps[0].Ends("N")}.",
                wins.All(win => win)),
        ]);
    }

    private static MeanCurve[] Histograms(MeanCurve[] learners, int[][] levels)
    {
        int lowest = levels.Min(drawn => drawn.Min()), highest = levels.Max(drawn => drawn.Max());
        double[] shown = [.. Enumerable.Range(lowest, highest - lowest + 1).Select(level => (double)level)];
        return [.. learners.Zip(levels, (learner, drawn) => new MeanCurve(
            learner.Name, shown, [.. shown.Select(level => StudyResult.MeanOf(drawn.Select(one => one == level ? 1.0 : 0)))]))];
    }
}
