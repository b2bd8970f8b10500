namespace SimCluster.Core.Supply;

/// <summary>Extends the optimum's values to the orders and states that its tables do not hold.</summary>
internal interface IBeyondBounds
{
    /// <summary>What a state will cost from here on over the long-run mean, with this order now and the optimum's own after it.</summary>
    double CostOf(int period, ReadOnlySpan<int> line, int ordered);
}
