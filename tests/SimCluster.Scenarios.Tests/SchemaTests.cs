using System.Text.Json;
using Json.Schema;

namespace SimCluster.Scenarios.Tests;

public class SchemaTests
{
    private static readonly string Text = ScenarioSchema.For(LearnerCatalog.ForScenarios);
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    [Theory]
    [InlineData("schema/scenario.schema.json")]
    [InlineData("docs/scenarios.md")]
    public void What_is_written_from_the_table_of_keys_is_up_to_date(string file)
    {
        string text = file.EndsWith(".md", StringComparison.Ordinal)
            ? KeyReference.In(File.ReadAllText(Repository.PathOf(file)))
            : ScenarioSchema.For(catalog: null);
        if (Environment.GetEnvironmentVariable("SIMCLUSTER_RECORD") == "keys")
        {
            File.WriteAllText(Repository.PathOf(file), text);
        }

        Assert.True(
            text == File.ReadAllText(Repository.PathOf(file)),
            $"{file} is out of date. Run: SIMCLUSTER_RECORD=keys dotnet test tests/SimCluster.Scenarios.Tests --filter SchemaTests");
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
    [InlineData("learners.lcb.algorithm=dp-lbc")]
    [InlineData("demand.type=poison")]
    [InlineData("clock.tick_interval=5")]
    [InlineData("thresholds=[{metric: wall_seconds}]")]
    public void The_schema_rejects_what_the_reader_rejects(string change)
    {
        Assert.NotEmpty(Plans.MistakesIn(Plans.Small, change));
        Assert.False(Accepts(Plans.Small, change));
    }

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
