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
    public const int CurrentVersion = 2;

    /// <summary>
    /// The value of every key that the scenario left out, by its path, so that no later default can change the run. Those on which the
    /// cells differ are in the cells.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Assumed { get; init; }

    /// <summary>Whether the shards keep the trajectories of <see cref="Recorded"/>. Otherwise the client plays those again.</summary>
    public bool ShardsRecord { get; init; }

    /// <summary>The user's own learners, with the versions that the client had.</summary>
    public IReadOnlyList<UserCode> UserCode { get => field ?? []; init; }

    /// <summary>Null unless there are shifts or promotions to mark.</summary>
    public DemandEvents? Events { get; init; }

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

    /// <summary>The same plan, with the text of a scenario that has been read, and all that the reading assumed.</summary>
    public StoredPlan Settling(Scenario scenario)
    {
        Dictionary<string, string> common = scenario.Cells.SelectMany(cell => cell.Context.Assumed)
            .GroupBy(assumed => assumed.Key, assumed => assumed.Value).Where(values => values.Distinct().Count() == 1)
            .ToDictionary(values => values.Key, values => values.First());
        return this with
        {
            Version = CurrentVersion,
            Scenario = scenario.ResolvedYaml(),
            Assumed = common,
            Cells = [.. Cells.Zip(scenario.Cells, (stored, read) => stored with { Assumed = OwnTo(read) })],
        };

        Dictionary<string, string> OwnTo(ScenarioCell cell) =>
            cell.Context.Assumed.Where(one => !common.ContainsKey(one.Key)).ToDictionary();
    }

    /// <inheritdoc cref="SettledValues"/>
    public string? AssumedIn(int cell, string path) =>
        Cells.ElementAtOrDefault(cell)?.Assumed?.GetValueOrDefault(path) ?? Assumed?.GetValueOrDefault(path);

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, StoredPlanJson.Default.StoredPlan);
}

internal sealed record StoredCell(int Episodes, IReadOnlyList<StoredGroup> Groups)
{
    /// <summary>Identifies the cell's results, so that a later run can take them. Only a sweep's cells have one.</summary>
    public string? Fingerprint { get; init; }

    /// <inheritdoc cref="StoredPlan.Assumed"/>
    public IReadOnlyDictionary<string, string>? Assumed { get; init; }

    /// <summary>Whether its results come from an earlier run, so that it is not played.</summary>
    public bool IsReused { get; init; }

    /// <summary>The indices of the learners whose levels files have reorder points, which the shards' inputs then hold.</summary>
    public IReadOnlyList<int> FilesWithReorderPoints { get => field ?? []; init; }

    /// <summary>The pools that span shards.</summary>
    public IReadOnlyList<StoredPool> Pools { get => field ?? []; init; }
}

internal sealed record StoredGroup(
    [property: JsonPropertyName("units")] int ProductLocations, int ShardSize, double EpisodeMicroseconds,
    [property: JsonPropertyName("bytes_per_unit")] long BytesEach)
{
    /// <summary>Where each shard starts, if they were cut as <see cref="ProductBlocks"/>. Otherwise they have one size.</summary>
    public List<int>? Starts { get; init; }

    /// <summary>The index of the scenario's group that it comes from.</summary>
    public int? Source { get; init; }

    /// <summary>It is stored because a history's file may give it.</summary>
    public string? Name { get; init; }

    /// <inheritdoc cref="Name"/>
    public bool HasRealShelf { get; init; }

    /// <summary>Set for modelled demand, whose scenario need not give a max_stock.</summary>
    public StockGrid? Grid { get; init; }

    /// <summary>Whether its real shelves get their exact optimum.</summary>
    public bool IsSolved { get; init; }

    public int CountShards() => Starts?.Count ?? ((ProductLocations - 1) / ShardSize) + 1;

    /// <summary>A shard's first product-location. Past the last shard, it is the size of the group.</summary>
    public int StartOf(int shard) => shard == CountShards() ? ProductLocations : Starts?[shard] ?? shard * ShardSize;

    public int ShardOf(int place) => Starts?.BinarySearch(place) is { } found ? (found >= 0 ? found : ~found - 1) : place / ShardSize;
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StoredPlan))]
internal sealed partial class StoredPlanJson : JsonSerializerContext;
