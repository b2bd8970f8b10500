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
    [ThreadStatic]
    private static Stretch[]? t_shown;

    // Laid out as a CdfTable is, with padding so that two vectors may start at any level.
    private readonly uint[] _revealing = new uint[(rows * maxStock) + (2 * Lanes)];
    private readonly uint[] _atMost = new uint[(rows * maxStock) + (2 * Lanes)];

    // Most episodes have the stocks of the one before. Such a run of episodes is added to _revealing only when that is read.
    private readonly int[] _repeatedStocks = new int[rows];
    private uint _repeats;

    /// <summary>The largest revealing count, lacking what <see cref="ReadAfterEpisode"/> says that they lack.</summary>
    public uint MostRevealing { get; private set; }

    public int Rows => rows;

    public int MaxStock => maxStock;

    public RecordCounts Counts => new(rows, maxStock, CountsStock: true);

    private static int Lanes => Vector<int>.Count;

    /// <summary>The number of records with stock above the level.</summary>
    public int Revealing(int period, int level) => CountsAt(StartOf(period) + level).Revealing;

    /// <summary>The number of those whose sales were at most the level.</summary>
    public int AtMost(int period, int level) => (int)_atMost[StartOf(period) + level];

    /// <summary>Stock and sales may exceed the largest level: such a record reveals every level.</summary>
    /// <returns>For each row that has any, the levels at which a record showed demand to be no higher, until the next call.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Stretch> Add(ReadOnlySpan<Observation> episode)
    {
        Span<Stretch> shown = Buffers.AtLeast(ref t_shown, rows);
        if (episode.Length != rows)
        {
            return rows == 1 ? AddToOneRow(episode, shown) : Add(Padded(episode));
        }

        shown = shown[..ListShown(episode, ref shown[0], out bool stocksDiffer)];
        CountShown(shown);
        if (stocksDiffer)
        {
            Settle();
            for (int period = 0; period < episode.Length; period++)
            {
                _repeatedStocks[period] = episode[period].Stock;
            }
        }

        _repeats++;
        return shown;
    }

    /// <summary>Takes <see cref="Counts"/>. Sales never exceed the stock, so any record with more sales reveals a level.</summary>
    /// <returns>For each row, levels that include all at which a record showed demand to be no higher.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Stretch> Add(ReadOnlySpan<int> counts)
    {
        Span<Stretch> shown = Buffers.AtLeast(ref t_shown, rows);
        int count = 0;
        Settle();
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<int> bySales = Counts.First(counts, row), byStock = Counts.Second(counts, row);
            (int leastSales, int mostStock) = (bySales.IndexOfAnyExcept(0), byStock.LastIndexOfAnyExcept(0));

            // Nothing is revealed from the highest stock up, and below the least sales every record reveals and none shows.
            ref uint revealing = ref _revealing[row * maxStock], atMost = ref _atMost[row * maxStock];
            (int stockAbove, int salesAbove, int level) = (0, 0, mostStock - 1);
            for (; level >= Math.Max(leastSales, 0); level--)
            {
                (stockAbove, salesAbove) = (stockAbove + byStock[level + 1], salesAbove + bySales[level + 1]);
                Unsafe.Add(ref revealing, (uint)level) += (uint)stockAbove;
                Unsafe.Add(ref atMost, (uint)level) += (uint)(stockAbove - salesAbove);
            }

            for (stockAbove += byStock[Math.Max(level + 1, 0)]; level >= 0; level--)
            {
                Unsafe.Add(ref revealing, (uint)level) += (uint)stockAbove;
            }

            shown[count] = new((row * maxStock) + leastSales, (row * maxStock) + mostStock - 1);
            count += leastSales < mostStock ? 1 : 0;
        }

        FindMostRevealing();
        return shown[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CountCursor Read()
    {
        Settle();
        return ReadAfterEpisode(out _);
    }

    /// <summary>
    /// Is quicker, but the revealing counts lack <paramref name="lacking"/> below the latest episode's stocks, and at most that above.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CountCursor ReadAfterEpisode(out uint lacking)
    {
        lacking = _repeats;
        return new(ref MemoryMarshal.GetArrayDataReference(_revealing), ref MemoryMarshal.GetArrayDataReference(_atMost));
    }

    /// <summary>Both counts at an index into a <see cref="CdfTable"/> of this size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Revealing, int AtMost) CountsAt(int index)
    {
        Settle();
        return ((int)_revealing[index], (int)_atMost[index]);
    }

    public void Save(BinaryWriter writer)
    {
        Settle();
        writer.WriteCounts(WithoutPadding(_revealing));
        writer.WriteCounts(WithoutPadding(_atMost));
    }

    public void Load(BinaryReader reader)
    {
        _repeats = 0;
        reader.ReadCounts(WithoutPadding(_revealing));
        reader.ReadCounts(WithoutPadding(_atMost));
        FindMostRevealing();
    }

    /// <summary>Counts one at each place of a vector that is below the end. A comparison gives -1 where it is true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountBelow(Vector<int> end, ref uint counts, int from) =>
        (Vector.LoadUnsafe(ref counts, (uint)from) - (Vector<uint>)Vector.LessThan(Vector<int>.Indices + new Vector<int>(from), end))
        .StoreUnsafe(ref counts, (uint)from);

    /// <summary>A stock-out is a coin toss, so writing always and counting sometimes spares the processor many wrong guesses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ListShown(ReadOnlySpan<Observation> byRow, ref Stretch list, out bool stocksDiffer)
    {
        ref int repeated = ref MemoryMarshal.GetArrayDataReference(_repeatedStocks);
        (nint levels, nint rowStart, nint count, nint differences) = (maxStock, 0, 0, 0);
        for (int row = 0; row < byRow.Length; row++, rowStart += levels)
        {
            (nint stock, nint sales) = (byRow[row].Stock, byRow[row].Sales);
            differences |= stock ^ Unsafe.Add(ref repeated, (uint)row);
            if ((sales | (levels - stock)) < 0)
            {
                (stock, sales) = (Math.Min(stock, levels), Math.Max(sales, 0));
            }

            Unsafe.Add(ref list, count) = new(rowStart + sales, rowStart + stock - 1);
            count += Unsafe.BitCast<bool, byte>(sales < stock);
        }

        stocksDiffer = differences != 0;
        return (int)count;
    }

    /// <summary>Two vectors mostly cover what was left. Adding both regardless is quicker than a wrong guess at how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountShown(ReadOnlySpan<Stretch> shown)
    {
        ref uint atMost = ref MemoryMarshal.GetArrayDataReference(_atMost);
        foreach ((nint first, nint last) in shown)
        {
            ref uint counts = ref Unsafe.Add(ref atMost, first);
            int length = (int)(last - first) + 1;
            var end = new Vector<int>(length);
            CountBelow(end, ref counts, 0);
            CountBelow(end, ref counts, Lanes);
            for (int done = 2 * Lanes; done < length; done += Lanes)
            {
                CountBelow(end, ref counts, done);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle()
    {
        if (_repeats > 0)
        {
            AddRepeats();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRepeats()
    {
        // Alternate rows go first, because a vector can overlap the next row, and reading half of a fresh write stalls the processor.
        var repeats = new Vector<uint>(_repeats);
        for (int first = 0; first < 2; first++)
        {
            for (int row = first; row < _repeatedStocks.Length; row += 2)
            {
                ref uint counts = ref _revealing[row * maxStock];
                int stock = Math.Min(_repeatedStocks[row], maxStock);
                for (int left = stock; left > 0; left -= Lanes, counts = ref Unsafe.Add(ref counts, Lanes))
                {
                    Vector<uint> added = repeats & (Vector<uint>)Vector.LessThan(Vector<int>.Indices, new Vector<int>(left));
                    (Vector.LoadUnsafe(ref counts) + added).StoreUnsafe(ref counts);
                }
            }
        }

        _repeats = 0;
        FindMostRevealing();
    }

    /// <summary>No level is revealed more often than a row's first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindMostRevealing()
    {
        uint most = 0;
        for (int row = 0; row < rows; row++)
        {
            most = Math.Max(most, _revealing[row * maxStock]);
        }

        MostRevealing = most;
    }

    /// <summary>Takes an episode of any length. Starting at level 0 keeps the vectors in line when records share a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Stretch> AddToOneRow(ReadOnlySpan<Observation> episode, Span<Stretch> shown)
    {
        Settle();
        ref uint revealing = ref _revealing[0], atMost = ref _atMost[0];
        (int leastSales, int mostStock) = (maxStock, 0);
        foreach (Observation seen in episode)
        {
            int revealed = Math.Min(seen.Stock, maxStock);
            Vector<int> levels = Vector<int>.Indices, stock = new(revealed), sales = new(seen.Sales);
            for (int level = 0; level < revealed; level += Lanes, levels += new Vector<int>(Lanes))
            {
                Vector<int> reveals = Vector.LessThan(levels, stock), shows = Vector.AndNot(reveals, Vector.LessThan(levels, sales));
                (Vector.LoadUnsafe(ref revealing, (uint)level) - (Vector<uint>)reveals).StoreUnsafe(ref revealing, (uint)level);
                (Vector.LoadUnsafe(ref atMost, (uint)level) - (Vector<uint>)shows).StoreUnsafe(ref atMost, (uint)level);
            }

            (leastSales, mostStock) = ((int)Math.Min((uint)leastSales, (uint)seen.Sales), Math.Max(mostStock, revealed));
        }

        FindMostRevealing();
        shown[0] = new(leastSales, mostStock - 1);
        return shown[..(leastSales < mostStock ? 1 : 0)];
    }

    /// <summary>An episode may be cut short. Its other periods then have no record.</summary>
    private Observation[] Padded(ReadOnlySpan<Observation> episode)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(episode.Length, rows);
        return [.. episode, .. Enumerable.Repeat(Observation.Missing, rows - episode.Length)];
    }

    private Span<int> WithoutPadding(uint[] counts) => MemoryMarshal.Cast<uint, int>(counts.AsSpan(0, rows * maxStock));

    private int StartOf(int period) => rows == 1 ? 0 : period * maxStock;
}
