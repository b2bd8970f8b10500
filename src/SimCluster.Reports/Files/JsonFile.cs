using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace SimCluster.Reports;

internal static class JsonFile
{
    /// <summary>Writes an indented file. The relaxed encoder leaves accents readable, and is unsafe only in a page.</summary>
    public static void Write<T>(string path, T value, JsonTypeInfo<T> type)
    {
        var readable = new JsonSerializerOptions(type.Options)
        {
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using var file = OutputFile.Create(path);
        JsonSerializer.Serialize(file, value, readable.GetTypeInfo(typeof(T)));
        file.Write("\n"u8);
    }

    /// <summary>An object with a key for each metric, after any other fields. Metrics are data, so no record can name them.</summary>
    public static Dictionary<string, object?> Metrics(IEnumerable<Metric> metrics, params (string Key, object? Value)[] fields) =>
        fields.Concat(metrics.Select(metric => (metric.Name, (object?)metric.Value))).ToDictionary();
}

/// <summary>JSON has no infinity or NaN, so they are null.</summary>
internal sealed class FigureConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumberValue(value);
        }
        else
        {
            writer.WriteNullValue();
        }
    }
}

/// <summary>The summary.json of each command.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [typeof(FigureConverter)])]
[JsonSerializable(typeof(RunJson))]
[JsonSerializable(typeof(SiloJson[]))]
[JsonSerializable(typeof(Dictionary<string, object?>[]))]
[JsonSerializable(typeof(decimal))]
[JsonSerializable(typeof(CompareJson))]
[JsonSerializable(typeof(CapacityJson))]
[JsonSerializable(typeof(FitJson))]
internal sealed partial class SummaryJson : JsonSerializerContext;
