using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimCluster.Runs;

/// <summary>
/// A plan as a run keeps it: the scenario, and all that was worked out from the user's files or by rules that may change. Later
/// releases must open it, so fields may be added but never changed.
/// </summary>
internal sealed record StoredPlan(
    int Version, string Scenario, IReadOnlyList<StoredCell> Cells, IReadOnlyList<ShardPosition> Recorded, IReadOnlyList<PlanNote> Notes)
{
    public const int CurrentVersion = 1;

    public static StoredPlan FromBytes(byte[] bytes)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            return document.RootElement.GetProperty("version").GetInt32() > CurrentVersion
                ? throw new BadInputException("stored run", "It was started by a later release of SimCluster. Upgrade to open it.")
                : document.Deserialize(StoredPlanJson.Default.StoredPlan)!;
        }
        catch (Exception failure) when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new BadInputException("stored run", "Its plan is damaged. Run the scenario again.");
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, StoredPlanJson.Default.StoredPlan);
}

internal sealed record StoredCell(int Episodes, IReadOnlyList<StoredGroup> Groups)
{
    /// <summary>Identifies the cell's results, so that a later run can take them. Only a sweep's cells have one.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>Whether its results come from an earlier run, so that it is not played.</summary>
    public bool IsReused { get; init; }
}

internal sealed record StoredGroup(
    [property: JsonPropertyName("units")] int ProductLocations, int ShardSize, double EpisodeMicroseconds,
    [property: JsonPropertyName("bytes_per_unit")] long BytesEach)
{
    public int CountShards() => ((ProductLocations - 1) / ShardSize) + 1;
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StoredPlan))]
internal sealed partial class StoredPlanJson : JsonSerializerContext;
