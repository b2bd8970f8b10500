using MathNet.Numerics;

namespace SimCluster.Experiments;

/// <summary>Means over repetitions, with their 95% intervals, at rising values of x.</summary>
internal sealed record MeanCurve(string Name, double[] X, Interval[] Points)
{
    /// <summary>True for a known value that is drawn for comparison, and false for a measurement.</summary>
    public bool IsYardstick { get; init; }

    /// <summary>If this yardstick goes with one measured curve, that curve's index in the panel. They share a colour.</summary>
    public int? BelongsTo { get; init; }

    public double[] Means => [.. Points.Select(point => point.Mean)];

    public double First => Points[0].Mean;

    public double Last => Points[^1].Mean;

    /// <summary>The power of x that fits best, by least squares on logarithms.</summary>
    public double Exponent => Fit.Line([.. X.Select(x => Math.Log(x))], [.. Means.Select(mean => Math.Log(mean))]).B;

    public static MeanCurve Exact(string name, double[] x, IEnumerable<double> values) =>
        new(name, x, [.. values.Select(value => new Interval(value, double.NaN, double.NaN))]) { IsYardstick = true };

    /// <summary>The mean at x. Between two points it follows the power law that joins them. Outside the curve it is NaN.</summary>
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

    /// <summary>Such as "from 24.6 at N = 64 to 0.22 at N = 4,096".</summary>
    public string Ends(string variable) =>
        $"from {Figures.Number(First)} at {variable} = {X[0]:#,0} to {Figures.Number(Last)} at {variable} = {X[^1]:#,0}";
}
