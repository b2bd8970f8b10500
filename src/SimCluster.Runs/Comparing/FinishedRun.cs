using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace SimCluster.Runs;

/// <summary>What a finished run's folder says about it. A field that an earlier release did not write is simply absent.</summary>
internal sealed class FinishedRun
{
    private const string ManifestName = "run.json", SummaryName = "summary.json", ScenarioName = "scenario.yaml";
    private const string ProductLocationsName = "units.csv";

    private readonly StoredSummary _summary;

    private FinishedRun(string folder, StoredSummary summary) =>
        (Folder, _summary, Scenario) = (folder, summary, ScenarioKeys.Read(Path.Combine(folder, ScenarioName)));

    public string Folder { get; }

    public string Kind => _summary.Kind;

    public string RankedColumn => _summary.RankedBy;

    public IReadOnlyList<string> Learners => field ??= [.. _summary.Learners.Select(learner => learner.Name)];

    /// <summary>The labels of a sweep's cells. Any other run has one cell, whose label is empty.</summary>
    public IReadOnlyList<string> Cells => field ??= [.. _summary.Cells.Select(cell => cell.Cell).DefaultIfEmpty("")];

    public IReadOnlyList<string> Stages => [.. _summary.Performance.Stages?.Select(stage => stage.Name) ?? []];

    public string? Version => _summary.Version;

    public string? Started => _summary.Started;

    public string? Processor => _summary.Processor;

    public int? Cores => _summary.Cores;

    public bool IsAborted => _summary.Aborted;

    public bool ThresholdsHeld => _summary.ThresholdsHeld;

    /// <summary>The episodes that each cell played.</summary>
    public ILookup<string, int?> Episodes => field ??=
        _summary.Cells.DefaultIfEmpty(new("")).ToLookup(cell => cell.Cell, cell => cell.Episodes ?? _summary.Episodes);

    public IReadOnlyList<(string Key, string Value)> Tags => [.. _summary.Tags?.Select(tag => (tag.Key, tag.Value)) ?? []];

    public ScenarioKeys Scenario { get; }

    public string ProductLocationsPath => Path.Combine(Folder, ProductLocationsName);

    /// <summary>The files that a comparison reads.</summary>
    public IEnumerable<string> Files =>
        new[] { ManifestName, SummaryName, ScenarioName, ProductLocationsName }.Select(name => Path.Combine(Folder, name));

    /// <summary>Whether a run has written here, finished or not. Results that were copied without run.json count too.</summary>
    public static bool IsIn(string folder) => Has(folder, ManifestName) || (Has(folder, SummaryName) && Has(folder, ScenarioName));

    public static FinishedRun Read(string folder)
    {
        if (Has(folder, ManifestName) && Parse(ManifestName, FinishedRunJson.Default.StoredEnding).ExitCode is null)
        {
            throw new BadInputException(folder, "This run has not finished. Wait for it, or finish it with `simcluster resume`.");
        }

        return new[] { SummaryName, ScenarioName, ProductLocationsName }.FirstOrDefault(name => !Has(folder, name)) is { } missing
            ? throw new BadInputException(folder, $"This run's {missing} is missing. Put it back, or run the scenario again.")
            : new FinishedRun(folder, Parse(SummaryName, FinishedRunJson.Default.StoredSummary));

        T Parse<T>(string name, JsonTypeInfo<T> type)
        {
            string path = Path.Combine(folder, name);
            try
            {
                return JsonSerializer.Deserialize(File.ReadAllText(path), type) ?? throw new JsonException();
            }
            catch (JsonException)
            {
                throw new BadInputException(path, "This file is damaged, or `simcluster run` did not write it. Run the scenario again.");
            }
        }
    }

    /// <summary>A field of the performance of one stage, or of the whole run if the stage is empty. NaN if it was not measured.</summary>
    public double Timing(string stage, string metric)
    {
        StoredTimings? timings = stage == "" ? _summary.Performance : _summary.Performance.Stages?.LastOrDefault(one => one.Name == stage);
        return timings?.Metrics.GetValueOrDefault(metric) is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : double.NaN;
    }

    private static bool Has(string folder, string name) => File.Exists(Path.Combine(folder, name));
}
