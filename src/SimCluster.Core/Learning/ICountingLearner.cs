using System.Numerics;
using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>A learner that knows only how often each record has been seen, so that others' records can be added to its own.</summary>
internal interface ICountingLearner : ILearner, IHoldsModel
{
    RecordCounts Counts { get; }

    /// <summary>Like observing all the records that were counted, as one episode.</summary>
    void Add(ReadOnlySpan<int> counts);
}

/// <summary>
/// How records are counted so that the counts can be added up. Each row has two lists of counts, by quantity from 0 to the largest
/// stock. They count the sales that left some stock and those that sold out, or if the stock matters, all sales and all stocks.
/// </summary>
internal readonly record struct RecordCounts(int Rows, int MaxStock, bool CountsStock)
{
    public int Length => 2 * Rows * (MaxStock + 1);

    public ReadOnlySpan<int> First(ReadOnlySpan<int> counts, int row) => counts.Slice(2 * row * (MaxStock + 1), MaxStock + 1);

    public ReadOnlySpan<int> Second(ReadOnlySpan<int> counts, int row) => counts.Slice(((2 * row) + 1) * (MaxStock + 1), MaxStock + 1);

    /// <summary>Adds an episode's records to the counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count<T>(ReadOnlySpan<Observation> episode, Span<T> counts)
        where T : INumberBase<T>
    {
        for (int period = 0; period < episode.Length; period++)
        {
            (int stock, int sales) = episode[period];
            int first = Rows == 1 ? 0 : 2 * period * (MaxStock + 1), second = first + MaxStock + 1;
            if (stock >= 0)
            {
                counts[(!CountsStock && sales == stock ? second : first) + Math.Min(sales, MaxStock)]++;
                counts[second + Math.Min(stock, MaxStock)] += CountsStock ? T.One : T.Zero;
            }
        }
    }
}
