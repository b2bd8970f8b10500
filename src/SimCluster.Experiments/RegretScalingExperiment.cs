namespace SimCluster.Experiments;

/// <summary>How the regret of dp-lcb grows with episodes and periods, against Theorems 6.4 and 6.5.</summary>
internal sealed class RegretScalingExperiment : Experiment
{
    private const int Repetitions = 60;
    private const int UsualPeriods = 12;
    private const int UsualEpisodes = 1024;
    private const string Caption = "Dashed: the leading term of each bound, scaled to the first point.";

    private static readonly int[] Episodes = [256, 512, 1024, 2048, 4096, 8192, 16_384];
    private static readonly int[] Periods = [3, 6, 12, 24, 48];

    public override string Name => "regret-scaling";

    public override string Title => "How regret grows with episodes and periods";

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        new(
            "regret-by-episodes.csv", $"Regret of dp-lcb with {UsualPeriods} periods",
            new Quantity("episodes", new Axis("Episodes, K") { IsLog = true }), Quantity.Regret.OnLogScale()) { Caption = Caption },
        new(
            "regret-by-periods.csv", $"Regret of dp-lcb after {UsualEpisodes:#,0} episodes",
            Quantity.Periods, Quantity.Regret.OnLogScale()) { Caption = Caption },
    ];

    public override IReadOnlyList<Study> Plan() =>
        [.. Episodes.Select(episodes => StudyOf(episodes, UsualPeriods)), .. Periods.Select(periods => StudyOf(UsualEpisodes, periods))];

    public override Findings Judge(IReadOnlyList<StudyResult> results)
    {
        Curve[] byEpisodes = CurvesWithBounds([.. results.Take(Episodes.Length)], study => study.Episodes[^1]);
        Curve[] byPeriods = CurvesWithBounds([.. results.Skip(Episodes.Length)], study => study.Periods);
        string setup = $"Stationary Poisson demand with mean 10, and {Repetitions} repetitions. Each point is a run of its own, because "
            + "the confidence radius depends on the length of the run. The theorems bound the worst case, so one instance can only "
            + "agree with them, and may grow far more slowly.";
        return new Findings(this, setup, [byEpisodes, byPeriods],
        [
            Rates.IsWithin(byEpisodes[0], byEpisodes[2], "K", "Theorem 6.4", "Period-wise regret grows no faster than sqrt(K)."),
            Rates.IsWithin(byPeriods[0], byPeriods[2], "T", "Theorem 6.4", "Period-wise regret grows no faster than T."),
            Rates.IsWithin(byEpisodes[1], byEpisodes[3], "K", "Theorem 6.5", "Aggregated regret grows no faster than sqrt(K)."),
            Rates.IsWithin(byPeriods[1], byPeriods[3], "T", "Theorem 6.5", "Aggregated regret grows no faster than sqrt(T)."),
            Rates.PoolingGainsRootT(byPeriods, "Section 6.2", "regret"),
        ]);
    }

    private static Study StudyOf(int episodes, int periods) =>
        new(Instances.StationaryPoisson(periods), Study.BothEstimators("dp-lcb"), [episodes], Repetitions);

    private static Curve[] CurvesWithBounds(StudyResult[] results, Func<Study, double> x) =>
        Rates.CurvesWithBounds(results, x, sample => sample.Regret, LeadingTerm);

    private static double LeadingTerm(StudyResult result, int learner)
    {
        Study study = result.Study;
        double episodes = study.Episodes[^1], records = episodes * study.Periods;
        return Math.Log(records * Instances.MaxStock / study.Learners[learner].Settings.Delta)
            * (learner == 0 ? study.Periods * Math.Sqrt(episodes * Math.Log(Math.E * episodes)) : Math.Sqrt(records * Math.Log(records)));
    }
}
