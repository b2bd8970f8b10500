using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SimCluster.Cli.Tests.Monitoring;

/// <summary>A provisioned Grafana dashboard, as its file has it.</summary>
internal sealed partial record Dashboard(JsonNode Json)
{
    public static IReadOnlyList<Dashboard> All { get; } =
    [
        .. Directory.GetFiles(Repository.PathOf("deploy/grafana/dashboards"))
            .Select(path => new Dashboard(JsonNode.Parse(File.ReadAllText(path))!)),
    ];

    public IEnumerable<JsonNode> Panels => Json["panels"]!.AsArray()!;

    public IEnumerable<JsonNode> Variables => Json["templating"]!["list"]!.AsArray()!;

    public IEnumerable<string> Queries => Panels.SelectMany(QueriesOf);

    public static string QueryOf(string title) =>
        QueriesOf(All.SelectMany(dashboard => dashboard.Panels).First(panel => (string?)panel["title"] == title)).First();

    /// <summary>Fills in the variables as Grafana does under deploy/grafana/grafana.ini. Null chooses All.</summary>
    public static string Fill(string query, string? run = null, string? learner = null) =>
        query.Replace("$__rate_interval", "5s").Replace("$__interval", "1s")
            .Replace("$run", Pattern(run)).Replace("$learner", Pattern(learner));

    public static IEnumerable<string> QueriesOf(JsonNode panel) => panel["targets"]!.AsArray().Select(target => (string)target!["expr"]!);

    /// <summary>Escaped once for a regular expression, and again for the string that holds it.</summary>
    private static string Pattern(string? value) =>
        value is null ? ".*" : Special().Replace(value, @"\$0").Replace(@"\", @"\\").Replace("\"", "\\\"");

    [GeneratedRegex("""[\\"$^*{}\[\]'+?.()|]""")]
    private static partial Regex Special();
}
