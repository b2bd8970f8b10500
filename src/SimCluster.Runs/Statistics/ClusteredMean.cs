using MathNet.Numerics.Distributions;

namespace SimCluster.Runs;

/// <summary>A mean with its 95% interval. With one product-location there is no interval, and both ends are NaN.</summary>
internal readonly record struct Interval(double Mean, double Low, double High);

/// <summary>A mean with its standard error and that error's degrees of freedom, from which its interval and a test both follow.</summary>
internal readonly record struct Estimate(Interval Interval, double StandardError = 0, double Freedom = 1)
{
    /// <summary>The chance of a mean this far from 0, either way, if the true one were 0. NaN if there is no interval.</summary>
    public double PValue() => double.IsNaN(Interval.Low) ? double.NaN
        : StandardError == 0 ? (Interval.Mean == 0 ? 1 : 0)
        : 2 * StudentT.CDF(0, 1, Freedom, -Math.Abs(Interval.Mean) / StandardError);
}

/// <summary>The sum of a value over the product-locations of one product, or of one location.</summary>
internal readonly record struct ClusterSum(double Count, double Sum);

/// <summary>
/// The interval of a fleet's mean when product-locations of one product, or of one location, may be alike: two-way cluster-robust
/// variance, with Satterthwaite's degrees of freedom so that a fleet of few products or locations gets the width it deserves.
/// </summary>
internal static class ClusteredMean
{
    public static Estimate Of(
        double count, double sum, double sumOfSquares, IEnumerable<ClusterSum> products, IEnumerable<ClusterSum> locations)
    {
        double mean = sum / count, scatter = sumOfSquares - (sum * mean);
        if (count < 2 || double.IsNaN(mean))
        {
            return new(new Interval(mean, double.NaN, double.NaN));
        }

        // Equal values leave only rounding in the subtraction above.
        if (scatter <= 1e-13 * sumOfSquares)
        {
            return new(new Interval(mean, mean, mean));
        }

        var independent = new Variance(scatter / (count * (count - 1)), count - 1);
        Variance byProduct = Between(products, count, mean) ?? independent, byLocation = Between(locations, count, mean) ?? independent;

        // Each clustered variance already holds the independent one, so only its excess is added.
        double total = independent.Value, spread = 0, leastFreedom = independent.Freedom;
        foreach (Variance part in (ReadOnlySpan<Variance>)[byProduct, byLocation])
        {
            if (part.Value > independent.Value)
            {
                total += part.Value - independent.Value;
                spread += part.Value * part.Value / part.Freedom;
                leastFreedom = Math.Min(leastFreedom, part.Freedom);
            }
        }

        double freedom = spread == 0 ? independent.Freedom : Math.Clamp(total * total / spread, leastFreedom, independent.Freedom);
        double halfWidth = StudentQuantile(freedom) * Math.Sqrt(total);
        return new(new Interval(mean, mean - halfWidth, mean + halfWidth), Math.Sqrt(total), freedom);
    }

    private static Variance? Between(IEnumerable<ClusterSum> clusters, double count, double mean)
    {
        double clusterCount = 0, scatter = 0;
        foreach ((double size, double sum) in clusters)
        {
            clusterCount += size > 0 ? 1 : 0;
            scatter += (sum - (size * mean)) * (sum - (size * mean));
        }

        return clusterCount < 2 ? null : new Variance(scatter / (count * count) * clusterCount / (clusterCount - 1), clusterCount - 1);
    }

    /// <summary>The 97.5% point. From 20 degrees of freedom a series is good to 1e-6, and a curve needs hundreds of these.</summary>
    private static double StudentQuantile(double freedom) => freedom < 20
        ? StudentT.InvCDF(0, 1, freedom, 0.975)
        : 1.959963984540054 + ((2.372271230 + ((2.822498616 + ((2.555849680 + (1.589534 / freedom)) / freedom)) / freedom)) / freedom);

    private readonly record struct Variance(double Value, double Freedom);
}
