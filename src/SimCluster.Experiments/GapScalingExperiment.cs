namespace SimCluster.Experiments;

/// <summary>How the gap of dp-ucb changes with the log and the periods, against Theorems 5.4 and 5.6.</summary>
internal sealed class GapScalingExperiment() : ScalingExperiment(
    "gap-scaling", "How the offline gap changes with the log and the periods", [128, 256, 512, 1024, 2048, 4096], UsualSize)
{
    private const int Repetitions = 150;
    private const int UsualSize = 1024;

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        PanelOf("gap-by-episodes.csv", $"Gap of dp-ucb with {UsualPeriods} periods", Quantity.LogSize, Quantity.Gap),
        PanelOf("gap-by-periods.csv", $"Gap of dp-ucb with {UsualSize:#,0} episodes in the log", Quantity.Periods, Quantity.Gap),
    ];

    protected override string Setup => "In every period, demand is spread evenly over 0 to 30, and so is the level that the log orders up "
        + $"to. There are {Repetitions} repetitions. The bounds use the effective sample size that was measured. We do not use Poisson "
        + "demand here, because its aggregated gap soon falls to 0, which leaves no rate to measure.";

    protected override Study StudyOf(int episodes, int periods)
    {
        InventoryProblem problem = Instances.StationaryUniform(periods);
        LoggingPolicy anyLevel = LoggingPolicy.Uniform(problem, Instances.MaxStock);
        return new(problem, Study.BothEstimators("dp-ucb"), [episodes], Repetitions) { Logging = anyLevel };
    }

    protected override double LeadingTerm(StudyResult result, int learner)
    {
        int size = result.Study.Episodes[^1], periods = result.Study.Periods;
        double logs = Math.Log((double)Instances.MaxStock * periods * size / result.Study.Learners[learner].Settings.Delta)
            * Math.Log(Math.E * size * (learner == PeriodWise ? 1 : periods));
        return periods * Math.Sqrt(logs / result.MeanAt(learner, size, sample => sample.EffectiveSampleSize).Mean);
    }

    protected override Claim[] ClaimsOf(Sweep byEpisodes, Sweep byPeriods) =>
    [
        byEpisodes.IsWithinBound(PeriodWise, "N", "Theorem 5.4", "The period-wise gap falls at least as fast as 1 / sqrt(N)."),
        byPeriods.IsWithinBound(PeriodWise, "T", "Theorem 5.4", "The period-wise gap grows no faster than T."),
        byEpisodes.IsWithinBound(Aggregated, "N", "Theorem 5.6", "The aggregated gap falls at least as fast as 1 / sqrt(N)."),
        byPeriods.IsWithinBound(Aggregated, "T", "Theorem 5.6", "The aggregated gap grows no faster than sqrt(T)."),
        PoolingMultipliesSampleSize(byPeriods),
        byPeriods.PoolingGainsRootT("Section 5.3", "the gap"),
    ];

    /// <summary>T alike periods have T times the records of one, so this can only find a mistake in our counting.</summary>
    private static Claim PoolingMultipliesSampleSize(Sweep byPeriods)
    {
        MeanCurve[] sizes = StudyResult.CurvesAcross(byPeriods.Results, study => study.Periods, sample => sample.EffectiveSampleSize);
        double[] gains = [.. Periods.Select(periods => sizes[Aggregated].At(periods) / sizes[PeriodWise].At(periods))];
        return new Claim(
            "Section 5.3", "Under stationary demand, aggregating multiplies the effective sample size by T.",
            "The factor is within 10% of T at every T.",
            $"At T = {string.Join(", ", Periods)}, the factors are {Join(gains)}.",
            gains.Zip(Periods).All(pair => Math.Abs((pair.First / pair.Second) - 1) <= 0.1), ClaimKind.SelfCheck);
    }
}
