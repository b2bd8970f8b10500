namespace SimCluster.Core.Learning;

/// <summary>
/// The records from which SAIL judges each stock, kept as counts. A stock's pool holds every record that had at least that stock, with its
/// sales limited to that stock. There is a row for each period, or one row for all.
/// </summary>
internal sealed class SailPools(int rows, int maxStock)
{
    private readonly int[] _sizes = new int[rows * (maxStock + 1)];

    /// <summary>For each row and each quantity sold, how often it occurs in the pool of each larger stock.</summary>
    private readonly int[] _sold = new int[rows * (maxStock * (maxStock + 1) / 2)];

    /// <summary>The number of records in the pool of each stock 0..M.</summary>
    public Span<int> Sizes(int period) => _sizes.AsSpan(RowOf(period) * (maxStock + 1), maxStock + 1);

    public void Add(int period, Observation record)
    {
        int stock = Math.Min(record.Stock, maxStock);
        Increment(Sizes(period)[..(stock + 1)]);
        if (record.Sales < stock)
        {
            Increment(Sold(period, record.Sales)[..(stock - record.Sales)]);
        }
    }

    /// <summary>For each stock 0..M, adds up a value of the units left over, across its pool. Leaving none must have value 0.</summary>
    public void SumOverPools(int period, ReadOnlySpan<double> valueOfLeftOver, Span<double> sums)
    {
        sums.Clear();
        for (int sales = 0; sales < maxStock; sales++)
        {
            // Pools shrink as the stock grows, so the first zero ends the row.
            ReadOnlySpan<int> counts = Sold(period, sales);
            for (int i = 0; i < counts.Length && counts[i] != 0; i++)
            {
                sums[sales + 1 + i] += counts[i] * valueOfLeftOver[i + 1];
            }
        }
    }

    public void Save(BinaryWriter writer)
    {
        writer.WriteCounts(_sizes);
        writer.WriteCounts(_sold);
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadCounts(_sizes);
        reader.ReadCounts(_sold);
    }

    private static void Increment(Span<int> counts)
    {
        foreach (ref int count in counts)
        {
            count++;
        }
    }

    private Span<int> Sold(int period, int sales)
    {
        int length = maxStock - sales, rowEnd = (RowOf(period) + 1) * (maxStock * (maxStock + 1) / 2);
        return _sold.AsSpan(rowEnd - (length * (length + 1) / 2), length);
    }

    private int RowOf(int period) => rows == 1 ? 0 : period;
}
