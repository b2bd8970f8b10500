using System.Text.Encodings.Web;
using System.Text.Json.Nodes;

namespace SimCluster.Scenarios;

/// <summary>The JSON Schema that gives editors completion and checks. The catalogue supplies its list of algorithms.</summary>
internal static class ScenarioSchema
{
    public const string FileName = "scenario.schema.json";

    public static string For(LearnerCatalog catalog)
    {
        using Stream file = typeof(ScenarioSchema).Assembly.GetManifestResourceStream(FileName)!;
        JsonNode schema = JsonNode.Parse(file)!;
        schema["definitions"]!["learner"]!["properties"]!["algorithm"] = new JsonObject
        {
            ["description"] = "How it chooses levels.",
            ["enum"] = new JsonArray([.. catalog.Names.Select(name => JsonValue.Create(name))]),
        };
        return schema.ToJsonString(new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }) + "\n";
    }
}
