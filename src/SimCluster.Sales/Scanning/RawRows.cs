using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>One value of a file before any rule is applied. It is small, since a file's every row is held until the last is read.</summary>
/// <param name="Series">The series, in order of first sight.</param>
/// <param name="Time">A moment's code, until the timeline turns it into a step.</param>
/// <param name="Sales">NaN if blank, or <see cref="Shut"/> or <see cref="Unknown"/>.</param>
/// <param name="Stock">NaN if blank or absent, or <see cref="InStock"/> or <see cref="OutOfStock"/> for a flag.</param>
internal record struct RawRow(int Series, int Time, double Sales, double Stock)
{
    public const double Shut = double.NegativeInfinity;
    public const double Unknown = double.PositiveInfinity;
    public const double InStock = double.PositiveInfinity;
    public const double OutOfStock = double.NegativeInfinity;
}

/// <summary>Rows in the order of the file, in blocks, so that growing never copies them.</summary>
internal sealed class RawRows(string path)
{
    private const int BlockSize = 1 << 13;

    private readonly Queue<RawRow[]> _blocks = [];
    private RawRow[] _last = [];

    public long Count { get; private set; }

    public void Add(RawRow row)
    {
        int index = (int)(Count++ % BlockSize);
        if (index == 0)
        {
            _blocks.Enqueue(_last = Count <= SalesLimits.Records
                ? new RawRow[BlockSize]
                : throw SalesLimits.Exceeded(path, SalesLimits.Records, "records"));
        }

        _last[index] = row;
    }

    /// <summary>Moves the rows into an array per series, in order of step. Rows of one step keep the file's order.</summary>
    public RawRow[][] BySeries(int seriesCount, Func<int, int> stepOf)
    {
        int[] counts = new int[seriesCount];
        foreach (RawRow[] block in _blocks)
        {
            foreach (RawRow row in Filled(block))
            {
                counts[row.Series]++;
            }
        }

        RawRow[][] series = [.. counts.Select(count => new RawRow[count])];
        Array.Clear(counts);
        (int? time, int step) = (null, 0);
        while (_blocks.TryDequeue(out RawRow[]? block))
        {
            foreach (RawRow row in Filled(block))
            {
                (time, step) = (row.Time, row.Time == time ? step : stepOf(row.Time));
                series[row.Series][counts[row.Series]++] = row with { Time = step };
            }
        }

        Parallel.ForEach(series, SortByStep);
        return series;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortByStep(RawRow[] rows)
    {
        int inOrder = 1;
        while (inOrder < rows.Length && rows[inOrder - 1].Time <= rows[inOrder].Time)
        {
            inOrder++;
        }

        if (inOrder < rows.Length)
        {
            long[] keys = [.. rows.Select((row, index) => ((long)row.Time << 32) + index)];
            Array.Sort(keys, rows);
        }
    }

    private Span<RawRow> Filled(RawRow[] block) => block == _last ? block.AsSpan(0, (int)((Count - 1) % BlockSize) + 1) : block;
}
