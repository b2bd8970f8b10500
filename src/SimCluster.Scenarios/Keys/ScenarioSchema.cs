using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SimCluster.Scenarios;

/// <summary>The JSON Schema that gives editors completion and checks.</summary>
internal static partial class ScenarioSchema
{
    public const string FileName = "scenario.schema.json";

    /// <summary>With no catalogue any algorithm is allowed, since a plug-in may bring its own.</summary>
    public static string For(LearnerCatalog? catalog)
    {
        var schema = new JsonObject { ["$schema"] = "http://json-schema.org/draft-07/schema#", ["title"] = "SimCluster scenario" };
        Add(schema, Of(Keys.Scenario));
        schema["definitions"] = new JsonObject(Keys.AllSets.Skip(1).Select(set => KeyValuePair.Create(set.Name, (JsonNode?)Of(set))));
        if (catalog is not null)
        {
            Add(schema["definitions"]![Keys.Learner.Name]!["properties"]!["algorithm"]!.AsObject(), Parse(Shape.OneOf(catalog.Names).Json));
        }

        return schema.ToJsonString(new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })
            + "\n";
    }

    private static JsonObject Of(KeySet set)
    {
        var map = new JsonObject { ["description"] = Plain(set.Meaning), ["type"] = "object", ["additionalProperties"] = false };
        if (set.All.Any(key => key.IsRequired))
        {
            map["required"] = new JsonArray([.. set.All.Where(key => key.IsRequired).Select(key => JsonValue.Create(key.Name))]);
        }

        map["properties"] = new JsonObject(set.All.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Of(key))));
        return Add(map, Parse(set.Rules));
    }

    private static JsonObject Of(Key key)
    {
        string leftOut = key.Otherwise == "" ? "" : $" If it is left out: {key.Otherwise}.";
        var value = new JsonObject { ["description"] = Plain(key.Meaning + leftOut) };

        // In this draft, whatever stands beside a reference is ignored.
        JsonObject shape = Parse(key.Shape.Json);
        Add(value, shape.ContainsKey("$ref") ? new JsonObject { ["allOf"] = new JsonArray(shape) } : shape);
        if (key.Default is { } text)
        {
            value["default"] = double.TryParse(text, out double number) ? number : text;
        }

        return value;
    }

    private static JsonObject Parse(string json) => JsonNode.Parse(json)!.AsObject();

    private static JsonObject Add(JsonObject target, JsonObject more)
    {
        foreach ((string name, JsonNode? value) in more)
        {
            target[name] = value?.DeepClone();
        }

        return target;
    }

    private static string Plain(string markdown) => Link().Replace(markdown, "$1").Replace("`", "");

    [GeneratedRegex(@"\[([^]]*)\]\([^)]*\)")]
    private static partial Regex Link();
}
