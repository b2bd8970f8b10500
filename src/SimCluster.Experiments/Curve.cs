using MathNet.Numerics;

namespace SimCluster.Experiments;

/// <summary>Means over repetitions, with their 95% intervals, at rising values of x.</summary>
internal sealed record Curve(string Name, double[] X, Interval[] Points)
{
    /// <summary>A known value to compare with, not a measurement.</summary>
    public bool IsYardstick { get; init; }

    /// <summary>For a yardstick of one of the panel's curves, that curve's place, whose colour it takes.</summary>
    public int? BelongsTo { get; init; }

    public double[] Means => [.. Points.Select(point => point.Mean)];

    public double First => Points[0].Mean;

    public double Last => Points[^1].Mean;

    /// <summary>The power of x that fits best, by least squares on logarithms.</summary>
    public double Exponent => Fit.Line([.. X.Select(x => Math.Log(x))], [.. Means.Select(mean => Math.Log(mean))]).B;

    public static Curve Exact(string name, double[] x, IEnumerable<double> values) =>
        new(name, x, [.. values.Select(value => new Interval(value, double.NaN, double.NaN))]) { IsYardstick = true };

    /// <summary>The mean at a point, between two points the power law that joins them, and outside them NaN.</summary>
    public double At(double x)
    {
        int found = Array.BinarySearch(X, x), right = ~found;
        if (found >= 0)
        {
            return Points[found].Mean;
        }

        if (right == 0 || right == X.Length)
        {
            return double.NaN;
        }

        double share = Math.Log(x / X[right - 1]) / Math.Log(X[right] / X[right - 1]);
        return Math.Pow(Points[right - 1].Mean, 1 - share) * Math.Pow(Points[right].Mean, share);
    }

    /// <summary>Such as "24.6 to 0.22".</summary>
    public string Ends() => Figures.Range(First, Last);
}
