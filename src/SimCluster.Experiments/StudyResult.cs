namespace SimCluster.Experiments;

/// <summary>A study's samples, by repetition, point and learner.</summary>
internal sealed record StudyResult(Study Study, Sample[][][] Samples)
{
    public Sample[] At(int learner, int episodes)
    {
        int point = Array.IndexOf(Study.Episodes, episodes);
        return [.. Samples.Select(repetition => repetition[point][learner])];
    }

    public Interval MeanAt(int learner, int episodes, Func<Sample, double> value) => MeanOf(At(learner, episodes).Select(value));

    /// <summary>The mean of a value against the episodes played.</summary>
    public MeanCurve CurveOf(int learner, Func<Sample, double> value) => new(
        Study.Learners[learner].Name,
        [.. Study.Episodes.Select(episodes => (double)episodes)],
        [.. Study.Episodes.Select(episodes => MeanAt(learner, episodes, value))]);

    /// <summary>One curve for each learner.</summary>
    public MeanCurve[] CurvesOf(Func<Sample, double> value) => [.. Study.Learners.Select((_, learner) => CurveOf(learner, value))];

    /// <summary>One curve for each learner, with a point for each study: the mean of a value when that study ends.</summary>
    public static MeanCurve[] CurvesAcross(IReadOnlyList<StudyResult> results, Func<Study, double> x, Func<Sample, double> value) =>
        [.. results[0].Study.Learners.Select((named, learner) => new MeanCurve(
            named.Name,
            [.. results.Select(result => x(result.Study))],
            [.. results.Select(result => result.MeanAt(learner, result.Study.Episodes[^1], value))]))];

    public static Interval MeanOf(IEnumerable<double> repetitions)
    {
        double[] values = [.. repetitions];
        return ClusteredMean.Of(values.Length, values.Sum(), values.Sum(value => value * value), [], []).Interval;
    }
}
