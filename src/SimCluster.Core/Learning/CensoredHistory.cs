using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// The two counts behind the paper's filtered estimate, per level, with a row per period or one row for all. A record reveals a level
/// if its stock was above it; it then shows whether demand was at most that level.
/// </summary>
internal sealed class CensoredHistory(int rows, int maxStock)
{
    // Laid out as a CdfTable is, with padding so that a vector may start at any level.
    private readonly uint[] _revealing = new uint[(rows * maxStock) + Vector<uint>.Count];
    private readonly uint[] _atMost = new uint[(rows * maxStock) + Vector<uint>.Count];

    public int Rows => rows;

    public int MaxStock => maxStock;

    public RecordCounts Counts => new(rows, maxStock, CountsStock: true);

    /// <summary>The number of records with stock above the level.</summary>
    public int Revealing(int period, int level) => (int)_revealing[StartOf(period) + level];

    /// <summary>The number of those whose sales were at most the level.</summary>
    public int AtMost(int period, int level) => (int)_atMost[StartOf(period) + level];

    /// <summary>Stock and sales may exceed the largest level: such a record reveals every level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Observation> episode)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(episode.Length, rows == 1 ? int.MaxValue : rows);

        // Alternate rows go first, because a vector can overlap the next row, and reading half of a fresh write stalls the processor.
        AddEveryOther(episode, first: 0);
        AddEveryOther(episode, first: 1);
    }

    /// <summary>Takes <see cref="Counts"/>. Sales never exceed the stock, so any record with more sales reveals a level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> counts)
    {
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<int> bySales = Counts.First(counts, row), byStock = Counts.Second(counts, row);
            Span<uint> revealing = _revealing.AsSpan(row * maxStock, maxStock), atMost = _atMost.AsSpan(row * maxStock, maxStock);
            (int stockAbove, int salesAbove) = (0, 0);
            for (int level = revealing.Length - 1; level >= 0; level--)
            {
                (stockAbove, salesAbove) = (stockAbove + byStock[level + 1], salesAbove + bySales[level + 1]);
                revealing[level] += (uint)stockAbove;
                atMost[level] += (uint)(stockAbove - salesAbove);
            }
        }
    }

    /// <summary>A vector of each count, from an index into a <see cref="CdfTable"/> of this size. The index is not checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<double> Revealing, Vector<double> AtMost) VectorsAt(int index) =>
        (ToDouble(_revealing, index), ToDouble(_atMost, index));

    /// <summary>Both counts at an index into a <see cref="CdfTable"/> of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Revealing, int AtMost) CountsAt(int index) => ((int)_revealing[index], (int)_atMost[index]);

    /// <summary>Whether two indices of one row have the same counts. All between them then do too, and always have had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasSameCounts(int first, int last) => ((_revealing[first] ^ _revealing[last]) | (_atMost[first] ^ _atMost[last])) == 0;

    public void Save(BinaryWriter writer)
    {
        writer.WriteCounts(WithoutPadding(_revealing));
        writer.WriteCounts(WithoutPadding(_atMost));
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadCounts(WithoutPadding(_revealing));
        reader.ReadCounts(WithoutPadding(_atMost));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEveryOther(ReadOnlySpan<Observation> episode, int first)
    {
        ref uint revealing = ref MemoryMarshal.GetArrayDataReference(_revealing);
        ref uint atMost = ref MemoryMarshal.GetArrayDataReference(_atMost);
        int rowLength = StartOf(1), levelCount = maxStock;
        for (int period = first; (uint)period < (uint)episode.Length; period += 2)
        {
            int revealed = Math.Min(episode[period].Stock, levelCount);
            Vector<int> levels = Vector<int>.Indices, stock = new(revealed), sales = new(episode[period].Sales);
            for (nuint index = (uint)(period * rowLength); revealed > 0; revealed -= Vector<int>.Count, index += (nuint)Vector<int>.Count)
            {
                // A vector comparison gives -1 where it is true, so subtracting it counts one.
                Vector<int> reveals = Vector.LessThan(levels, stock), shows = Vector.AndNot(reveals, Vector.LessThan(levels, sales));
                (Vector.LoadUnsafe(ref revealing, index) - (Vector<uint>)reveals).StoreUnsafe(ref revealing, index);
                (Vector.LoadUnsafe(ref atMost, index) - (Vector<uint>)shows).StoreUnsafe(ref atMost, index);
                levels += new Vector<int>(Vector<int>.Count);
            }
        }
    }

    /// <summary>Converts counts to doubles by adding them to the bits of 2^52. Only AVX-512 has an instruction for this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToDouble(uint[] counts, int index)
    {
        var magic = new Vector<double>(1L << 52);
        Vector<ulong> wide = Vector.WidenLower(Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(counts), (uint)index));
        return (Vector.AsVectorDouble(wide) | magic) - magic;
    }

    private Span<int> WithoutPadding(uint[] counts) => MemoryMarshal.Cast<uint, int>(counts.AsSpan(0, rows * maxStock));

    private int StartOf(int period) => rows == 1 ? 0 : period * maxStock;
}
