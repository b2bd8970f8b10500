using System.Runtime.InteropServices;

namespace SimCluster.Runs;

/// <summary>
/// A number for every product-location. One block of them is in memory, and the rest are in a file from a given position.
/// </summary>
internal sealed class FleetColumn(Stream file, long position, int count)
{
    private const int BlockSize = 8192;

    private readonly double[] _block = new double[Math.Min(count, BlockSize)];
    private int _blockStart;
    private bool _isUnsaved;

    /// <summary>The places in a part from <see cref="Parts"/>. The span is valid until this column is next used.</summary>
    public ReadOnlySpan<double> this[Range part]
    {
        get
        {
            MoveTo(part.Start.Value, loads: true);
            return _block.AsSpan(part.Start.Value - _blockStart, part.End.Value - part.Start.Value);
        }
    }

    /// <summary>Cuts a range of places at the ends of blocks, which are the same in every column.</summary>
    public static IEnumerable<Range> Parts(Range places)
    {
        for (int start = places.Start.Value, end; start < places.End.Value; start = end)
        {
            yield return start..(end = Math.Min(places.End.Value, start - (start % BlockSize) + BlockSize));
        }
    }

    /// <summary>Places are set in order, and all before any is read.</summary>
    public void Set(int place, double value)
    {
        MoveTo(place, loads: false);
        (_block[place - _blockStart], _isUnsaved) = (value, true);
    }

    public int Count(Range places, double value) => Parts(places).Sum(part => this[part].Count(value));

    private void MoveTo(int place, bool loads)
    {
        if ((uint)(place - _blockStart) < BlockSize)
        {
            return;
        }

        if (_isUnsaved)
        {
            file.Write(BlockInFile());
        }

        (_blockStart, _isUnsaved) = (place - (place % BlockSize), false);
        if (loads)
        {
            file.ReadExactly(BlockInFile());
        }
    }

    private Span<byte> BlockInFile()
    {
        file.Position = position + ((long)_blockStart * sizeof(double));
        return MemoryMarshal.AsBytes(_block.AsSpan(0, Math.Min(BlockSize, count - _blockStart)));
    }
}
