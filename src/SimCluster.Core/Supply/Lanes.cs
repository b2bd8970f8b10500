using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.CompilerServices.Unsafe;

namespace SimCluster.Core.Supply;

/// <summary>One quantity of each of several shelves. The processor works on all at once, and gives each the bits of a double.</summary>
internal readonly struct Lanes(Vector<double> low, Vector<double> high)
    : IAdditionOperators<Lanes, Lanes, Lanes>, ISubtractionOperators<Lanes, Lanes, Lanes>, IMultiplyOperators<Lanes, Lanes, Lanes>,
        IDivisionOperators<Lanes, Lanes, Lanes>
{
    public readonly Vector<double> Low = low, High = high;

    public static int Count => 2 * Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator +(Lanes a, Lanes b) => new(a.Low + b.Low, a.High + b.High);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator -(Lanes a, Lanes b) => new(a.Low - b.Low, a.High - b.High);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator *(Lanes a, Lanes b) => new(a.Low * b.Low, a.High * b.High);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator /(Lanes a, Lanes b) => new(a.Low / b.Low, a.High / b.High);
}

/// <summary>What has no operator, for a double or for <see cref="Lanes"/>. The compiler keeps only the branch of the type.</summary>
internal static class Lane
{
    [MethodImpl(AggressiveInlining)]
    public static T Of<T>(double value) => typeof(T) == typeof(double) ? BitCast<double, T>(value) : Join<T>(new(value), new(value));

    [MethodImpl(AggressiveInlining)]
    public static T Min<T>(T a, T b) => typeof(T) == typeof(double)
        ? BitCast<double, T>(double.MinNative(BitCast<T, double>(a), BitCast<T, double>(b)))
        : Join<T>(Vector.MinNative(Low(a), Low(b)), Vector.MinNative(High(a), High(b)));

    [MethodImpl(AggressiveInlining)]
    public static T Floor<T>(T a) => typeof(T) == typeof(double)
        ? BitCast<double, T>(Math.Floor(BitCast<T, double>(a)))
        : Join<T>(Vector.Floor(Low(a)), Vector.Floor(High(a)));

    [MethodImpl(AggressiveInlining)]
    public static T Ceiling<T>(T a) => typeof(T) == typeof(double)
        ? BitCast<double, T>(Math.Ceiling(BitCast<T, double>(a)))
        : Join<T>(Vector.Ceiling(Low(a)), Vector.Ceiling(High(a)));

    /// <summary>NaN is not at least anything.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T IfAtLeast<T>(T a, T b, T then, T otherwise) => typeof(T) == typeof(double)
        ? BitCast<T, double>(a) >= BitCast<T, double>(b) ? then : otherwise
        : Join<T>(
            Vector.ConditionalSelect(Vector.GreaterThanOrEqual(Low(a), Low(b)), Low(then), Low(otherwise)),
            Vector.ConditionalSelect(Vector.GreaterThanOrEqual(High(a), High(b)), High(then), High(otherwise)));

    /// <summary>Writes it in single precision, from a place on.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Write<T>(T value, Span<float> values, int place)
    {
        if (typeof(T) == typeof(double))
        {
            values[place] = (float)BitCast<T, double>(value);
        }
        else
        {
            Vector.Narrow(Low(value), High(value)).StoreUnsafe(ref values.Slice(place, Lanes.Count)[0]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Low<T>(T lanes) => As<T, Lanes>(ref lanes).Low;

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> High<T>(T lanes) => As<T, Lanes>(ref lanes).High;

    [MethodImpl(AggressiveInlining)]
    private static T Join<T>(Vector<double> low, Vector<double> high)
    {
        var lanes = new Lanes(low, high);
        return As<Lanes, T>(ref lanes);
    }
}
