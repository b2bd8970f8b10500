using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace SimCluster.Core.Demand;

/// <summary>
/// The gamma distribution with scale 1, for any shape. MathNet's own CDF is 0 under 1e-15, where a small shape has most of its mass,
/// and its inverse takes many evaluations of the CDF where this one takes about two.
/// </summary>
internal readonly record struct StandardGamma
{
    /// <summary>
    /// From this shape up, the exact series needs hundreds of terms, and the Wilson-Hilferty approximation is within 1e-6.
    /// </summary>
    private const double LargeShape = 1e4;

    /// <summary>Below this value, the first term of the series gives the CDF to 12 digits.</summary>
    private const double Tiny = 1e-12;

    private readonly double _shape, _logGamma, _logGammaOfNext;

    public StandardGamma(double shape)
    {
        _shape = shape;
        _logGammaOfNext = SpecialFunctions.GammaLn(shape + 1);
        _logGamma = _logGammaOfNext - Math.Log(shape);
    }

    private double CubeVariance => 1 / (9 * _shape);

    public double Cdf(double value) =>
        value <= 0 ? 0
        : _shape >= LargeShape ? Normal.CDF(1 - CubeVariance, Math.Sqrt(CubeVariance), Math.Cbrt(value / _shape))
        : value < Tiny ? Math.Exp((_shape * Math.Log(value)) - _logGammaOfNext)
        : SpecialFunctions.GammaLowerRegularized(_shape, value);

    /// <summary>The value at which the CDF reaches a share, given that it does so by <paramref name="atMost"/>.</summary>
    public double Quantile(double share, double atMost)
    {
        double root = Math.Max(0, Normal.InvCDF(1 - CubeVariance, Math.Sqrt(CubeVariance), share));
        double cube = Math.Min(_shape * root * root * root, atMost);
        if (_shape >= LargeShape || share >= 1)
        {
            return cube;
        }

        // The series' first term is never under the CDF, so inverting it gives a lower bound.
        double logShare = Math.Log(share), low = (logShare + _logGammaOfNext) / _shape;
        return low < Math.Log(Tiny) ? Math.Exp(low) : Math.Exp(Refine(logShare, Math.Max(low, Math.Log(cube)), low, Math.Log(atMost)));
    }

    /// <summary>
    /// Finds the value by Halley's method on the logarithms of the CDF and the value, because that curve is concave. If a step would leave
    /// the range known to hold the answer, the range is halved instead.
    /// </summary>
    private double Refine(double logShare, double guess, double low, double high)
    {
        for (int round = 0; round < 100; round++)
        {
            double value = Math.Exp(guess), logCdf = Math.Log(Cdf(value));
            double slope = Math.Exp((_shape * guess) - value - _logGamma - logCdf), bend = _shape - value - slope;
            double newton = (logCdf - logShare) / slope, next = guess - (newton / Math.Max(0.5, 1 - (0.5 * newton * bend)));

            // The error left by a step is about the cube of this product.
            if (Math.Abs(newton) * (1 + Math.Abs(bend)) < 1e-4)
            {
                return next;
            }

            (low, high) = logCdf < logShare ? (guess, high) : (low, guess);
            guess = next > low && next < high ? next : (low + high) / 2;
        }

        return guess;
    }
}
