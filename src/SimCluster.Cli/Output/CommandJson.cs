using System.Text.Json.Serialization;

namespace SimCluster.Cli;

/// <summary>What commands print with --json, and a run's run.json.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, GenerationMode = JsonSourceGenerationMode.Metadata,
    RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true, Converters = [typeof(FigureConverter)])]
[JsonSerializable(typeof(StatusJson))]
[JsonSerializable(typeof(SolutionJson))]
[JsonSerializable(typeof(SupplySolutionJson))]
[JsonSerializable(typeof(ManifestJson))]
[JsonSerializable(typeof(ManifestFormatJson))]
internal sealed partial class CommandJson : JsonSerializerContext;

internal sealed record StatusJson(IEnumerable<RunStatusJson> Runs);

internal sealed record RunStatusJson(
    string Run, string Name, Dictionary<string, string> Tags, string State, bool Collected, bool Aborted, string? Problem, string? Started,
    int Episode, int Episodes, long ProductLocations, double? EpisodesPerSecond, double? TicksPerSecondAsked, double? TicksPerSecondHeld,
    double? ResponseP99Seconds, bool? ThresholdsHeld, IEnumerable<ThresholdJson> Thresholds);

internal sealed record SolutionJson(
    double[] Levels, double Cost, double Gap,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? GivenLevels,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? GivenCost,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? GapByPeriod,
    string Product, string Location, double GridStep, double GapBound);

internal sealed record SupplySolutionJson(
    double[]? Levels, double Cost, double Gap, double? LevelsCost, double? PlannerCost,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? GivenLevels,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double[]? GivenReorderPoints,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? GivenCost,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] ReorderRuleJson? WithReorderPoints,
    string Product, string Location, double GridStep, long States, double PositionBound);

internal sealed record ReorderRuleJson(double[]? Levels, double[]? ReorderPoints, double? Cost);

/// <summary>The keys that have a default are those that a run of an earlier format may lack.</summary>
internal sealed record ManifestJson(
    int Format, string Run, string? Redis, bool KeepsState, int? ExitCode, string? RedisCa = null, string? TlsCert = null,
    string? TlsKey = null, string? TlsCa = null, long? MemoryLimit = null, string? HistoryDigest = null);

/// <summary>A newer format may have other keys, so its number is read alone first.</summary>
internal sealed record ManifestFormatJson(int Format);
