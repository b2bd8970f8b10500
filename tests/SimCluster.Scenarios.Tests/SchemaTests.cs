using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace SimCluster.Scenarios.Tests;

/// <summary>When one of these fails after a new key or metric, add it to schema/scenario.schema.json.</summary>
public class SchemaTests
{
    private static readonly string Text = ScenarioSchema.For(LearnerCatalog.ForScenarios);
    private static readonly JsonNode Document = JsonNode.Parse(Text)!;
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    [Fact]
    public void The_schema_has_the_readers_keys_and_no_others()
    {
        Dictionary<string, string[]> sections = new()
        {
            [""] = Keys.Scenario,
            ["fleet"] = Keys.Fleet,
            ["group"] = Keys.Group,
            ["costs"] = Keys.Costs,
            ["demand"] = Keys.Demand,
            ["season"] = Keys.Season,
            ["supply"] = Keys.Supply,
            ["choice"] = Keys.Choice,
            ["year"] = Keys.Year,
            ["shift"] = Keys.Shift,
            ["promotions"] = Keys.Promotions,
            ["distribution"] = Keys.Distribution,
            ["lognormal"] = Keys.LogNormal,
            ["learner"] = Keys.Learner,
            ["confidence"] = Keys.Confidence,
            ["logging"] = Keys.Logging,
            ["clock"] = Keys.Clock,
            ["range"] = Keys.Range,
            ["stage"] = Keys.Stage,
            ["threshold"] = Keys.Threshold,
            ["record"] = Keys.Record,
        };

        Assert.All(sections, section =>
        {
            Assert.Equal(section.Value.Order(), PropertiesOf(section.Key).Select(property => property.Key).Order());
            Assert.All(PropertiesOf(section.Key), property => Assert.NotNull(property.Value!["description"] ?? property.Value["$ref"]));
        });
    }

    [Fact]
    public void The_schema_has_the_readers_choices_and_no_others()
    {
        (string Section, string Key, IEnumerable<string> Choices)[] all =
        [
            ("demand", "type", Keys.DemandTypes), ("demand", "mode", Keys.HistoryModes), ("logging", "type", Keys.LoggingTypes),
            ("distribution", "per", Keys.Scopes), ("learner", "estimator", Keys.Estimators), ("learner", "draws", Keys.Draws),
            ("learner", "algorithm", LearnerCatalog.ForScenarios.Kinds.Select(kind => kind.Name)),
            ("threshold", "metric", SummaryMetrics.WithLearner.Concat(SummaryMetrics.OfPerformance).Select(metric => metric.Name)),
            .. SalesOptions.All.Select(option => ("demand", option.Key, option.Choices.AsEnumerable())),
        ];

        Assert.All(all, key => Assert.Equal(
            key.Choices.Order(), (PropertiesOf(key.Section)[key.Key]!["enum"]?.AsArray().GetValues<string>() ?? []).Order()));
    }

    [Theory]
    [MemberData(nameof(ExampleTests.Paths), MemberType = typeof(ExampleTests))]
    public void The_schema_accepts_an_example_and_its_resolved_form(string path)
    {
        Assert.True(Accepts(File.ReadAllText(Repository.PathOf(path))));
        Assert.True(Accepts(RunPlanner.Read(Repository.PathOf(path), []).ResolvedYaml));
    }

    [Theory]
    [InlineData("periods", 1, Limits.Periods)]
    [InlineData("grid_points", 1, Limits.MaxStock)]
    [InlineData("fleet.products", 1, Limits.ProductLocations)]
    [InlineData("record.first", 1, Limits.RecordedProductLocations)]
    [InlineData("demand.season.amplitude", 0, 1)]
    public void The_schema_has_the_readers_limits(string key, int least, int most) =>
        Assert.Equal(
            [false, true, true, false],
            new[] { least - 1, least, most, most + 1 }.Select(value => Accepts(Plans.Small, $"{key}={value}")));

    [Theory]
    [InlineData("episode=5")]
    [InlineData("costs.holding=[1, -1, 1]")]
    [InlineData("demand.mean={uniform: [1, 2], choice: [1]}")]
    [InlineData("learners.lcb.confidence=proven")]
    [InlineData("clock.tick_interval=5")]
    [InlineData("thresholds=[{metric: wall_seconds}]")]
    public void The_schema_rejects_what_the_reader_rejects(string change)
    {
        Assert.NotEmpty(Plans.MistakesIn(Plans.Small, change));
        Assert.False(Accepts(Plans.Small, change));
    }

    private static JsonObject PropertiesOf(string section) =>
        (section.Length == 0 ? Document : Document["definitions"]![section]!)["properties"]!.AsObject();

    private static bool Accepts(string yaml, params string[] changes)
    {
        MapNode tree = changes.Aggregate(ScenarioTree.Parse(yaml, "test", []), (root, change) => ScenarioTree.Override(root, change, []));
        return Schema.Evaluate(JsonSerializer.SerializeToElement(AsJson(tree))).IsValid;
    }

    private static object? AsJson(Node node) => node switch
    {
        { IsNull: true } => null,
        MapNode map => map.Entries.ToDictionary(entry => entry.Key, entry => AsJson(entry.Value)),
        ListNode list => list.Items.Select(AsJson).ToArray(),
        Scalar { IsQuoted: false } scalar when double.TryParse(scalar.Text, out double number) => number,
        Scalar { IsQuoted: false } scalar when bool.TryParse(scalar.Text, out bool flag) => flag,
        _ => ((Scalar)node).Text,
    };
}
