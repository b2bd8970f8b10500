namespace SimCluster.Core.Simulation;

/// <summary>One period of a shelf, in steps of the grid. Checkpoints store these fields in this order.</summary>
/// <param name="Number">Counted from 1 over the whole run.</param>
/// <param name="Stock">On the shelf before the sales, or NaN with no record.</param>
/// <param name="Sales">NaN with no record.</param>
/// <param name="Ordered">In this period.</param>
internal readonly record struct TracedPeriod(double Number, double Stock, double Sales, double Ordered);

/// <summary>The latest periods of one learner's shelf. Only the few product-locations that the report draws keep one.</summary>
internal sealed class ShelfTrace
{
    private const int Length = 56;

    private readonly Queue<TracedPeriod> _periods = [];

    public TracedPeriod[] Periods => [.. _periods];

    public static void Write(BinaryWriter writer, TracedPeriod[] periods)
    {
        writer.Write7BitEncodedInt(periods.Length);
        writer.WriteValues<TracedPeriod>(periods);
    }

    public static TracedPeriod[] Read(BinaryReader reader)
    {
        TracedPeriod[] periods = reader.Read7BitEncodedInt() is > 0 and int count ? new TracedPeriod[count] : [];
        reader.ReadValues<TracedPeriod>(periods);
        return periods;
    }

    public void Save(BinaryWriter writer) => Write(writer, Periods);

    public void Load(BinaryReader reader) => Array.ForEach(StoredBytes.FormatOf(reader) >= 2 ? Read(reader) : [], Add);

    public void Add(long number, Observation seen, double ordered) =>
        Add(new TracedPeriod(number, seen.IsMissing ? double.NaN : seen.Stock, seen.IsMissing ? double.NaN : seen.Sales, ordered));

    private void Add(TracedPeriod period)
    {
        _periods.Enqueue(period);
        if (_periods.Count > Length)
        {
            _periods.Dequeue();
        }
    }
}
