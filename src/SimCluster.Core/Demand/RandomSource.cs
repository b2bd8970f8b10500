using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Demand;

/// <summary>Random numbers as a pure function of names, episode and period, so that any episode can be replayed on its own.</summary>
public readonly record struct RandomSource
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15, FirstFactor = 0xBF58476D1CE4E5B9, SecondFactor = 0x94D049BB133111EB;

    private readonly ulong _key;

    /// <summary>The root stream of a seed.</summary>
    public RandomSource(long seed) => _key = Mix((ulong)seed + GoldenGamma);

    private RandomSource(ulong key) => _key = key;

    /// <summary>An independent stream for a product, a location or a purpose.</summary>
    public RandomSource For(string name)
    {
        ulong key = Mix(_key + GoldenGamma + (ulong)name.Length);
        foreach (char letter in name)
        {
            key = Mix(key + GoldenGamma + letter);
        }

        return new RandomSource(key);
    }

    /// <summary>A number in [0, 1) for an episode and a period, both counted from 0.</summary>
    public double Uniform(int episode, int period) => ToUniform(Bits(episode, period));

    internal static double ToUniform(ulong bits) => (long)(bits >> 11) * (1.0 / (1L << 53));

    /// <summary>Steps a SplitMix64 sequence. Start it from <see cref="Bits"/> when one period needs many numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Next(ref ulong state) => Mix(state += GoldenGamma);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong Bits(int episode, int period) => Mix(Counter(episode, period));

    /// <summary>Writes the <see cref="Bits"/> of whole episodes, period by period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void FillBits(int firstEpisode, int periods, Span<ulong> bits)
    {
        // An episode's last vector may reach into the next episode, which then writes over it.
        int lanes = Vector<ulong>.Count, filled = 0, episode = firstEpisode;
        Vector<ulong> ofEpisode = Vector.CreateSequence(Counter(firstEpisode, 0), GoldenGamma);
        Vector<ulong> nextEpisode = new(GoldenGamma << 16), nextPeriods = new(unchecked(GoldenGamma * (ulong)lanes));
        for (int lastStart = bits.Length - ((periods + lanes - 1) & -lanes); filled <= lastStart; filled += periods, episode++)
        {
            ref ulong start = ref bits[filled];
            Vector<ulong> counter = ofEpisode;
            for (nuint period = 0; period < (uint)periods; period += (uint)lanes, counter += nextPeriods)
            {
                Vector<ulong> value = (counter ^ (counter >> 30)) * FirstFactor;
                value = (value ^ (value >> 27)) * SecondFactor;
                (value ^ (value >> 31)).StoreUnsafe(ref start, period);
            }

            ofEpisode += nextEpisode;
        }

        for (; filled < bits.Length; episode++)
        {
            for (int period = 0; period < periods; period++)
            {
                bits[filled++] = Bits(episode, period);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * FirstFactor;
        value = (value ^ (value >> 27)) * SecondFactor;
        return value ^ (value >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Counter(int episode, int period) => _key + (((((ulong)episode) << 16) + (ulong)period) * GoldenGamma);
}
