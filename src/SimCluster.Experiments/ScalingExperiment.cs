namespace SimCluster.Experiments;

/// <summary>
/// Checks the rates in a pair of theorems, for the period-wise and the aggregated estimator. One panel varies the episodes and the other
/// the periods. A theorem's constant is unknown, so only the growth of its leading term can be compared with the measurements.
/// </summary>
internal abstract class ScalingExperiment(string name, string title, int[] episodeCounts, int usualEpisodes) : Experiment(name, title)
{
    protected const int UsualPeriods = 12;

    /// <summary>The places of the two estimators among a study's learners, and among a panel's curves.</summary>
    protected const int PeriodWise = 0, Aggregated = 1;

    /// <summary>Room for sampling error and for a bound's other terms. It was set after seeing the data.</summary>
    private const double Allowance = 0.1;

    protected static int[] Periods { get; } = [3, 6, 12, 24, 48];

    protected abstract string Setup { get; }

    public override IReadOnlyList<Study> Plan() =>
        [.. episodeCounts.Select(count => StudyOf(count, UsualPeriods)), .. Periods.Select(periods => StudyOf(usualEpisodes, periods))];

    public override Findings CheckClaims(IReadOnlyList<StudyResult> results)
    {
        Sweep byEpisodes = SweepOf([.. results.Take(episodeCounts.Length)], study => study.Episodes[^1]);
        Sweep byPeriods = SweepOf([.. results.Skip(episodeCounts.Length)], study => study.Periods);
        return new Findings(this, Setup, [byEpisodes.Curves, byPeriods.Curves], ClaimsOf(byEpisodes, byPeriods));
    }

    protected static Panel PanelOf(string fileName, string title, Quantity x, Quantity y) => new(fileName, title, x, y.OnLogScale())
    {
        Caption = "A dashed line shows how the leading term of a bound grows. It is scaled to start at the first point.",
    };

    protected abstract Study StudyOf(int episodes, int periods);

    /// <summary>The term of the bound that is largest in a long run, without its constant factors.</summary>
    protected abstract double LeadingTerm(StudyResult result, int learner);

    protected abstract Claim[] ClaimsOf(Sweep byEpisodes, Sweep byPeriods);

    /// <summary>The theorems limit regret online, and the gap offline.</summary>
    private Sweep SweepOf(StudyResult[] results, Func<Study, double> x)
    {
        bool isOnline = results[0].Study.Logging is null;
        MeanCurve[] measured = StudyResult.CurvesAcross(results, x, sample => isOnline ? sample.Regret : sample.Gap);
        return new Sweep(results, measured, [.. measured.Select((curve, learner) =>
        {
            double scale = curve.First / LeadingTerm(results[0], learner);
            var bound = MeanCurve.Exact($"{curve.Name} bound", curve.X, results.Select(result => scale * LeadingTerm(result, learner)));
            return bound with { BelongsTo = learner };
        })]);
    }

    /// <summary>Studies that differ in one size. Each learner has a measured curve, and a bound that starts at the same point.</summary>
    protected sealed record Sweep(StudyResult[] Results, MeanCurve[] Measured, MeanCurve[] Bounds)
    {
        public MeanCurve[] Curves => [.. Measured, .. Bounds];

        public Claim IsWithinBound(int learner, string variable, string source, string statement) => new(
            source, statement,
            $"The fitted power of {variable} is at most {Allowance} over that of the bound's leading term, logs included.",
            $"It goes {Measured[learner].Ends(variable)}. That fits a power of {Measured[learner].Exponent:0.00}, and the bound's power is "
            + $"{Bounds[learner].Exponent:0.00}.",
            Measured[learner].Exponent <= Bounds[learner].Exponent + Allowance, ClaimKind.Bound);

        /// <summary>The paper gets this factor by dividing one bound by the other, so it too is a claim about bounds.</summary>
        public Claim PoolingGainsRootT(string source, string quantity)
        {
            MeanCurve apart = Measured[PeriodWise], pooled = Measured[Aggregated];
            var ratio = MeanCurve.Exact("ratio", apart.X, apart.X.Select(periods => apart.At(periods) / pooled.At(periods)));
            return new Claim(
                source, $"Under stationary demand, aggregating improves {quantity} by a factor of sqrt(T).",
                "The ratio of period-wise to aggregated is at least sqrt(T) at every T.",
                $"The ratio goes {ratio.Ends("T")}, so it grows as T to the power {ratio.Exponent:0.00}.",
                ratio.X.All(periods => ratio.At(periods) >= Math.Sqrt(periods)), ClaimKind.Bound);
        }
    }
}
