namespace SimCluster.Experiments;

/// <summary>How the gap of greedy changes with the log and the periods when no demand is hidden, against Theorems 4.3 and 4.5.</summary>
internal sealed class UncensoredScalingExperiment() : ScalingExperiment(
    "uncensored-scaling", "How the offline gap changes when no demand is hidden", [8, 16, 32, 64, 128, 256], UsualSize)
{
    private const int Repetitions = 150;
    private const int UsualSize = 64;

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        PanelOf("uncensored-gap-by-episodes.csv", $"Gap of greedy with {UsualPeriods} periods", Quantity.LogSize, Quantity.Gap),
        PanelOf("uncensored-gap-by-periods.csv", $"Gap of greedy with {UsualSize} episodes in the log", Quantity.Periods, Quantity.Gap),
    ];

    protected override string Setup => "In every period, demand is spread evenly over 0 to 30 and the log stocks 30, so sales equal "
        + $"demand. There are {Repetitions} repetitions. The logs are short, because a gap that has fallen to 0 leaves no rate to measure.";

    protected override Study StudyOf(int episodes, int periods)
    {
        InventoryProblem problem = Instances.StationaryUniform(periods);
        LoggingPolicy alwaysFull = LoggingPolicy.Around(problem, new int[periods], chanceOfMaxStock: 1);
        return new(problem, Study.BothEstimators("greedy"), [episodes], Repetitions) { Logging = alwaysFull };
    }

    protected override double LeadingTerm(StudyResult result, int learner)
    {
        double episodes = result.Study.Episodes[^1], periods = result.Study.Periods, delta = result.Study.Learners[learner].Settings.Delta;
        return learner == PeriodWise ? periods * Math.Sqrt(Math.Log(periods / delta) / episodes) : Math.Sqrt(periods / episodes);
    }

    protected override Claim[] ClaimsOf(Sweep byEpisodes, Sweep byPeriods) =>
    [
        byEpisodes.IsWithinBound(PeriodWise, "N", "Theorem 4.3", "The period-wise gap falls at least as fast as 1 / sqrt(N)."),
        byPeriods.IsWithinBound(PeriodWise, "T", "Theorem 4.3", "The period-wise gap grows no faster than T."),
        byEpisodes.IsWithinBound(Aggregated, "N", "Theorem 4.5", "The aggregated gap falls at least as fast as 1 / sqrt(N)."),
        byPeriods.IsWithinBound(Aggregated, "T", "Theorem 4.5", "The aggregated gap grows no faster than sqrt(T)."),
    ];
}
