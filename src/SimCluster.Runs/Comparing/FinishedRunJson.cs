using System.Text.Json;
using System.Text.Json.Serialization;

namespace SimCluster.Runs;

/// <summary>What a comparison reads of a run's run.json and summary.json. A key with a default is one that earlier releases lack.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StoredEnding))]
[JsonSerializable(typeof(StoredSummary))]
internal sealed partial class FinishedRunJson : JsonSerializerContext;

internal sealed record StoredEnding(int? ExitCode);

internal sealed record StoredSummary(
    string Kind, string RankedBy, StoredLearner[] Learners, StoredSweepCell[] Cells, StoredTimings Performance,
    string? Version = null, string? Started = null, string? Processor = null, int? Cores = null, bool Aborted = false,
    Dictionary<string, string>? Tags = null, int? Episodes = null, bool ThresholdsHeld = true);

internal sealed record StoredLearner(string Name);

internal sealed record StoredSweepCell(string Cell, int? Episodes = null);

/// <summary>Those of the whole run, or of one stage.</summary>
internal sealed record StoredTimings(string Name = "", StoredTimings[]? Stages = null)
{
    [JsonExtensionData]
    public Dictionary<string, JsonElement> Metrics { get; set; } = [];
}
