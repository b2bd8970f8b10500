using System.Runtime.InteropServices;

namespace SimCluster.Core.Forecasting;

/// <summary>Walks through the sums that a pool keeps. Its members write and read the parts in the same order.</summary>
internal static class Summary
{
    public static void Add(ref Span<double> sums, params scoped ReadOnlySpan<double> values)
    {
        for (int index = 0; index < values.Length; index++)
        {
            sums[index] += values[index];
        }

        sums = sums[values.Length..];
    }

    public static void Add(ref Span<double> sums, params scoped ReadOnlySpan<Evidence> evidence) =>
        Add(ref sums, MemoryMarshal.Cast<Evidence, double>(evidence));

    public static ReadOnlySpan<double> Take(scoped ref ReadOnlySpan<double> sums, int count)
    {
        ReadOnlySpan<double> taken = sums[..count];
        sums = sums[count..];
        return taken;
    }

    public static ReadOnlySpan<Evidence> TakeEvidence(scoped ref ReadOnlySpan<double> sums, int count) =>
        MemoryMarshal.Cast<double, Evidence>(Take(ref sums, 2 * count));
}
