using System.Text;
using static SimCluster.Testing.Plans;

namespace SimCluster.Scenarios.Tests.Yaml;

public class SavedFormsTests
{
    private const string Named = "name: Café\n" + Small;

    [Fact]
    public void A_file_in_a_code_page_is_refused_at_its_line()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.PathOf("s.yaml"), Encoding.Latin1.GetBytes("episodes: 5\nname: Café"));

        Assert.Contains(":2: This line is not UTF-8",
            Assert.Throws<BadInputException>(() => ScenarioText.Load(folder.PathOf("s.yaml"))).Message);
    }

    [Theory]
    [InlineData("utf-8", true, "\n")]
    [InlineData("utf-8", false, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-8", false, " \t\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    public void Encodings_and_line_ends_change_nothing(string encodingName, bool withMark, string lineEnd)
    {
        using var folder = new ScratchFolder();
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(
            folder.PathOf("s.yaml"), [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Named.ReplaceLineEndings(lineEnd))]);

        Assert.Equal(Read(Named).ResolvedYaml, RunPlanner.Read(folder.PathOf("s.yaml"), []).ResolvedYaml);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\n\t")]
    public void Json_is_the_same_scenario(string gap)
    {
        string json = """
            {~"$schema":"scenario.schema.json",~"name":"Caf\u00e9",~"episodes":20,~"periods":3,~"max_stock":30,
            ~"fleet":{~"products":4,"locations":3},"costs":{"holding":1,"lost_sale":3},"demand":{"type":"poisson","mean":10},
            ~"learners":[~{"name":"lcb","algorithm":"dp-lcb"},~{"algorithm":"greedy"}~]}
            """;

        Assert.Equal(Read(Named).ResolvedYaml, Read(json.Replace("~", gap)).ResolvedYaml);
    }

    [Fact]
    public void A_merged_alias_can_be_changed_alone()
    {
        string yaml = Small[..Small.IndexOf("  - ", StringComparison.Ordinal)] +
            "  - &first {name: a, algorithm: dp-lcb, delta: 0.2}\n  - {<<: *first, name: b}\n  - {<<: *first, name: c}\n";

        Assert.Equal([0.2, 0.1, 0.2], Read(yaml, "learners.b.delta=0.1").Cells[0].Learners.Select(learner => learner.Settings.Delta));
    }

    [Theory]
    [InlineData("007")]
    [InlineData("null")]
    [InlineData("a.b: \\\"c\\\" # d")]
    [InlineData("</script><b>{x}, [y]</b>")]
    [InlineData("line\\nbreak\\u001b\\u2028 \\\\ 牛乳 🥛")]
    public void Names_stay_as_typed(string escaped)
    {
        string name = System.Text.Json.JsonSerializer.Deserialize<string>($"\"{escaped}\"")!;
        RunPlan plan = SmallWith($"learners.lcb.name=\"{escaped}\"", $"learners.{name}.delta=0.3");
        RunPlan again = Read(plan.ResolvedYaml);

        Assert.Equal((name, 0.3), (again.LearnerNames[0], again.Cells[0].Learners[0].Settings.Delta));
    }

    [Theory]
    [InlineData("", null, "is empty")]
    [InlineData("product,date,sales\na,1,2\n", 1L, "not a scenario")]
    [InlineData("periods: 3\ndemand:\n\ttype: poisson\n", 3L, "indented with a tab")]
    [InlineData("# Mine\nname: a\nepisodes: 5\nperiods: 3\nseed: 1\ndemand:\n\ttype: poisson\n", 7L, "indented with a tab")]
    [InlineData("periods: 3\ndemand: {type: poisson\nepisodes: 2\n", 2L, "brackets")]
    [InlineData("demand:\n  file: \"C:\\data\\sales.csv\"\n", 2L, "single quotes")]
    [InlineData("demand:\n  file: \"C:\\Users\\sales.csv\"\n", 2L, "single quotes")]
    [InlineData("```yaml\nperiods: 3\n```\n", 1L, "Markdown fence")]
    [InlineData("name: a\nepisodes:\u00A05\nperiods: 3\n", 2L, "no-break space")]
    [InlineData("// mine\n{\"periods\": 3}\n", 1L, "Comments start with #")]
    [InlineData("periods: 3\n---\nperiods: 4\n", 3L, "second document")]
    [InlineData("costs: &a {holding: *a}\n", 1L, "refers to nothing")]
    [InlineData("a: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[1", 1L, "nested")]
    [InlineData("PK\u0003\u0004\0\0", null, "not a text file")]
    public void Broken_text_is_named(string text, long? line, string cause)
    {
        Mistake mistake = Assert.Single(MistakesIn(text));

        Assert.Contains(cause, mistake.Message);
        Assert.Equal(line, mistake.Line);
    }

    [Fact]
    public void Size_is_limited_however_it_comes_about()
    {
        IEnumerable<string> doubling = Enumerable.Range(1, 9).Select(
            n => $"a{n}: &a{n} [{string.Join(", ", Enumerable.Repeat($"*a{n - 1}", 9))}]");

        Assert.Equal(Limits.TooLarge, Assert.Single(MistakesIn($"a0: &a0 lol\n{string.Join('\n', doubling)}")).Message);
        Assert.Equal(Limits.TooLarge, Assert.Single(MistakesIn(new string('#', Limits.ScenarioBytes + 1))).Message);
    }
}
