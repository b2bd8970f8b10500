using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// For a coin with so many hits in n tosses, the lowest chance q with n KL(hits / n, q) at most the allowance, ln(sqrt(n)) plus a
/// constant. Each bound depends on its own counts alone, whichever others it is worked out beside.
/// </summary>
internal static class CoinBounds
{
    // Halley's method cubes the error, so a step under this share of the drop leaves about seven digits right.
    private const double SettlingStep = 5e-3;
    private const int MostSteps = 8;

    private static int Lanes => Vector<double>.Count;

    /// <summary>
    /// Works out the first <paramref name="count"/> bounds, each of which needs a hit. The spans need room for a vector more.
    /// The unknown is the drop, ln(hits / (n q)). The divergence is convex in it and soon straight, so one or two steps are enough.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Lower(Span<double> hits, Span<double> tosses, int count, double constant, Span<double> bounds)
    {
        Vector<double>.One.CopyTo(hits[count..]);
        Vector<double>.One.CopyTo(tosses[count..]);
        ref double h = ref hits[0], n = ref tosses[0], result = ref bounds[..(count + Lanes)][0];

        // Guessing is a loop of its own, so that the processor overlaps the vectors and need not wait for one long chain.
        for (nuint i = 0; i < (uint)count; i += (uint)Lanes)
        {
            FirstGuess(Vector.LoadUnsafe(ref h, i), Vector.LoadUnsafe(ref n, i), constant).StoreUnsafe(ref result, i);
        }

        for (nuint i = 0; i < (uint)count; i += (uint)Lanes)
        {
            Vector<double> guess = Vector.LoadUnsafe(ref result, i);
            Settle(Vector.LoadUnsafe(ref h, i), Vector.LoadUnsafe(ref n, i), constant, guess).StoreUnsafe(ref result, i);
        }
    }

    /// <summary>
    /// False only where the bound is certainly no higher than <paramref name="chance"/>. It costs no logarithm or division, because
    /// ln(x) is at most (x - 1)(x + 5) / (4x + 2), and that is close enough to turn away nearly all that it could.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> MayExceed(Vector<double> hits, Vector<double> tosses, double constant, Vector<double> chance)
    {
        const double RoomForRounding = 1e-3;
        Vector<double> allowance = (PortableMath.LogFromBelow(tosses) * 0.5) + new Vector<double>(constant - RoomForRounding);
        Vector<double> misses = tosses - hits, dueHits = tosses * chance, dueMisses = tosses - dueHits, excess = hits - dueHits;
        Vector<double> underHits = dueHits * (hits + hits + dueHits), underMisses = dueMisses * (misses + misses + dueMisses);
        Vector<double> over = ((hits + dueHits + dueHits) * underMisses) + ((misses + dueMisses + dueMisses) * underHits);
        return Vector.GreaterThan(excess * Vector.Abs(excess) * over, (allowance + allowance) * underHits * underMisses);
    }

    /// <summary>The first three terms of the drop's series in the root of the allowance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> FirstGuess(Vector<double> hits, Vector<double> tosses, double constant)
    {
        Vector<double> one = Vector<double>.One, allowance = (PortableMath.LogFromBelow(tosses) * 0.5) + new Vector<double>(constant);
        Vector<double> misses = tosses - hits, scale = allowance / (hits * tosses);
        Vector<double> third = ((tosses * tosses) - (hits * misses)) / (Vector.MaxNative(misses, one) * 18);
        return (Vector.SquareRoot(scale * (misses + misses)) * (one + (scale * third))) + (scale * ((tosses + hits) * (1 / 3.0)));
    }

    /// <summary>Takes Halley's steps from a guess, and returns the bounds. A lane that has settled stands still meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Settle(Vector<double> hits, Vector<double> tosses, double constant, Vector<double> drop)
    {
        Vector<double> one = Vector<double>.One, allowance = (PortableMath.Log(tosses) * 0.5) + new Vector<double>(constant);
        Vector<double> misses = tosses - hits, perMiss = one / Vector.MaxNative(misses, one), share = hits / tosses;
        for (int steps = 1; ; steps++)
        {
            Vector<double> kept = PortableMath.ExpOfMinus(drop), dueHits = hits * kept;
            Vector<double> dueMisses = tosses - dueHits, excess = hits - dueHits;
            Vector<double> error = (hits * drop) - allowance - (misses * PortableMath.Log(dueMisses * perMiss));
            Vector<double> step = error * (excess * dueMisses) / ((tosses * excess * excess) - (error * (misses * dueHits * 0.5)));
            Vector<long> goesOn = Vector.GreaterThan(Vector.Abs(step), Vector.MinNative(drop, one) * SettlingStep);
            if (goesOn == Vector<long>.Zero || steps == MostSteps)
            {
                return share * kept * (one + step + (step * step * 0.5));
            }

            drop -= step & Vector.AsVectorDouble(goesOn);
        }
    }
}
