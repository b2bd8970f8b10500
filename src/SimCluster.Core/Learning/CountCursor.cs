using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SimCluster.Core.Learning;

/// <summary>Reads a <see cref="CensoredHistory"/> for a kernel, by the indices of its model. No index is checked.</summary>
internal readonly ref struct CountCursor(ref uint revealing, ref uint atMost)
{
    private readonly ref uint _revealing = ref revealing, _atMost = ref atMost;

    public static bool ReadsEight => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<double> Revealing, Vector<double> AtMost) VectorsAt(nint index) =>
        (ToDouble(ref _revealing, index), ToDouble(ref _atMost, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint RevealingAt(nint index) => Unsafe.Add(ref _revealing, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> EightAtMost(nint index) =>
        Avx512F.ConvertToVector512Double(Vector256.LoadUnsafe(ref _atMost, (nuint)index).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> EightRevealing(nint index) =>
        Avx512F.ConvertToVector512Double(Vector256.LoadUnsafe(ref _revealing, (nuint)index).AsInt32());

    /// <summary>Whether two indices of one row have the same counts. All between them then do too, and always have had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreSame(nint first, nint last) =>
        ((Unsafe.Add(ref _revealing, first) ^ Unsafe.Add(ref _revealing, last))
        | (Unsafe.Add(ref _atMost, first) ^ Unsafe.Add(ref _atMost, last))) == 0;

    /// <summary>Where there is no instruction for it, counts become doubles by being added to the bits of 2^52.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToDouble(ref uint counts, nint index)
    {
        if (Avx.IsSupported && Vector<double>.Count == 4)
        {
            return Avx.ConvertToVector256Double(Vector128.LoadUnsafe(ref counts, (nuint)index).AsInt32()).AsVector();
        }

        var magic = new Vector<double>(1L << 52);
        return (Vector.AsVectorDouble(Vector.WidenLower(Vector.LoadUnsafe(ref counts, (nuint)index))) | magic) - magic;
    }
}
