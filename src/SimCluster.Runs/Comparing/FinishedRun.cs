using System.Text.Json;

namespace SimCluster.Runs;

/// <summary>What a finished run's folder says about it. A field that an earlier release did not write is simply absent.</summary>
internal sealed class FinishedRun
{
    private const string ManifestName = "run.json", SummaryName = "summary.json", ScenarioName = "scenario.yaml";
    private const string ProductLocationsName = "units.csv";

    private readonly Dictionary<(string Stage, string Metric), double> _timings = [];

    private FinishedRun(string folder, JsonElement summary)
    {
        Folder = folder;
        (Kind, RankedColumn) = (Text(summary.GetProperty("kind")), Text(summary.GetProperty("ranked_by")));
        Learners = [.. summary.GetProperty("learners").EnumerateArray().Select(learner => Text(learner.GetProperty("name")))];
        string[] cells = [.. summary.GetProperty("cells").EnumerateArray().Select(cell => Text(cell.GetProperty("cell")))];
        Cells = cells.Length == 0 ? [""] : cells;
        (Version, Started, Processor) = (Optional("version"), Optional("started"), Optional("processor"));
        IsAborted = Optional("aborted") == bool.TrueString;
        Cores = int.TryParse(Optional("cores"), out int cores) ? cores : null;
        Tags = summary.TryGetProperty("tags", out JsonElement tags) && tags.ValueKind == JsonValueKind.Object
            ? [.. tags.EnumerateObject().Select(tag => (tag.Name, tag.Value.ToString()))]
            : [];

        JsonElement performance = summary.GetProperty("performance");
        JsonElement[] stages = performance.TryGetProperty("stages", out JsonElement list) ? [.. list.EnumerateArray()] : [];
        Stages = [.. stages.Select(stage => Text(stage.GetProperty("name")))];
        foreach ((string stage, JsonElement fields) in Stages.Zip(stages).Prepend(("", performance)))
        {
            foreach (JsonProperty field in fields.EnumerateObject().Where(field => field.Value.ValueKind == JsonValueKind.Number))
            {
                _timings[(stage, field.Name)] = field.Value.GetDouble();
            }
        }

        Scenario = ScenarioKeys.Read(Path.Combine(folder, ScenarioName));

        string? Optional(string name) =>
            summary.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value.ToString() : null;
    }

    public string Folder { get; }

    public string Kind { get; }

    public string RankedColumn { get; }

    public IReadOnlyList<string> Learners { get; }

    /// <summary>The labels of a sweep's cells. Any other run has one cell, whose label is empty.</summary>
    public IReadOnlyList<string> Cells { get; }

    public IReadOnlyList<string> Stages { get; }

    public string? Version { get; }

    public string? Started { get; }

    public string? Processor { get; }

    public int? Cores { get; }

    public bool IsAborted { get; }

    public IReadOnlyList<(string Key, string Value)> Tags { get; }

    public ScenarioKeys Scenario { get; }

    public string ProductLocationsPath => Path.Combine(Folder, ProductLocationsName);

    /// <summary>The files that a comparison reads.</summary>
    public IEnumerable<string> Files =>
        new[] { ManifestName, SummaryName, ScenarioName, ProductLocationsName }.Select(name => Path.Combine(Folder, name));

    /// <summary>Whether a run has written here, finished or not. Results that were copied without run.json count too.</summary>
    public static bool IsIn(string folder) => Has(folder, ManifestName) || (Has(folder, SummaryName) && Has(folder, ScenarioName));

    public static FinishedRun Read(string folder)
    {
        if (Has(folder, ManifestName) && Parse(ManifestName, json => json.GetProperty("exit_code").ValueKind == JsonValueKind.Null))
        {
            throw new BadInputException(folder, "This run has not finished. Wait for it, or finish it with `simcluster resume`.");
        }

        return new[] { SummaryName, ScenarioName, ProductLocationsName }.FirstOrDefault(name => !Has(folder, name)) is { } missing
            ? throw new BadInputException(folder, $"This run's {missing} is missing. Put it back, or run the scenario again.")
            : Parse(SummaryName, json => new FinishedRun(folder, json));

        T Parse<T>(string name, Func<JsonElement, T> read)
        {
            string path = Path.Combine(folder, name);
            try
            {
                using var document = JsonDocument.Parse(File.ReadAllText(path));
                return read(document.RootElement);
            }
            catch (Exception failure) when (failure is JsonException or KeyNotFoundException or InvalidOperationException)
            {
                throw new BadInputException(path, "This file is damaged, or `simcluster run` did not write it. Run the scenario again.");
            }
        }
    }

    /// <summary>A field of the performance of one stage, or of the whole run if the stage is empty. NaN if it was not measured.</summary>
    public double Timing(string stage, string metric) => _timings.GetValueOrDefault((stage, metric), double.NaN);

    private static bool Has(string folder, string name) => File.Exists(Path.Combine(folder, name));

    private static string Text(JsonElement value) => value.GetString() ?? throw new JsonException();
}
