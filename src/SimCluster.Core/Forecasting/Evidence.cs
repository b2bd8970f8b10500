namespace SimCluster.Core.Forecasting;

/// <summary>
/// What records say about a factor of demand: so much was sold, where so much was expected with a factor of 1. Both are weighted so
/// that they behave like a Poisson count and its mean. So evidence adds up, and the factor that it points to is their ratio.
/// </summary>
internal readonly record struct Evidence(double Sold, double Expected)
{
    public static Evidence operator +(Evidence left, Evidence right) => new(left.Sold + right.Sold, left.Expected + right.Expected);

    public static Evidence operator *(double weight, Evidence evidence) => new(weight * evidence.Sold, weight * evidence.Expected);

    /// <summary>The evidence about what remains once a known factor is allowed for.</summary>
    public Evidence Given(double factor) => new(Sold, Expected * factor);

    /// <summary>The same for a factor that is itself in doubt, which makes the records worth less.</summary>
    public Evidence Given(Estimate factor) => 1 / (1 + (factor.Doubt * Expected * factor.Mean)) * Given(factor.Mean);
}

/// <summary>A positive quantity, and its variance over its square.</summary>
internal readonly record struct Estimate(double Mean, double Doubt)
{
    public static Estimate One => new(1, 0);

    public static Estimate operator *(Estimate left, Estimate right) => new(left.Mean * right.Mean, left.Doubt + right.Doubt);

    /// <summary>The estimate after some evidence, taking this one as a Gamma distribution.</summary>
    public Estimate After(Evidence evidence) => new(
        Mean * (1 + (Doubt * evidence.Sold)) / (1 + (Doubt * Mean * evidence.Expected)), Doubt / (1 + (Doubt * evidence.Sold)));
}
