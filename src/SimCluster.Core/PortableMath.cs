using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core;

/// <summary>
/// Vector functions built only from operations that IEEE 754 rounds exactly, so a lane has the same bits on any processor and at any
/// vector width. Vector.Exp and Vector.Log do not promise that. Those of doubles are good to about 1e-14.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453, TwoTo52 = 1L << 52;
    private const int FractionBits = 52, ExponentBias = 1023;

    /// <summary>e to the power of minus x, for x from 0. Beyond 700 it stays at its value there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ExpOfMinus(Vector<double> x)
    {
        // Adding 2^52 rounds to a whole number, and leaves that number in the low bits.
        x = Vector.MinNative(x, new(700));
        Vector<double> shifted = Fma(x, new(1 / Ln2), new(TwoTo52)), r = Fma(shifted - new Vector<double>(TwoTo52), new(Ln2), -x);

        // This is Taylor's series, summed in pairs so that few steps wait for each other.
        Vector<double> r2 = r * r, r4 = r2 * r2;
        Vector<double> low = Fma(Line(r, 1 / 6.0, 1 / 2.0), r2, Line(r, 1, 1));
        Vector<double> middle = Fma(Line(r, 1 / 5_040.0, 1 / 720.0), r2, Line(r, 1 / 120.0, 1 / 24.0));
        Vector<double> high = Fma(Line(r, 1 / 39_916_800.0, 1 / 3_628_800.0), r2, Line(r, 1 / 362_880.0, 1 / 40_320.0));
        Vector<double> series = Fma(Fma(high, r4, middle), r4, low);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) - (Vector.AsVectorInt64(shifted) << FractionBits));
    }

    /// <summary>e to the power of x, to four digits, and to more near 0. Beyond 40 either way it stays at its value there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> RoughExp(Vector<float> x)
    {
        var rounder = new Vector<float>(3 << 22);
        x = Vector.MaxNative(Vector.MinNative(x, new(40)), new(-40));
        Vector<float> shifted = (x * (float)(1 / Ln2)) + rounder, r = x - ((shifted - rounder) * (float)Ln2), r2 = r * r;
        Vector<float> series = Vector<float>.One + r + (r2 * (new Vector<float>(0.5f) + (r * (1f / 6)) + (r2 * (1f / 24))));
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.AsVectorInt32(shifted) << 23));
    }

    /// <summary>The natural logarithm of a positive, normal number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        // Split x into a power of two and a factor from sqrt(1/2) to sqrt(2), whose logarithm is 2 artanh(s).
        Vector<long> one = Vector.AsVectorInt64(Vector<double>.One), rootOfHalf = Vector.AsVectorInt64(new Vector<double>(Math.Sqrt(0.5)));
        Vector<long> exponent = (Vector.AsVectorInt64(x) + (one - rootOfHalf)) >>> FractionBits;
        Vector<double> factor = Vector.AsVectorDouble(Vector.AsVectorInt64(x) + one - (exponent << FractionBits));
        Vector<double> s = (factor - Vector<double>.One) / (factor + Vector<double>.One), s2 = s * s, s4 = s2 * s2;
        Vector<double> low = Fma(Line(s2, 2 / 7.0, 2 / 5.0), s4, Line(s2, 2 / 3.0, 2));
        Vector<double> high = Fma(Fma(s4, new(2 / 17.0), Line(s2, 2 / 15.0, 2 / 13.0)), s4, Line(s2, 2 / 11.0, 2 / 9.0));
        return Fma(Fma(high, s4 * s4, low), s, (ToDouble(exponent) - new Vector<double>(ExponentBias)) * Ln2);
    }

    /// <summary>At most <see cref="Log"/>, and within 0.06 of it. A double's bits are its binary logarithm, joined up by chords.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LogFromBelow(Vector<double> x) =>
        Line(ToDouble(Vector.AsVectorInt64(x) >>> 32), Ln2 / (1 << (FractionBits - 32)), -ExponentBias * Ln2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToDouble(Vector<long> under2To52) =>
        (Vector.AsVectorDouble(under2To52) | new Vector<double>(TwoTo52)) - new Vector<double>(TwoTo52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(Vector<double> x, double slope, double atZero) => Fma(x, new(slope), new(atZero));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fma(Vector<double> x, Vector<double> y, Vector<double> added) => Vector.FusedMultiplyAdd(x, y, added);
}
