using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
        if (Vector512.IsHardwareAccelerated && Slack == 16)
        {
            SlideWide(ref Unsafe.Add(ref MemoryMarshal.GetReference(source), first), weights, sums, count, step);
            return;
        }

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

    /// <summary>The same sums with half the instructions. <see cref="Vector{T}"/> keeps to 256 bits even where there are more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SlideWide(ref double source, ReadOnlySpan<double> weights, Span<double> sums, int count, nint step)
    {
        // Each addition waits for the one before it, so four vectors take no longer than two.
        int start = 0;
        for (; start + 16 < count; start += 32)
        {
            Vector512<double> a = default, b = default, c = default, d = default;
            nint at = start;
            foreach (double weight in weights)
            {
                ref double values = ref Unsafe.Add(ref source, at);
                var factor = Vector512.Create(weight);
                a += factor * Vector512.LoadUnsafe(ref values);
                b += factor * Vector512.LoadUnsafe(ref values, 8);
                c += factor * Vector512.LoadUnsafe(ref values, 16);
                d += factor * Vector512.LoadUnsafe(ref values, 24);
                at += step;
            }

            ref double target = ref sums[start];
            a.StoreUnsafe(ref target);
            b.StoreUnsafe(ref target, 8);
            c.StoreUnsafe(ref target, 16);
            d.StoreUnsafe(ref target, 24);
        }

        if (start < count)
        {
            Vector512<double> low = default, high = default;
            nint at = start;
            foreach (double weight in weights)
            {
                low += weight * Vector512.LoadUnsafe(ref Unsafe.Add(ref source, at));
                high += weight * Vector512.LoadUnsafe(ref Unsafe.Add(ref source, at), 8);
                at += step;
            }

            low.StoreUnsafe(ref sums[start]);
            high.StoreUnsafe(ref sums[start], 8);
        }
    }
}
