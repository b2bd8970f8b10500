using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>Writes numbers exactly, in one byte if they are small and whole, and in two or three if they are hundredths.</summary>
internal static class Compact
{
    /// <summary>The most that one number takes.</summary>
    public const int MostBytes = 9;

    private const int NaN = 0, Infinite = 1, MinusInfinite = 2, Other = 3, FirstCode = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WriteCount(byte[] bytes, ref int at, uint count)
    {
        for (; count >= 0x80; count >>= 7)
        {
            bytes[at++] = (byte)(count | 0x80);
        }

        bytes[at++] = (byte)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint ReadCount(byte[] bytes, ref int at)
    {
        uint count = 0, next;
        for (int shift = 0; ; shift += 7)
        {
            count |= ((next = bytes[at++]) & 0x7F) << shift;
            if (next < 0x80)
            {
                return count;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WriteChange(byte[] bytes, ref int at, int change) =>
        WriteCount(bytes, ref at, (uint)((change << 1) ^ (change >> 31)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadChange(byte[] bytes, ref int at) =>
        ReadCount(bytes, ref at) is var code ? (int)(code >> 1) ^ -(int)(code & 1) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(byte[] bytes, ref int at, double value)
    {
        int whole = double.ConvertToIntegerNative<int>(value);
        uint code = whole == value && (uint)whole < 1 << 30 ? FirstCode + ((uint)whole << 1) : CodeOf(value);
        WriteCount(bytes, ref at, code);
        if (code == Other)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(at), value);
            at += sizeof(double);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Read(byte[] bytes, ref int at) => ReadCount(bytes, ref at) switch
    {
        >= FirstCode and var code => (code & 1) == 0 ? (int)((code - FirstCode) >> 1) : (int)((code - FirstCode) >> 1) / 100.0,
        NaN => double.NaN,
        Infinite => double.PositiveInfinity,
        MinusInfinite => double.NegativeInfinity,
        _ => BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan((at += sizeof(double)) - sizeof(double))),
    };

    private static uint CodeOf(double value) => value switch
    {
        double.NaN => NaN,
        double.PositiveInfinity => Infinite,
        double.NegativeInfinity => MinusInfinite,
        > 0 and < 1e6 when Math.Round(100 * value) is var cents && cents / 100.0 == value => FirstCode + 1 + ((uint)cents << 1),
        _ => Other,
    };
}
