namespace SimCluster.Runs;

/// <summary>
/// One recorded series as a shard needs it. Costs are NaN where the scenario gives them, and demand where there is no record.
/// </summary>
internal sealed record SeriesInput(ProductLocationKey Key, StockGrid Grid, double Holding, double LostSale, double[] Demand)
{
    /// <summary>This format is stored with every run, so a later release must still read each earlier version.</summary>
    private const byte Version = 1;

    /// <summary>A record is one of these, or else a whole number plus <see cref="FirstWhole"/>.</summary>
    private const int NoRecord = 0, Fraction = 1, FirstWhole = 2;

    public static byte[] Pack(IReadOnlyList<SeriesInput> all)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write7BitEncodedInt(all.Count);
        foreach (SeriesInput series in all)
        {
            series.Write(writer);
        }

        return bytes.ToArray();
    }

    public static SeriesInput[] Unpack(byte[] packed)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        return reader.ReadByte() == Version
            ? [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => Read(reader))]
            : throw new InvalidDataException("The run's history was stored by a later release of SimCluster. Upgrade to open it.");
    }

    private static SeriesInput Read(BinaryReader reader)
    {
        var key =
            new ProductLocationKey(reader.ReadString(), reader.ReadString(), reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt());
        var grid = new StockGrid(reader.Read7BitEncodedInt(), reader.ReadDouble(), reader.ReadBoolean());
        var series = new SeriesInput(key, grid, reader.ReadDouble(), reader.ReadDouble(), new double[reader.Read7BitEncodedInt()]);
        foreach (ref double demand in series.Demand.AsSpan())
        {
            demand = reader.Read7BitEncodedInt() switch
            {
                NoRecord => double.NaN,
                Fraction => reader.ReadDouble(),
                int whole => whole - FirstWhole,
            };
        }

        return series;
    }

    private void Write(BinaryWriter writer)
    {
        writer.Write(Key.Product);
        writer.Write(Key.Location);
        writer.Write7BitEncodedInt(Key.ProductIndex);
        writer.Write7BitEncodedInt(Key.LocationIndex);
        writer.Write7BitEncodedInt(Grid.Steps);
        writer.Write(Grid.Top);
        writer.Write(Grid.IsExact);
        writer.Write(Holding);
        writer.Write(LostSale);
        writer.Write7BitEncodedInt(Demand.Length);
        foreach (double demand in Demand)
        {
            int code = double.IsNaN(demand) ? NoRecord : double.IsInteger(demand) && demand < 1e9 ? (int)demand + FirstWhole : Fraction;
            writer.Write7BitEncodedInt(code);
            if (code == Fraction)
            {
                writer.Write(demand);
            }
        }
    }
}
