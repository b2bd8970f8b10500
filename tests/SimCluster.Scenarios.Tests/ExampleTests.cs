using System.Text.RegularExpressions;

namespace SimCluster.Scenarios.Tests;

public class ExampleTests
{
    public static TheoryData<string> Paths => new(Examples.All);

    private static string Page => File.ReadAllText(Repository.PathOf("docs/scenarios.md"));

    [Theory]
    [MemberData(nameof(Paths))]
    public void An_example_reads_and_comes_back_the_same_when_stored_or_resolved(string path)
    {
        RunPlan plan = RunPlanner.Read(Repository.PathOf(path), []);

        Assert.DoesNotContain(plan.Notes, note => note.Key == "warning_demand_cut");
        foreach (RunPlan again in new[] { RunPlanner.Restore(plan.Stored.ToBytes()), Plans.Read(plan.ResolvedYaml) })
        {
            Assert.Equal(plan.ResolvedYaml, again.ResolvedYaml);
            Assert.Equal(plan.Shards.Select(shard => shard.ProductLocations), again.Shards.Select(shard => shard.ProductLocations));
            Assert.Equal(plan.Recorded, again.Recorded);
            Assert.Equal(plan.Notes, again.Notes);
            Assert.Equal(plan.Cells.Select(cell => cell.Label), again.Cells.Select(cell => cell.Label));
            Assert.Equal(LastScores(plan), LastScores(again));
        }

        IEnumerable<Core.Simulation.Score> LastScores(RunPlan of) =>
            of.Source.Open(of.Shards[^1], plan.Source.InputOf(plan.Shards[^1]))[^1].Play(episodes: 10)
                .Learners.Select(learner => learner.Score);
    }

    [Fact]
    public void Each_yaml_block_of_the_docs_reads_on_top_of_the_first()
    {
        string[] blocks = [.. Regex.Matches(Page, "```yaml\n(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value)];
        using var folder = new ScratchFolder();
        folder.Write("sales.csv", "date,bread\n" + string.Concat(Enumerable.Range(10, 14).Select(day => $"2024-01-{day},{day}\n")));

        Assert.True(blocks.Length > 5);
        Assert.All(blocks, block =>
        {
            string[] whole = block.Contains("type: history") ? [block] : [blocks[0], block];
            string yaml = string.Concat(whole.SelectMany(TopLevelKeys).Reverse().DistinctBy(text => text.Split(':')[0]));
            Assert.True(RunPlanner.Read(folder.Write("docs.yaml", yaml), []).ProductLocations > 0);
        });

        static string[] TopLevelKeys(string block) => Regex.Split(block, @"^(?=\w)", RegexOptions.Multiline);
    }
}
