namespace SimCluster.Reports;

/// <summary>live.json, as live.js reads it.</summary>
internal sealed record LiveJson(IEnumerable<LiveRunJson> Runs, bool Closing, string? Farewell);

internal sealed record LiveRunJson(
    string Run, string Title, bool Running, int Episode, double? ShareDone, bool Own, string Status, string? Finding,
    string? Advice, string? Command, string Meaning, IEnumerable<Fact> Terms, IEnumerable<LiveThresholdJson> Thresholds, string? Problem,
    IEnumerable<Fact> Facts, IEnumerable<LiveRowJson> Table, IEnumerable<ChartJson> Charts);

internal sealed record LiveThresholdJson(string Text, string Look);

internal sealed record LiveRowJson(IEnumerable<string> Cells);
