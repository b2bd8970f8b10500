namespace SimCluster.Runs;

/// <summary>The mean of a value over product-locations that arrive one at a time, with the same interval as a curve gives it.</summary>
internal sealed class FleetMean
{
    private readonly ClusterSums _sums = new(), _sizes = new();

    public long Count => (long)_sizes.Sum;

    public Estimate Estimate => _sums.Estimate(_sizes);

    public void Add(int product, int location, double value)
    {
        _sums.Add(product, location, value);
        _sizes.Add(product, location, 1);
    }

    public void AddUnlessBlank(ProductLocationKey key, double value)
    {
        if (double.IsFinite(value))
        {
            Add(key.ProductIndex, key.LocationIndex, value);
        }
    }
}
