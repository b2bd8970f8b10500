using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Decides how far a set of factors may stray from 1, or from a pool's, by scoring eight candidates for their variance. Factors that
/// look like noise are drawn to the middle, and those that the records bear out are left alone.
/// </summary>
internal static class Shrinkage
{
    public const int Candidates = 8;

    private static readonly double[] s_variances = [0, 0.0005, 0.002, 0.008, 0.03, 0.1, 0.3, 1.5];

    /// <summary>Adds how well each candidate explains the evidence about several factors, by the normal approximation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Score(ReadOnlySpan<Evidence> factors, Span<double> scores)
    {
        for (int half = 0; half < 2; half++)
        {
            Vector256<double> variance = s_variances.InFours()[half], fit = default, volume = Vector256<double>.One;
            for (int index = 0; index < factors.Length; index++)
            {
                // Halfway between the two is a steadier measure of the noise than what was expected, where counts are small.
                (double sold, double expected) = factors[index];
                Vector256<double> widening = Vector256<double>.One + (variance * (((2 * expected) + sold) / 3));
                fit += variance * ((sold - expected) * (sold - expected)) / widening;
                volume *= widening;

                // One logarithm serves many factors, as long as their product cannot overflow.
                if (index % 16 == 15 || index == factors.Length - 1)
                {
                    (fit, volume) = (fit - Vector256.Log(volume), Vector256<double>.One);
                }
            }

            scores.InFours()[half] += 0.5 * fit;
        }
    }

    /// <summary>A factor, averaged over the candidates by their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Estimate Factor(Evidence evidence, ReadOnlySpan<double> weights)
    {
        Vector256<double> low = Vector256.Create(s_variances), high = Vector256.Create(s_variances, 4);
        double doubt = ((Vector256.Create(weights) * low / (Vector256<double>.One + (low * evidence.Expected)))
            + (Vector256.Create(weights[4..]) * high / (Vector256<double>.One + (high * evidence.Expected)))).Total();
        double mean = 1 + (doubt * (evidence.Sold - evidence.Expected));
        return new Estimate(mean, Math.Min(doubt / mean, 2));
    }
}
