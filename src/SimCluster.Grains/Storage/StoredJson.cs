using System.Text.Json.Serialization;

namespace SimCluster.Grains;

/// <summary>The records that are stored as JSON. Their property names are part of the stored format.</summary>
[JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals, UseStringEnumConverter = true)]
[JsonSerializable(typeof(ClockState))]
[JsonSerializable(typeof(List<RunEntry>))]
internal sealed partial class StoredJson : JsonSerializerContext;
