using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SimCluster.Core.Learning;

/// <summary>
/// How often each quantity was sold, with stock to spare and without, with a row per period or one row for all. Unlike
/// <see cref="CensoredHistory"/> it needs only a sold-out flag, not the stock.
/// </summary>
internal sealed class SalesTally(int rows, int maxStock)
{
    // Padded, so that a vector may start at any quantity.
    private readonly int[] _exact = new int[(rows * (maxStock + 1)) + Vector<int>.Count];
    private readonly int[] _soldOut = new int[(rows * (maxStock + 1)) + Vector<int>.Count];
    private readonly int[] _records = new int[rows];

    public int Rows => rows;

    public int MaxStock => maxStock;

    public RecordCounts Counts => new(rows, maxStock, CountsStock: false);

    public int Records(int period) => _records[RowOf(period)];

    /// <summary>For each quantity 0..M, the records that sold it with stock to spare, so that it was the demand.</summary>
    public ReadOnlySpan<int> Exact(int period) => _exact.AsSpan(RowOf(period) * (maxStock + 1), maxStock + 1);

    /// <summary>For each quantity 0..M, the records that sold out at it, so that demand was at least that.</summary>
    public ReadOnlySpan<int> SoldOut(int period) => _soldOut.AsSpan(RowOf(period) * (maxStock + 1), maxStock + 1);

    /// <summary>Writes how many records sold more than each quantity below the top. It may write three more, which mean nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteRecordsAbove(int row, int top, Span<int> above)
    {
        ref int exact = ref _exact[row * (maxStock + 1)], soldOut = ref _soldOut[row * (maxStock + 1)], target = ref above[..(top + 3)][0];
        var left = Vector128.Create(_records[row]);
        for (nuint level = 0; level < (uint)top; level += 4)
        {
            Vector128<int> gone = Vector128.LoadUnsafe(ref exact, level) + Vector128.LoadUnsafe(ref soldOut, level);
            gone += Vector128.Shuffle(gone, Vector128.Create(-1, 0, 1, 2));
            left -= gone + Vector128.Shuffle(gone, Vector128.Create(-1, -1, 0, 1));
            left.StoreUnsafe(ref target, level);
            left = Vector128.Shuffle(left, Vector128.Create(3));
        }
    }

    /// <summary>A stock-out is a coin toss, so both counts are added to, one of them by 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Observation> episode)
    {
        for (int period = 0; period < episode.Length; period++)
        {
            if (!episode[period].IsMissing)
            {
                int index = (RowOf(period) * (maxStock + 1)) + Math.Min(episode[period].Sales, maxStock);
                int soldOut = Unsafe.BitCast<bool, byte>(episode[period].SoldOut);
                _soldOut[index] += soldOut;
                _exact[index] += 1 - soldOut;
                _records[RowOf(period)]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int period, int sales, bool soldOut)
    {
        (soldOut ? _soldOut : _exact)[(RowOf(period) * (maxStock + 1)) + Math.Min(sales, maxStock)]++;
        _records[RowOf(period)]++;
    }

    /// <summary>Takes counts with a row for each period, or with one row if this has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> counts)
    {
        for (int period = 0; period < counts.Length / (2 * (maxStock + 1)); period++)
        {
            ReadOnlySpan<int> exact = Counts.First(counts, period), soldOut = Counts.Second(counts, period);
            int start = RowOf(period) * (maxStock + 1), records = 0;
            for (int sales = 0; sales < exact.Length; sales++)
            {
                _exact[start + sales] += exact[sales];
                _soldOut[start + sales] += soldOut[sales];
                records += exact[sales] + soldOut[sales];
            }

            _records[RowOf(period)] += records;
        }
    }

    /// <summary>The Kaplan-Meier estimate. Any chance that remains goes to the level after the last that a record reveals.</summary>
    public void KaplanMeier(CdfTable model)
    {
        for (int row = 0; row < rows; row++)
        {
            KaplanMeier(row, model.Row(row), borrowedCdf: [], borrowedRecords: 0);
        }
    }

    /// <summary>One row of that estimate, after adding some imagined records that follow another CDF.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KaplanMeier(int row, Span<double> cdf, ReadOnlySpan<double> borrowedCdf, double borrowedRecords)
    {
        ReadOnlySpan<int> exact = Exact(row), soldOut = SoldOut(row);
        double survival = 1, borrowedAtRisk = borrowedRecords;
        int level = 0;
        for (int atRisk = _records[row]; level < cdf.Length && (atRisk -= soldOut[level]) + borrowedAtRisk > 0; level++)
        {
            double borrowedAbove = borrowedCdf.IsEmpty ? 0 : borrowedRecords * (1 - borrowedCdf[level]);
            survival *= (atRisk - exact[level] + borrowedAbove) / (atRisk + borrowedAtRisk);
            cdf[level] = 1 - survival;
            atRisk -= exact[level];
            borrowedAtRisk = borrowedAbove;
        }

        cdf[level..].Fill(1);
    }

    /// <summary>The mean of the CDFs that <see cref="PosteriorDraw"/> draws for a row.</summary>
    public void PosteriorMean(int row, Span<double> cdf, ReadOnlySpan<double> borrowedCdf, double borrowedRecords)
    {
        ReadOnlySpan<int> exact = Exact(row), soldOut = SoldOut(row);
        double prior = 1.0 / (maxStock + 1), survival = 1, borrowedAtRisk = borrowedRecords;
        for (int level = 0, atRisk = _records[row]; level < cdf.Length; level++)
        {
            atRisk -= soldOut[level];
            double borrowedAbove = borrowedCdf.IsEmpty ? 0 : borrowedRecords * (1 - borrowedCdf[level]);
            double priorAbove = prior * (maxStock - level);
            survival *= (priorAbove + atRisk - exact[level] + borrowedAbove) / (priorAbove + prior + atRisk + borrowedAtRisk);
            cdf[level] = 1 - survival;
            atRisk -= exact[level];
            borrowedAtRisk = borrowedAbove;
        }
    }

    /// <summary>The logarithm of the chance of the records, in their order, under the prior of <see cref="PosteriorDraw"/>.</summary>
    public double LogLikelihood()
    {
        double prior = 1.0 / (maxStock + 1), total = 0;
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<int> exact = Exact(row), soldOut = SoldOut(row);
            total -= AdaptivePooling.LogRising(1, _records[row]);
            for (int level = 0, left = _records[row]; left > 0; left -= exact[level++])
            {
                left -= soldOut[level];
                total += AdaptivePooling.LogRising((prior * (maxStock + 1 - level)) + left, soldOut[level])
                    + AdaptivePooling.LogRising(prior, exact[level]);
            }
        }

        return total;
    }

    /// <summary>The distribution of sales, which understates demand whenever stock ran out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SalesAsDemand(CdfTable model)
    {
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<int> exact = Exact(row), soldOut = SoldOut(row);
            Span<double> cdf = model.Row(row);
            int atMost = 0;
            for (int level = 0; level < cdf.Length; level++)
            {
                atMost += exact[level] + soldOut[level];
                cdf[level] = _records[row] == 0 ? 1 : (double)atMost / _records[row];
            }
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteCounts(_exact.AsSpan(..^Vector<int>.Count));
        writer.WriteCounts(_soldOut.AsSpan(..^Vector<int>.Count));
        writer.WriteCounts(_records);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadCounts(_exact.AsSpan(..^Vector<int>.Count));
        reader.ReadCounts(_soldOut.AsSpan(..^Vector<int>.Count));
        reader.ReadCounts(_records);
    }

    private int RowOf(int period) => rows == 1 ? 0 : period;
}
