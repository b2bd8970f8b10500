using System.Runtime.InteropServices;

namespace SimCluster.Runs;

/// <summary>Counts values of 0 or more in buckets that are at most 1/16 wide, so that its size does not grow with their number.</summary>
internal sealed class LogHistogram
{
    private const int DroppedBits = 52 - 4;

    /// <summary>By the leading bits of the value, which rise with it.</summary>
    public Dictionary<int, long> Buckets { get; init; } = [];

    public long Count { get; set; }

    public double Sum { get; set; }

    public double Largest { get; set; }

    public void Add(double value)
    {
        CollectionsMarshal.GetValueRefOrAddDefault(Buckets, BucketOf(value), out _)++;
        (Count, Sum, Largest) = (Count + 1, Sum + value, Math.Max(Largest, value));
    }

    public void Add(LogHistogram other)
    {
        foreach ((int bucket, long count) in other.Buckets)
        {
            Buckets[bucket] = Buckets.GetValueOrDefault(bucket) + count;
        }

        (Count, Sum, Largest) = (Count + other.Count, Sum + other.Sum, Math.Max(Largest, other.Largest));
    }

    public static LogHistogram Of(double value, long times = 1) => new()
    {
        Buckets = { [BucketOf(value)] = times },
        Count = times,
        Sum = value * times,
        Largest = value,
    };

    public LogHistogram Plus(LogHistogram other)
    {
        LogHistogram sum = Copy();
        sum.Add(other);
        return sum;
    }

    public LogHistogram Copy() => new() { Buckets = new(Buckets), Count = Count, Sum = Sum, Largest = Largest };

    /// <summary>The middle of the bucket at or below which this share of the values lies. NaN if there are none.</summary>
    public double Quantile(double share)
    {
        int[] buckets = [.. Buckets.Keys];
        Array.Sort(buckets);
        long below = 0;
        foreach (int bucket in buckets)
        {
            below += Buckets[bucket];
            if (below >= share * Count)
            {
                double middle = BitConverter.Int64BitsToDouble(((long)bucket << DroppedBits) + (1L << (DroppedBits - 1)));
                return share >= 1 ? Largest : bucket == 0 ? 0 : Math.Min(middle, Largest);
            }
        }

        return double.NaN;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Sum);
        writer.Write(Largest);
        writer.Write7BitEncodedInt(Buckets.Count);
        foreach ((int bucket, long count) in Buckets)
        {
            writer.Write7BitEncodedInt(bucket);
            writer.Write7BitEncodedInt64(count);
        }
    }

    public void Load(BinaryReader reader)
    {
        (Sum, Largest) = (reader.ReadDouble(), reader.ReadDouble());
        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            Count += Buckets[reader.Read7BitEncodedInt()] = reader.Read7BitEncodedInt64();
        }
    }

    private static int BucketOf(double value) => (int)(BitConverter.DoubleToInt64Bits(Math.Abs(value)) >> DroppedBits);
}
