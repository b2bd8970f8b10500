using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimCluster.Grains;

/// <summary>Core knows nothing of Orleans, so progress crosses the network as JSON, which also lets it gain fields.</summary>
[RegisterConverter]
internal sealed class RunProgressConverter : IConverter<RunProgress, PackedProgress>
{
    public RunProgress ConvertFromSurrogate(in PackedProgress surrogate) =>
        JsonSerializer.Deserialize(surrogate.Json, ProgressJson.Default.RunProgress)!;

    public PackedProgress ConvertToSurrogate(in RunProgress value) =>
        new() { Json = JsonSerializer.SerializeToUtf8Bytes(value, ProgressJson.Default.RunProgress) };
}

[GenerateSerializer, Alias("packed-progress")]
internal struct PackedProgress
{
    [Id(0)]
    public byte[] Json;
}

[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals, UseStringEnumConverter = true)]
[JsonSerializable(typeof(RunProgress))]
internal sealed partial class ProgressJson : JsonSerializerContext;
