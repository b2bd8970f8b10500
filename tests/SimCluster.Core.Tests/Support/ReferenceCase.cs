using System.Text.Json;

namespace SimCluster.Testing;

/// <summary>An instance from Cases/, with the answers of the Python oracle.</summary>
internal sealed class ReferenceCase(JsonElement fields)
{
    private static readonly JsonElement[] s_solve = Read("solve"), s_online = Read("online"), s_offline = Read("offline");

    public static IEnumerable<ReferenceCase> Solve => s_solve.Select(fields => new ReferenceCase(fields));

    public static IEnumerable<ReferenceCase> Online => s_online.Select(fields => new ReferenceCase(fields));

    public static IEnumerable<ReferenceCase> Offline => s_offline.Select(fields => new ReferenceCase(fields));

    public InventoryProblem Problem { get; } = new(
        DemandModel.FromWeights(fields.GetProperty("masses").Deserialize<double[][]>()!),
        new InventoryCosts(fields.GetProperty("holding").Deserialize<double[]>(), fields.GetProperty("lost_sale").Deserialize<double[]>()));

    public T Get<T>(string name) => fields.GetProperty(name).Deserialize<T>()!;

    private static JsonElement[] Read(string name) =>
        JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Repository.PathOf($"tests/SimCluster.Core.Tests/Cases/{name}.json")))!;
}
