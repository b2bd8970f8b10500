namespace SimCluster.Runs;

/// <summary>The mean of a value over product-locations that arrive one at a time, with the same interval as a run gives it.</summary>
internal sealed class FleetMean
{
    private readonly ClusterSums _sums = new(), _sizes = new();
    private double _sum, _sumOfSquares;

    public long Count { get; private set; }

    public double Mean => _sum / Count;

    public Interval Interval => _sums.Mean(_sizes, Count, _sum, _sumOfSquares);

    /// <summary>A blank value is left out.</summary>
    public void Add(ProductLocationKey key, double value)
    {
        if (double.IsFinite(value))
        {
            _sums.Add(key, value);
            _sizes.Add(key, 1);
            (Count, _sum, _sumOfSquares) = (Count + 1, _sum + value, _sumOfSquares + (value * value));
        }
    }
}
