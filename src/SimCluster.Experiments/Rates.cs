namespace SimCluster.Experiments;

/// <summary>Checks of a theorem's rate. Its constant is unknown, so only the growth of its leading term can be compared.</summary>
internal static class Rates
{
    /// <summary>Room for sampling error, and for the bound's lower-order terms, which are not small at these sizes.</summary>
    private const double Allowance = 0.1;

    /// <summary>Each learner's curve across the studies, then the leading term of each one's bound, scaled to its first point.</summary>
    public static Curve[] CurvesWithBounds(
        StudyResult[] results, Func<Study, double> x, Func<Sample, double> value, Func<StudyResult, int, double> leadingTerm)
    {
        Curve[] measured = StudyResult.CurvesAcross(results, x, value);
        return [.. measured, .. measured.Select((curve, learner) =>
        {
            double scale = curve.First / leadingTerm(results[0], learner);
            Curve bound = Curve.Exact($"{curve.Name} bound", curve.X, results.Select(result => scale * leadingTerm(result, learner)));
            return bound with { BelongsTo = learner };
        })];
    }

    public static Claim IsWithin(Curve measured, Curve bound, string variable, string source, string statement) => new(
        source, statement, $"The fitted power of {variable} is at most {Allowance} over that of the bound's leading term, logs included.",
        $"Power {measured.Exponent:0.00}, against {bound.Exponent:0.00}; {measured.Ends()}",
        measured.Exponent <= bound.Exponent + Allowance);

    /// <summary>Takes a period-wise and an aggregated curve against the number of periods.</summary>
    public static Claim PoolingGainsRootT(Curve[] byPeriods, string source, string quantity)
    {
        var ratio = Curve.Exact("ratio", byPeriods[0].X, byPeriods[0].Means.Zip(byPeriods[1].Means, (apart, pooled) => apart / pooled));
        return new Claim(
            source, $"Under stationary demand, aggregating improves {quantity} by a factor of sqrt(T).",
            "The ratio of period-wise to aggregated is at least sqrt(T) at every T.",
            $"Ratio {ratio.Ends()}, which grows as T to the power {ratio.Exponent:0.00}",
            ratio.X.All(periods => ratio.At(periods) >= Math.Sqrt(periods)));
    }
}
