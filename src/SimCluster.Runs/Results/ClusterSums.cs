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
    private double _sumOfSquares;

    public double Sum { get; private set; }

    public void Add(ProductLocationKey key, double value) => Add(key.ProductIndex, key.LocationIndex, value);

    public void Add(int product, int location, double value)
    {
        Slot(ref _byProduct, product & (MostClusters - 1)) += value;
        Slot(ref _byLocation, location & (MostClusters - 1)) += value;
        (Sum, _sumOfSquares) = (Sum + value, _sumOfSquares + (value * value));
    }

    public void Add(ClusterSums other)
    {
        AddAll(ref _byProduct, other._byProduct);
        AddAll(ref _byLocation, other._byLocation);
        (Sum, _sumOfSquares) = (Sum + other.Sum, _sumOfSquares + other._sumOfSquares);
    }

    /// <summary>Every interval over a fleet comes from here. <paramref name="sizes"/> has a 1 for each value that was added.</summary>
    public Estimate Estimate(ClusterSums sizes) =>
        ClusteredMean.Of(sizes.Sum, Sum, _sumOfSquares, Pair(sizes._byProduct, _byProduct), Pair(sizes._byLocation, _byLocation));

    public void Save(BinaryWriter writer)
    {
        writer.WriteValues([Sum, _sumOfSquares]);
        SaveSlots(writer, _byProduct);
        SaveSlots(writer, _byLocation);
    }

    public static ClusterSums Load(BinaryReader reader) => LoadClusters(reader, reader.ReadDouble(), reader.ReadDouble());

    /// <summary>Without a <paramref name="sum"/> it adds the clusters up, which is exact for counts.</summary>
    public static ClusterSums LoadClusters(BinaryReader reader, double? sum, double sumOfSquares)
    {
        double[] byProduct = LoadSlots(reader), byLocation = LoadSlots(reader);
        return new() { _byProduct = byProduct, _byLocation = byLocation, Sum = sum ?? byProduct.Sum(), _sumOfSquares = sumOfSquares };
    }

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
