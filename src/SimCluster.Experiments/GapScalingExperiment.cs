namespace SimCluster.Experiments;

/// <summary>How the gap of dp-ucb changes with the log and the periods, against Theorems 5.4 and 5.6.</summary>
internal sealed class GapScalingExperiment : Experiment
{
    private const int Repetitions = 150;
    private const int UsualPeriods = 12;
    private const int UsualSize = 1024;
    private const string Caption = "Dashed: the leading term of each bound at the measured N*, scaled to the first point.";

    private static readonly int[] Sizes = [128, 256, 512, 1024, 2048, 4096];
    private static readonly int[] Periods = [3, 6, 12, 24, 48];

    public override string Name => "gap-scaling";

    public override string Title => "How the offline gap changes with the log and the periods";

    public override IReadOnlyList<Panel> Panels { get; } =
    [
        new("gap-by-episodes.csv", $"Gap of dp-ucb with {UsualPeriods} periods", Quantity.LogSize, Quantity.Gap.OnLogScale())
        {
            Caption = Caption,
        },
        new("gap-by-periods.csv", $"Gap of dp-ucb with {UsualSize:#,0} episodes in the log", Quantity.Periods, Quantity.Gap.OnLogScale())
        {
            Caption = Caption,
        },
    ];

    public override IReadOnlyList<Study> Plan() =>
        [.. Sizes.Select(size => StudyOf(size, UsualPeriods)), .. Periods.Select(periods => StudyOf(UsualSize, periods))];

    public override Findings Judge(IReadOnlyList<StudyResult> results)
    {
        StudyResult[] ofPeriods = [.. results.Skip(Sizes.Length)];
        Curve[] bySize = CurvesWithBounds([.. results.Take(Sizes.Length)], study => study.Episodes[^1]);
        Curve[] byPeriods = CurvesWithBounds(ofPeriods, study => study.Periods);
        Curve[] sizes = StudyResult.CurvesAcross(ofPeriods, study => study.Periods, sample => sample.EffectiveSampleSize);
        double[] gains = [.. Periods.Select(periods => sizes[1].At(periods) / sizes[0].At(periods))];
        string setup = $"Stationary demand spread evenly over 0 to 30, logged with targets drawn evenly from 0 to 30, and {Repetitions} "
            + "repetitions. With Poisson demand the aggregated gap is soon exactly 0, which leaves no rate to measure.";
        return new Findings(this, setup, [bySize, byPeriods],
        [
            Rates.IsWithin(bySize[0], bySize[2], "N", "Theorem 5.4", "The period-wise gap falls at least as fast as 1 / sqrt(N)."),
            Rates.IsWithin(byPeriods[0], byPeriods[2], "T", "Theorem 5.4", "The period-wise gap grows no faster than T."),
            Rates.IsWithin(bySize[1], bySize[3], "N", "Theorem 5.6", "The aggregated gap falls at least as fast as 1 / sqrt(N)."),
            Rates.IsWithin(byPeriods[1], byPeriods[3], "T", "Theorem 5.6", "The aggregated gap grows no faster than sqrt(T)."),
            new("Section 5.3", "Under stationary demand, aggregating multiplies the effective sample size by T.",
                "The factor is within 10% of T at every T.", $"{Join(gains)} at T = {string.Join(", ", Periods)}",
                gains.Zip(Periods).All(pair => Math.Abs((pair.First / pair.Second) - 1) <= 0.1)),
            Rates.PoolingGainsRootT(byPeriods, "Section 5.3", "the gap"),
        ]);
    }

    private static Study StudyOf(int size, int periods)
    {
        InventoryProblem problem = Instances.StationaryUniform(periods);
        return new(problem, Study.BothEstimators("dp-ucb"), [size], Repetitions)
        {
            Logging = LoggingPolicy.Uniform(problem, Instances.MaxStock),
        };
    }

    private static Curve[] CurvesWithBounds(StudyResult[] results, Func<Study, double> x) =>
        Rates.CurvesWithBounds(results, x, sample => sample.Gap, LeadingTerm);

    private static double LeadingTerm(StudyResult result, int learner)
    {
        int size = result.Study.Episodes[^1], periods = result.Study.Periods;
        double logs = Math.Log((double)Instances.MaxStock * periods * size / result.Study.Learners[learner].Settings.Delta)
            * Math.Log(Math.E * size * (learner == 0 ? 1 : periods));
        return periods * Math.Sqrt(logs / result.MeanAt(learner, size, sample => sample.EffectiveSampleSize).Mean);
    }
}
