using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Supply;

/// <summary>The one kernel behind every convolution with demand. Each sum has a fixed order, so the vector width changes no bit.</summary>
internal static class SlidingSums
{
    /// <summary>How far past their last entry the source may be read and the sums written.</summary>
    public static int Slack => 4 * Vector<double>.Count;

    /// <summary>Sets <c>sums[i]</c> to the sum of <c>weights[j] * source[i + j]</c>.</summary>
    public static void Ahead(ReadOnlySpan<double> source, ReadOnlySpan<double> weights, Span<double> sums, int count) =>
        Slide(source, weights, sums, count, first: 0, step: 1);

    /// <summary>The same with the weights in reverse order.</summary>
    public static void Behind(ReadOnlySpan<double> source, ReadOnlySpan<double> weights, Span<double> sums, int count) =>
        Slide(source, weights, sums, count, first: weights.Length - 1, step: -1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Slide(ReadOnlySpan<double> source, ReadOnlySpan<double> weights, Span<double> sums, int count, int first, int step)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(source.Length, count + weights.Length + Slack);
        ArgumentOutOfRangeException.ThrowIfLessThan(sums.Length, count + Slack);
        nuint width = (nuint)Vector<double>.Count;
        for (int start = 0; start < count; start += Slack)
        {
            Vector<double> a = default, b = default, c = default, d = default;
            nint at = start + first;
            foreach (double weight in weights)
            {
                ref double values = ref Unsafe.Add(ref MemoryMarshal.GetReference(source), at);
                var factor = new Vector<double>(weight);
                a += factor * Vector.LoadUnsafe(ref values);
                b += factor * Vector.LoadUnsafe(ref values, width);
                c += factor * Vector.LoadUnsafe(ref values, 2 * width);
                d += factor * Vector.LoadUnsafe(ref values, 3 * width);
                at += step;
            }

            ref double target = ref sums[start];
            a.StoreUnsafe(ref target);
            b.StoreUnsafe(ref target, width);
            c.StoreUnsafe(ref target, 2 * width);
            d.StoreUnsafe(ref target, 3 * width);
        }
    }
}
