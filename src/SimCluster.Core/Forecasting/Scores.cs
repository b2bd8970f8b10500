using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Log-likelihoods of a list of candidates. Lists come in fours, and a vector holds four candidates whatever the processor's width.
/// </summary>
internal static class Scores
{
    public static Span<Vector256<double>> InFours(this Span<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);

    public static Span<Vector256<double>> InFours(this double[] values) => values.AsSpan().InFours();

    public static double Total(this Vector256<double> four) => four[0] + four[1] + (four[2] + four[3]);

    /// <summary>Each candidate's chance, from its chance before any record and its score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Weigh(ReadOnlySpan<double> prior, ReadOnlySpan<double> scores, Span<double> weights)
    {
        double best = Best(scores);
        Span<Vector256<double>> fours = weights.InFours();
        Vector256<double> total = default;
        for (int index = 0; index < fours.Length; index++)
        {
            Vector256<double> behind = Vector256.Create(scores[(4 * index)..]) - Vector256.Create(best);
            total += fours[index] =
                Vector256.Create(prior[(4 * index)..]) * Vector256.Exp(Vector256.MaxNative(behind, Vector256.Create(-200.0)));
        }

        double scale = 1 / total.Total();
        foreach (ref Vector256<double> four in fours)
        {
            four *= scale;
        }
    }

    /// <summary>A series' prior from the scores of the rest of its pool, which leaves a chance that it is unlike them.</summary>
    public static void Borrow(
        ReadOnlySpan<double> usual, ReadOnlySpan<double> pooled, ReadOnlySpan<double> own, double chanceOfDiffering, Span<double> prior)
    {
        Span<double> others = stackalloc double[pooled.Length];
        for (int index = 0; index < others.Length; index++)
        {
            others[index] = pooled[index] - own[index];
        }

        Weigh(usual, others, prior);
        for (int index = 0; index < others.Length; index++)
        {
            prior[index] += chanceOfDiffering * (usual[index] - prior[index]);
        }
    }

    public static double Best(ReadOnlySpan<double> scores)
    {
        double best = double.NegativeInfinity;
        foreach (double score in scores)
        {
            best = double.MaxNative(best, score);
        }

        return best;
    }
}
