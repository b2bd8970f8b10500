using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimCluster.Reports;

/// <summary>What the pages' scripts read. The default encoder escapes angle brackets, so it is safe inside a script element.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, GenerationMode = JsonSourceGenerationMode.Metadata,
    UseStringEnumConverter = true, Converters = [typeof(DrawnFigureConverter), typeof(RawJsonConverter)])]
[JsonSerializable(typeof(ChartJson))]
[JsonSerializable(typeof(LookupJson))]
[JsonSerializable(typeof(LiveJson))]
internal sealed partial class PageJson : JsonSerializerContext;

/// <summary>Single precision is more than a screen shows, and halves the text. A gap is null.</summary>
internal sealed class DrawnFigureConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        if (float.IsFinite((float)value))
        {
            writer.WriteNumberValue((float)value);
        }
        else
        {
            writer.WriteNullValue();
        }
    }
}

/// <summary>UTF-8 that is JSON already.</summary>
internal sealed record RawJson(byte[] Bytes);

internal sealed class RawJsonConverter : JsonConverter<RawJson>
{
    public override RawJson Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException();

    public override void Write(Utf8JsonWriter writer, RawJson value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.Bytes, skipInputValidation: true);
}

internal sealed record LookupJson(
    IReadOnlyList<LookupColumn> Columns, IReadOnlyList<LookupDetail> Details, RawJson Rows, int BlockRows, List<byte[]> Blocks,
    string[] Dates);
