using System.Text.Json.Nodes;

namespace SimCluster.Sales;

/// <summary>pandas saves a period as a count from 1970, and says what it counts only in its own note on the file.</summary>
internal static class PandasPeriods
{
    private static readonly DateTime Epoch = DateTime.UnixEpoch;

    /// <summary>By column, the function from a period's number to its start.</summary>
    public static Dictionary<string, Func<long, DateTime>> In(IReadOnlyDictionary<string, string> metadata)
    {
        Dictionary<string, Func<long, DateTime>> found = [];
        JsonArray columns = (metadata.TryGetValue("pandas", out string? note) ? JsonNode.Parse(note)?["columns"] as JsonArray : null) ?? [];
        foreach (JsonNode? column in columns)
        {
            if (column?["numpy_type"]?.ToString().Split('[', ']') is ["period", string unit, ""] && StartOf(unit.Split('-')) is { } start)
            {
                found[$"{column["field_name"]}"] = start;
            }
        }

        return found;
    }

    private static Func<long, DateTime>? StartOf(string[] unit) => unit switch
    {
        ["h" or "H"] => hours => Epoch.AddHours(hours),
        ["D"] => days => Epoch.AddDays(days),

        // Business day 0 is a Thursday.
        ["B"] => days => Epoch.AddDays(days + (2 * Math.Floor((days + 3) / 5.0))),

        // Week 1 is the one that holds the first Sunday of 1970, and the unit names the day on which a week ends.
        ["W", string last] => weeks =>
            Epoch.AddDays((7 * weeks) - 10 + ("SUNMONTUEWEDTHUFRISAT".IndexOf(last, StringComparison.Ordinal) / 3)),
        ["M"] => months => Epoch.AddMonths((int)months),
        ["Q", "DEC"] => quarters => Epoch.AddMonths(3 * (int)quarters),
        _ => null,
    };
}
