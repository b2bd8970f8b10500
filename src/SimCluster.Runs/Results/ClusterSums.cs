namespace SimCluster.Runs;

/// <summary>
/// A value's sums by product and by location. Past 128 of either, several share a cluster: the interval stays valid, because
/// alike product-locations still fall together, and a message's size stops growing with the fleet.
/// </summary>
internal sealed class ClusterSums
{
    private const int MostClusters = 128;

    private double[] _byProduct = [];
    private double[] _byLocation = [];

    public void Add(ProductLocationKey key, double value) => Add(key.ProductIndex, key.LocationIndex, value);

    public void Add(int product, int location, double value)
    {
        Slot(ref _byProduct, product & (MostClusters - 1)) += value;
        Slot(ref _byLocation, location & (MostClusters - 1)) += value;
    }

    public void Add(ClusterSums other)
    {
        AddAll(ref _byProduct, other._byProduct);
        AddAll(ref _byLocation, other._byLocation);
    }

    /// <summary>Every interval over a fleet comes from here. <paramref name="sizes"/> has a 1 for each value that was added.</summary>
    public Estimate Estimate(ClusterSums sizes, double count, double sum, double sumOfSquares) =>
        ClusteredMean.Of(count, sum, sumOfSquares, Pair(sizes._byProduct, _byProduct), Pair(sizes._byLocation, _byLocation));

    public Interval Mean(ClusterSums sizes, double count, double sum, double sumOfSquares) =>
        Estimate(sizes, count, sum, sumOfSquares).Interval;

    public void Save(BinaryWriter writer)
    {
        SaveSlots(writer, _byProduct);
        SaveSlots(writer, _byLocation);
    }

    public static ClusterSums Load(BinaryReader reader) => new() { _byProduct = LoadSlots(reader), _byLocation = LoadSlots(reader) };

    private static ref double Slot(ref double[] slots, int index)
    {
        if (index >= slots.Length)
        {
            Array.Resize(ref slots, index < 16 ? 16 : MostClusters);
        }

        return ref slots[index];
    }

    private static void AddAll(ref double[] slots, double[] added)
    {
        for (int index = added.Length - 1; index >= 0; index--)
        {
            Slot(ref slots, index) += added[index];
        }
    }

    private static ClusterSum[] Pair(double[] sizes, double[] sums)
    {
        var clusters = new ClusterSum[sizes.Length];
        for (int index = 0; index < clusters.Length; index++)
        {
            clusters[index] = new ClusterSum(sizes[index], sums[index]);
        }

        return clusters;
    }

    private static void SaveSlots(BinaryWriter writer, double[] slots)
    {
        writer.Write((byte)slots.Length);
        writer.WriteValues<double>(slots);
    }

    private static double[] LoadSlots(BinaryReader reader)
    {
        double[] slots = new double[reader.ReadByte()];
        reader.ReadValues<double>(slots);
        return slots;
    }
}
