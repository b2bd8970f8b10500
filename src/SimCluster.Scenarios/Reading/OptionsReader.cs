using System.Globalization;
using System.Text.Json.Nodes;

namespace SimCluster.Scenarios;

/// <summary>Turns the options of a user's learner into JSON. Only that learner knows its keys, so YAML's rules give the types.</summary>
internal static class OptionsReader
{
    /// <summary>Whether a key, or a sweep's dotted one, holds such options. They reach the learner just as they were written.</summary>
    public static bool Reads(string key) => key == "options" || key.Split('.') is ["learners", _, "options", ..];

    public static string Read(Field field)
    {
        if (field.Node is not (null or MapNode))
        {
            field.Expected("keys with values, such as {window: 8}");
        }

        return field.Node is MapNode map ? ToJson(map, field.Context)!.ToJsonString() : "{}";
    }

    private static JsonNode? ToJson(Node node, ReadContext context) => node switch
    {
        { IsNull: true } => null,
        MapNode map => new JsonObject(
            map.Entries.DistinctBy(entry => entry.Key).Select(entry => KeyValuePair.Create(entry.Key, ToJson(entry.Value, context)))),
        ListNode list => new JsonArray([.. list.Items.Select(item => ToJson(item, context))]),
        _ => ToJson(context.Use(node)!),
    };

    /// <summary>1.0 stays a fraction and 1 a whole number, since Python tells them apart.</summary>
    private static JsonNode ToJson(Scalar scalar) =>
        scalar.IsQuoted ? scalar.Text
        : bool.TryParse(scalar.Text, out bool flag) ? flag
        : long.TryParse(scalar.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole) ? whole
        : double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? JsonNode.Parse(number.ToString(double.IsInteger(number) ? "0.0" : "R", CultureInfo.InvariantCulture))!
        : scalar.Text;
}
