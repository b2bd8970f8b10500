namespace SimCluster.Core.Learning;

/// <summary>
/// Variance-reduced value iteration on the virtual cost h (stock - sales) - b sales, which a shop can observe. The first half of the
/// records gives a rough reference value. The final value takes the reference's expectation from all records, and only its own small
/// difference from the reference from the second half.
/// </summary>
internal readonly ref struct SailValueIteration
{
    private const double BonusDelta = 0.05;

    [ThreadStatic]
    private static double[]? t_rows;

    private readonly SailPools _firstHalf, _secondHalf;
    private readonly InventoryCosts _costs;
    private readonly double _logTerm;

    // These are indexed by opening stock, and hold the cost from the period last handled to the end of the episode.
    private readonly Span<double> _reference, _value;

    // These are indexed by the stock after ordering.
    private readonly Span<double> _referenceOfStock, _valueOfStock, _firstSums, _secondSums, _ofLeftOver;

    public SailValueIteration(SailPools firstHalf, SailPools secondHalf, InventoryCosts costs, int maxStock)
    {
        _firstHalf = firstHalf;
        _secondHalf = secondHalf;
        _costs = costs;
        _logTerm = Math.Log(2.0 * maxStock * costs.Periods / BonusDelta);

        int stocks = maxStock + 1;
        Span<double> rows = Buffers.AtLeast(ref t_rows, 7 * stocks).AsSpan(0, 7 * stocks);
        rows.Clear();
        _reference = rows[..stocks];
        _value = rows.Slice(stocks, stocks);
        _referenceOfStock = rows.Slice(2 * stocks, stocks);
        _valueOfStock = rows.Slice(3 * stocks, stocks);
        _firstSums = rows.Slice(4 * stocks, stocks);
        _secondSums = rows.Slice(5 * stocks, stocks);
        _ofLeftOver = rows.Slice(6 * stocks, stocks);
    }

    /// <summary>Extends both values to one period earlier, and writes what to order up to from each opening stock.</summary>
    public void StepBack(int period, Span<int> orderUpTo)
    {
        ReadOnlySpan<int> first = _firstHalf.Sizes(period), second = _secondHalf.Sizes(period);
        int boundary = Math.Max(0, Math.Max(first.LastIndexOfAnyExcept(0), second.LastIndexOfAnyExcept(0)));
        AddCostAndReference(period, boundary);
        AddDifferenceFromReference(period, boundary);
        Choose(boundary, orderUpTo);
    }

    private void AddCostAndReference(int period, int boundary)
    {
        ReadOnlySpan<int> first = _firstHalf.Sizes(period), second = _secondHalf.Sizes(period);
        double lostSale = _costs.LostSale[period], bothCosts = _costs.Holding[period] + lostSale;
        for (int left = 0; left <= boundary; left++)
        {
            _ofLeftOver[left] = (bothCosts * left) + (_reference[left] - _reference[0]);
        }

        _firstHalf.SumOverPools(period, _ofLeftOver, _firstSums);
        _secondHalf.SumOverPools(period, _ofLeftOver, _secondSums);
        double referenceBonus = Bonus(bothCosts, first[0]), bonus = Bonus(bothCosts, first[0] + second[0]);
        for (int stock = 0; stock <= boundary; stock++)
        {
            double ifSoldOut = _reference[0] - (lostSale * stock);
            double overAll = (_firstSums[stock] + _secondSums[stock]) / Math.Max(first[stock] + second[stock], 1);
            _referenceOfStock[stock] = ifSoldOut + (first[stock] > 0 ? _firstSums[stock] / first[stock] : overAll) + referenceBonus;
            _valueOfStock[stock] = ifSoldOut + overAll + bonus;
        }
    }

    private void AddDifferenceFromReference(int period, int boundary)
    {
        ReadOnlySpan<int> first = _firstHalf.Sizes(period), second = _secondHalf.Sizes(period);
        double ifSoldOut = _value[0] - _reference[0];
        for (int left = 0; left <= boundary; left++)
        {
            _ofLeftOver[left] = _value[left] - _reference[left] - ifSoldOut;
        }

        _secondHalf.SumOverPools(period, _ofLeftOver, _secondSums);
        if (second[boundary] == 0)
        {
            _firstHalf.SumOverPools(period, _ofLeftOver, _firstSums);
        }

        for (int stock = 0; stock <= boundary; stock++)
        {
            double mean = second[stock] > 0 ? _secondSums[stock] / second[stock] : _firstSums[stock] / Math.Max(first[stock], 1);
            _valueOfStock[stock] += ifSoldOut + mean;
        }
    }

    private void Choose(int boundary, Span<int> orderUpTo)
    {
        int referenceBest = boundary, best = boundary;
        for (int opening = orderUpTo.Length - 1; opening >= 0; opening--)
        {
            if (opening < boundary)
            {
                referenceBest = _referenceOfStock[opening] <= _referenceOfStock[referenceBest] + _costs.Tie ? opening : referenceBest;
                best = _valueOfStock[opening] <= _valueOfStock[best] + _costs.Tie ? opening : best;
            }

            // The monotone step: the reference's choice stands unless the final value is no worse. Above the boundary both are flat.
            _reference[opening] = _referenceOfStock[referenceBest];
            bool improves = _valueOfStock[best] <= _reference[opening] + _costs.Tie;
            _value[opening] = improves ? _valueOfStock[best] : _reference[opening];
            orderUpTo[opening] = Math.Max(opening, improves ? best : referenceBest);
        }
    }

    /// <summary>Hoeffding's radius for one period's cost. It is the same for every stock, so it affects only the monotone step.</summary>
    private double Bonus(double bothCosts, int records) =>
        bothCosts * (_value.Length - 1) * Math.Sqrt(_logTerm / (2.0 * Math.Max(records, 1)));
}
