namespace SimCluster.Runs;

internal enum ChangeVerdict
{
    Same,
    Better,
    Worse,
    TooCloseToCall,

    /// <summary>There is only one value on a side, so nothing shows how large the noise is.</summary>
    NoiseUnknown,

    /// <summary>The two sides did not measure the same thing.</summary>
    NotComparable,
}

/// <summary>How a figure moved from the baseline to another side.</summary>
/// <param name="Measure">The figure.</param>
/// <param name="Baseline">Its value on the baseline.</param>
/// <param name="Value">Its value on the other side.</param>
/// <param name="Low">The least that the true difference plausibly is, or NaN if the noise is unknown.</param>
/// <param name="High">The most that it plausibly is.</param>
internal sealed record Change(Measure Measure, double Baseline, double Value, double Low, double High)
{
    /// <summary>Why the two values say nothing of which side is better, as a clause. Null if they do.</summary>
    public string? Obstacle { get; init; }

    public double Difference => Value - Baseline;

    /// <summary>The difference as a share of the baseline. Any move away from 0 is infinite.</summary>
    public double Relative => Difference == 0 ? 0 : Difference / Math.Abs(Baseline);

    /// <summary>The same share, with the sign that makes a change for the worse positive.</summary>
    public double Worsening => Measure.MoreIsBetter ? -Relative : Relative;

    public ChangeVerdict Verdict =>
        Obstacle is not null ? ChangeVerdict.NotComparable
        : double.IsNaN(Low) ? Difference == 0 ? ChangeVerdict.Same : ChangeVerdict.NoiseUnknown
        : Low == 0 && High == 0 ? ChangeVerdict.Same
        : Low <= 0 && High >= 0 ? ChangeVerdict.TooCloseToCall
        : (Low > 0) == Measure.MoreIsBetter ? ChangeVerdict.Better : ChangeVerdict.Worse;
}
