using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimCluster.Runs;

/// <summary>
/// One recorded series as a shard needs it. Costs are NaN where the scenario gives them, and demand where there is no record.
/// </summary>
internal sealed record SeriesInput(ProductLocationKey Key, StockGrid Grid, double Holding, double LostSale, double[] Demand)
{
    /// <summary>This format is stored with every run, so a later release must still read each earlier version.</summary>
    private const byte Version = 3;

    /// <summary>A record is one of these, or else a whole number plus <see cref="FirstWhole"/>.</summary>
    private const int NoRecord = 0, Fraction = 1, FirstWhole = 2;

    /// <inheritdoc cref="ProductLocationSetup.HasNoStatedCeiling"/>
    public bool HasNoStatedCeiling { get; init; }

    /// <inheritdoc cref="ProductLocationSetup.StepsForUsers"/>
    public int StepsForUsers { get; init; }

    /// <summary>Its own terms, from a cost file. If that gives any series some, none has null here.</summary>
    public SeriesSupply? Supply { get; init; }

    /// <summary>Null where the records are drawn again at random, so that no period is known.</summary>
    public SeriesCalendar? Calendar { get; init; }

    /// <summary>Null if the file has no dates.</summary>
    public double? EpisodesPerYear { get; init; }

    public static byte[] Pack(IReadOnlyList<SeriesInput> all)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write7BitEncodedInt(all.Count);
        SeriesCalendar.WriteSteps(writer, all is [{ Calendar.Days: var days }, ..] ? days : []);
        foreach (SeriesInput series in all)
        {
            series.Write(writer);
        }

        return bytes.ToArray();
    }

    public static SeriesInput[] Unpack(byte[] packed, int periods)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        byte version = reader.ReadByte();
        if (version > Version)
        {
            throw new InvalidDataException("The run's history was stored by a later release of SimCluster. Upgrade to open it.");
        }

        (int count, int[] days) = (reader.Read7BitEncodedInt(), version >= 3 ? SeriesCalendar.ReadSteps(reader) : []);
        return [.. Enumerable.Range(0, count).Select(_ => Read(reader, version, days, periods))];
    }

    private static SeriesInput Read(BinaryReader reader, byte version, int[] days, int periods)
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

        return version == 1 ? series : series with
        {
            Supply = version >= 3 ? JsonSerializer.Deserialize(reader.ReadString(), SeriesSupplyJson.Default.SeriesSupply)
                : reader.ReadBoolean() ? new SeriesSupply(Term(), Term(), Term(), Term(), Term(), Term())
                : null,
            Calendar = version == 2 ? OldCalendars.Read(reader, periods) : reader.ReadBoolean() ? SeriesCalendar.Load(reader, days) : null,
            EpisodesPerYear = Term(),
            HasNoStatedCeiling = version >= 3 && reader.ReadBoolean(),
            StepsForUsers = version >= 3 ? reader.Read7BitEncodedInt() : 0,
        };

        double? Term() => reader.ReadDouble() is var value && double.IsNaN(value) ? null : value;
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

        writer.Write(JsonSerializer.Serialize(Supply, SeriesSupplyJson.Default.SeriesSupply!));
        writer.Write(Calendar is not null);
        Calendar?.Save(writer);
        writer.Write(EpisodesPerYear ?? double.NaN);
        writer.Write(HasNoStatedCeiling);
        writer.Write7BitEncodedInt(StepsForUsers);
    }
}

[JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(SeriesSupply))]
internal sealed partial class SeriesSupplyJson : JsonSerializerContext;
