using MathNet.Numerics.Distributions;

namespace SimCluster.Runs;

/// <summary>One figure of speed, with its value in each run of the baseline and of another side.</summary>
/// <param name="Measure">The figure.</param>
/// <param name="Stage">The stage of the load test, or empty for the whole run.</param>
/// <param name="BaselineRuns">Runs that did not measure it are left out.</param>
/// <param name="SideRuns">The same for the other side.</param>
internal sealed record TimingChange(Measure Measure, string Stage, double[] BaselineRuns, double[] SideRuns)
{
    /// <summary>Each end of the interval is then a one-sided test at the 5% level.</summary>
    private const double Confidence = 0.95;

    /// <inheritdoc cref="Change.Obstacle"/>
    public string? Obstacle { get; init; }

    /// <summary>
    /// Student's t interval on logarithms, because a busy machine multiplies times. The two sides share one estimate of the noise,
    /// since a few runs are too few for two. A figure that can be 0, such as missed ticks, has no logarithm and is taken as it is.
    /// </summary>
    public Change Change
    {
        get
        {
            bool inLogarithms = BaselineRuns.Concat(SideRuns).All(value => value > 0);
            (double before, double scatterBefore) = Summarise(BaselineRuns, inLogarithms);
            (double after, double scatterAfter) = Summarise(SideRuns, inLogarithms);
            (int first, int second) = (BaselineRuns.Length, SideRuns.Length);
            double margin = Math.Min(first, second) < 2 ? double.NaN : StudentT.InvCDF(0, 1, first + second - 2, Confidence)
                * Math.Sqrt((scatterBefore + scatterAfter) / (first + second - 2) * ((1.0 / first) + (1.0 / second)));
            (double low, double high) =
                inLogarithms ? (after * Math.Exp(-margin), after * Math.Exp(margin)) : (after - margin, after + margin);
            return new Change(Measure, before, after, low - before, high - before) { Obstacle = Obstacle };
        }
    }

    /// <summary>Every figure that either side measured, for the whole run and then for each stage.</summary>
    public static IReadOnlyList<TimingChange> Between(Side baseline, Side side) =>
    [
        .. from stage in baseline.Runs[0].Stages.Concat(side.Runs[0].Stages).Prepend("").Distinct()
           from measure in Measure.OfTiming
           let timing = new TimingChange(measure, stage, Values(baseline, stage, measure), Values(side, stage, measure))
           where timing.BaselineRuns.Length + timing.SideRuns.Length > 0
           let aborted = baseline.Runs.Concat(side.Runs).FirstOrDefault(run => run.IsAborted)
           select timing with { Obstacle = aborted is null ? null : $"a threshold ended {aborted.Folder} early" },
    ];

    private static double[] Values(Side side, string stage, Measure measure) =>
        [.. side.Runs.Select(run => run.Timing(stage, measure.Name)).Where(double.IsFinite)];

    /// <summary>The mean, which is geometric if logarithms are used, and the sum of squares around it.</summary>
    private static (double Mean, double Scatter) Summarise(double[] values, bool inLogarithms)
    {
        // Equal values must give exactly that value, which rounding would spoil.
        if (values.Distinct().Count() < 2)
        {
            return (values.FirstOrDefault(double.NaN), 0);
        }

        double[] scaled = inLogarithms ? [.. values.Select(value => Math.Log(value))] : values;
        double mean = scaled.Average();
        return (inLogarithms ? Math.Exp(mean) : mean, scaled.Sum(value => (value - mean) * (value - mean)));
    }
}
