using System.Runtime.CompilerServices;

namespace SimCluster.Core.Learning;

/// <summary>
/// One CDF drawn from the posterior of a row of sales, from level 0 up as far as it is asked for. Hazard j is Beta(a + e_j,
/// a (M - j) + r_j - e_j) with a = 1 / (M + 1). A row may also borrow so many records' worth of another CDF.
/// </summary>
internal ref struct PosteriorDraw(SalesTally tally, int row, RandomSequence random, Span<double> cdf)
{
    private readonly ReadOnlySpan<int> _exact = tally.Exact(row);
    private readonly ReadOnlySpan<int> _soldOut = tally.SoldOut(row);
    private readonly Span<double> _cdf = cdf;
    private RandomSequence _random = random;
    private int _recordsFromHere = tally.Records(row);
    private double _survival = 1;

    public ReadOnlySpan<double> BorrowedCdf { get; init; }

    public double BorrowedRecords { get; init; }

    /// <summary>How many levels have been drawn.</summary>
    public int Levels { get; private set; }

    /// <summary>
    /// A hazard is one gamma variate over the sum of itself and a second. That sum is independent of the ratio, so going down from
    /// the top it serves as the second variate of the level below, which halves the draws.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExtendTo(int top)
    {
        ReadOnlySpan<int> exact = _exact, soldOut = _soldOut;
        Span<double> cdf = _cdf;
        int from = Levels;
        for (int level = from; level < top; level++)
        {
            _recordsFromHere -= exact[level] + soldOut[level];
        }

        RandomSequence random = _random;
        double prior = 1.0 / (cdf.Length + 1), borrowed = BorrowedUpTo(top - 1);
        double shapeAbove = (prior * (cdf.Length + 1 - top)) + _recordsFromHere + (BorrowedRecords - borrowed);
        double above = random.Gamma(shapeAbove);
        for (int level = top - 1; level >= from; level--)
        {
            double borrowedBelow = BorrowedUpTo(level - 1), shape = prior + exact[level] + (borrowed - borrowedBelow);
            double fromHere = above + (shape == prior ? random.GammaOfOneOver(cdf.Length + 1, prior) : random.Gamma(shape));
            shapeAbove += shape;

            // This holds 1 - hazard for now. If both variates underflow, one dwarfs the other, with a chance in proportion to its shape.
            cdf[level] = fromHere > 0 ? above / fromHere : random.Uniform() * shapeAbove <= shape ? 0 : 1;
            above = soldOut[level] > 0 ? fromHere + random.GammaFromOne(soldOut[level]) : fromHere;
            borrowed = borrowedBelow;
        }

        double survival = _survival;
        for (int level = from; level < top; level++)
        {
            survival *= cdf[level];
            cdf[level] = 1 - survival;
        }

        (_random, _survival, Levels) = (random, survival, top);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double BorrowedUpTo(int level) => (uint)level < (uint)BorrowedCdf.Length ? BorrowedRecords * BorrowedCdf[level] : 0;
}
