namespace SimCluster.Experiments;

/// <summary>How the regret of dp-lcb grows with episodes and periods, against Theorems 6.4 and 6.5.</summary>
internal sealed class RegretScalingExperiment() : ScalingExperiment(
    "regret-scaling", "How regret grows with episodes and periods", [256, 512, 1024, 2048, 4096, 8192, 16_384], UsualEpisodes)
{
    private const int Repetitions = 60;
    private const int UsualEpisodes = 1024;

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        PanelOf("regret-by-episodes.csv", $"Regret of dp-lcb with {UsualPeriods} periods", Quantity.RunLength, Quantity.Regret),
        PanelOf("regret-by-periods.csv", $"Regret of dp-lcb after {UsualEpisodes:#,0} episodes", Quantity.Periods, Quantity.Regret),
    ];

    protected override string Setup => $"In every period, demand is Poisson with mean 10. There are {Repetitions} repetitions. Each point "
        + "is a run of its own, because the safety margin of dp-lcb depends on the length of the run.";

    protected override Study StudyOf(int episodes, int periods) =>
        new(Instances.StationaryPoisson(periods), Study.BothEstimators("dp-lcb"), [episodes], Repetitions);

    protected override double LeadingTerm(StudyResult result, int learner)
    {
        Study study = result.Study;
        double episodes = study.Episodes[^1], records = episodes * study.Periods;
        double growth = learner == PeriodWise
            ? study.Periods * Math.Sqrt(episodes * Math.Log(Math.E * episodes))
            : Math.Sqrt(records * Math.Log(records));
        return Math.Log(records * Instances.MaxStock / study.Learners[learner].Settings.Delta) * growth;
    }

    protected override Claim[] ClaimsOf(Sweep byEpisodes, Sweep byPeriods) =>
    [
        byEpisodes.IsWithinBound(PeriodWise, "K", "Theorem 6.4", "Period-wise regret grows no faster than sqrt(K)."),
        byPeriods.IsWithinBound(PeriodWise, "T", "Theorem 6.4", "Period-wise regret grows no faster than T."),
        byEpisodes.IsWithinBound(Aggregated, "K", "Theorem 6.5", "Aggregated regret grows no faster than sqrt(K)."),
        byPeriods.IsWithinBound(Aggregated, "T", "Theorem 6.5", "Aggregated regret grows no faster than sqrt(T)."),
        byPeriods.PoolingGainsRootT("Section 6.2", "regret"),
    ];
}
