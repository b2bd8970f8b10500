using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace SimCluster.Cli.Tests.Release;

/// <summary>A column of a CSV file, or a path in a JSON file such as learners[].mean_regret.</summary>
internal readonly record struct Column(string File, string Name)
{
    public override string ToString() => $"{File} {Name}";
}

/// <summary>Reads a folder of results as exact text. It shares no code with the tool, so that no change can move both.</summary>
internal static class Outputs
{
    /// <summary>Timing, identity and prose, which may differ between runs and between releases.</summary>
    private static readonly string[] UnpinnedFields = ["performance", "version", "run", "started", "finding", "boundary", "text"];

    public static void SkipWhereDigitsMayDiffer() => Skip.IfNot(
        OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64,
        "The values were recorded on Linux x64. Elsewhere exp and log may differ in the last digits.");

    public static Dictionary<Column, List<string>> Read(string folder)
    {
        Dictionary<Column, List<string>> columns = [];
        foreach (string path in Directory.GetFiles(folder).Order(StringComparer.Ordinal))
        {
            // The claims are prose and verdicts about the other files, and run.json is state.
            string file = Path.GetFileName(path);
            if (Path.GetExtension(file) == ".csv" && file != "claims.csv")
            {
                AddCsv(columns, file, Encoding.UTF8.GetString(File.ReadAllBytes(path)));
            }
            else if (Path.GetExtension(file) == ".json" && file != "run.json")
            {
                using var json = JsonDocument.Parse(File.ReadAllBytes(path));
                AddJson(columns, new Column(file, ""), json.RootElement);
            }
        }

        return columns;
    }

    private static void AddCsv(Dictionary<Column, List<string>> columns, string file, string text)
    {
        List<List<string>> rows = [.. Rows(text)];
        Assert.True(rows.TrueForAll(row => row.Count == rows[0].Count), $"The rows of {file} differ in length.");
        foreach ((int index, string name) in rows[0].Index())
        {
            columns.Add(new Column(file, name), [.. rows.Skip(1).Select(row => row[index])]);
        }
    }

    /// <summary>Cells keep their quotes, because those are part of what a user's script reads.</summary>
    private static IEnumerable<List<string>> Rows(string text)
    {
        List<string> row = [];
        bool isQuoted = false;
        for (int start = 0, end = 0; end < text.Length; end++)
        {
            isQuoted ^= text[end] == '"';
            if (!isQuoted && text[end] is ',' or '\n')
            {
                row.Add(text[start..end]);
                start = end + 1;
            }

            if (!isQuoted && text[end] == '\n')
            {
                yield return row;
                row = [];
            }
        }
    }

    private static void AddJson(Dictionary<Column, List<string>> columns, Column path, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Object)
        {
            // A threshold that names no learner is about performance, so its value depends on timing.
            bool isTimed = path.Name == "thresholds[]" && value.GetProperty("learner").ValueKind == JsonValueKind.Null;
            foreach (JsonProperty field in value.EnumerateObject())
            {
                if (!UnpinnedFields.Contains(field.Name) && !(isTimed && field.Name is "value" or "held"))
                {
                    AddJson(columns, path with { Name = $"{path.Name}.{field.Name}".TrimStart('.') }, field.Value);
                }
            }
        }
        else if (value.ValueKind == JsonValueKind.Array)
        {
            foreach (JsonElement item in value.EnumerateArray())
            {
                // Notes and warnings go by their keys, so that a later release may add one.
                string key = path.Name is "notes" or "warnings" ? item.GetProperty("key").GetString()! : "";
                AddJson(columns, path with { Name = $"{path.Name}[{key}]" }, item);
            }
        }
        else
        {
            columns.TryAdd(path, []);
            columns[path].Add(value.GetRawText());
        }
    }
}
