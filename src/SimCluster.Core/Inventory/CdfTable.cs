using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Inventory;

/// <summary>
/// Holds F(level), the chance that demand is at most that level, from 0 to MaxStock - 1. It has a row for each period, or one row for all.
/// An estimated row may dip, so the solver uses the highest value that it has met so far in the row.
/// </summary>
internal readonly struct CdfTable
{
    /// <summary>How many values a kernel may read from any level on: two of the widest vectors.</summary>
    public const int Padding = 16;

    [ThreadStatic]
    private static double[]? t_stepValues;

    [ThreadStatic]
    private static int[]? t_stepIndices;

    public CdfTable(int rows, int maxStock)
        : this(new double[LengthFor(rows, maxStock)], rows, maxStock)
    {
    }

    public CdfTable(double[] values, int rows, int maxStock) => (Values, Rows, MaxStock) = (values, rows, maxStock);

    /// <summary>The rows one after another. Padding follows them, so that a whole vector can be read from any level.</summary>
    public double[] Values { get; }

    public int Rows { get; }

    public int MaxStock { get; }

    /// <summary>Tells the tables of one <see cref="ModelBuffer"/> apart. It is 0 for any other.</summary>
    public int Edition { get; init; }

    /// <summary>Whether its rows are a forecast's smooth guesses, which a planner may round a little to save time.</summary>
    public bool IsForecast { get; init; }

    public bool IsSameAs(CdfTable other) => Edition != 0 && Edition == other.Edition && Values == other.Values;

    public static int LengthFor(int rows, int maxStock) => (rows * maxStock) + Padding;

    public int StartOf(int period) => Rows == 1 ? 0 : period * MaxStock;

    public Span<double> Row(int period) => Values.AsSpan(StartOf(period), MaxStock);

    /// <summary>The row and whatever follows it, for kernels that read whole vectors.</summary>
    public Span<double> PaddedRow(int period) => Values.AsSpan(StartOf(period), MaxStock + Vector<double>.Count);

    /// <summary>Writes only the values that exceed all before them in their row, since the solver reads no others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SaveSteps(BinaryWriter writer)
    {
        int[] indices = Buffers.AtLeast(ref t_stepIndices, Rows * MaxStock);
        double[] values = Buffers.AtLeast(ref t_stepValues, Rows * MaxStock);
        int count = 0;
        for (int row = 0, index = 0; row < Rows; row++)
        {
            double highest = 0;
            foreach (double value in Row(row))
            {
                (indices[count], values[count]) = (index++, value);
                count += value > highest ? 1 : 0;
                highest = double.MaxNative(highest, value);
            }
        }

        writer.Write7BitEncodedInt(count);
        writer.WriteCounts(indices.AsSpan(0, count));
        writer.WriteValues<double>(values.AsSpan(0, count));
    }

    /// <summary>Reads what <see cref="SaveSteps"/> wrote into a table of zeros.</summary>
    public void LoadSteps(BinaryReader reader)
    {
        int count = reader.Read7BitEncodedInt();
        Span<int> indices = Buffers.AtLeast(ref t_stepIndices, Rows * MaxStock).AsSpan(0, count);
        reader.ReadCounts(indices);
        foreach (int index in indices)
        {
            Values[index] = reader.ReadDouble();
        }
    }
}
