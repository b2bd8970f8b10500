using System.Text.Json.Nodes;

namespace SimCluster.Cli.Tests.Commands;

/// <summary>The runs here are copies of one that release 0.1.0 wrote, with their times replaced.</summary>
public sealed class CompareCommandTests : IDisposable
{
    private static readonly string s_released = Repository.PathOf("tests/SimCluster.Cli.Tests/Fixtures/finished/0.1.0");

    private readonly ScratchFolder _folder = new();

    public CompareCommandTests()
    {
        foreach ((int index, double seconds) in new[] { 1.0, 1.1, 0.9 }.Index())
        {
            CopyRun($"before/{index}", seconds);
            CopyRun($"after/{index}", 2 * seconds);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_failed_guard_exits_with_3_and_the_files_are_written_all_the_same()
    {
        Finished compared = await Tool.Run(
            _folder, "compare", "before", "after/", "--out", "changes", "--guard", "run_seconds=20%", "--guard", "pooled:mean_regret=0%");

        Assert.Equal(3, compared.ExitCode);
        Assert.Contains("Guard FAILED: run_seconds went from 997 ms to 1.99 s in after (+100.0%)", compared.Output);
        Assert.Contains("the results are the same as the baseline's", compared.Output);
        JsonNode summary = JsonNode.Parse(File.ReadAllText(_folder.PathOf("changes/summary.json")))!;
        Assert.Equal([false, true], summary["guards"]!.AsArray().Select(guard => (bool)guard!["held"]!));
    }

    [Fact]
    public void Force_replaces_a_comparison_and_its_csv_file_does_not_depend_on_timing()
    {
        Assert.Equal(3, Compare(["before", "after"], "changes", "run_seconds=20%"));
        string csv = File.ReadAllText(_folder.PathOf("changes/results.csv"));
        Array.ForEach([0, 1, 2], index => CopyRun($"after/{index}", 1));

        Assert.Equal(0, Compare(["before", "after"], "changes", "run_seconds=20%"));

        Assert.Equal(csv, File.ReadAllText(_folder.PathOf("changes/results.csv")));
        Assert.Empty(Directory.GetFiles(_folder.PathOf("changes"), "*.kept"));
    }

    [Theory]
    [InlineData("before", "changes", "", "Give at least two folders")]
    [InlineData("before nowhere", "changes", "", "nowhere: There is no such folder")]
    [InlineData("before after/0/summary.json", "changes", "", "This is a file")]
    [InlineData("before .", "changes", "", "Neither this folder nor any folder in it holds a run")]
    [InlineData("before after", "after/1", "", "which is an input")]
    [InlineData("before after/0", "changes", "run_seconds=20%", "is a single run, which cannot tell a change in speed from noise. Run")]
    [InlineData("before after", "changes", "response_p99_seconds=20%", "did not measure response_p99_seconds")]
    [InlineData("before after", "changes", "calm:run_seconds=20%", "has no stage 'calm'")]
    [InlineData("before after", "changes", "poled:mean_regret=20%", "Did you mean 'pooled'?")]
    public void A_mistake_is_refused_and_nothing_is_written(string sides, string output, string guard, string message)
    {
        string[] before = Directory.GetFileSystemEntries(_folder.Root, "*", SearchOption.AllDirectories);

        Assert.Contains(message, Assert.Throws<BadInputException>(() => Compare(sides.Split(' '), output, guard)).Message);

        Assert.Equivalent(before, Directory.GetFileSystemEntries(_folder.Root, "*", SearchOption.AllDirectories), strict: true);
    }

    [Theory]
    [InlineData("run.json", "\"exit_code\": 0", "\"exit_code\": null", "This run has not finished")]
    [InlineData("scenario.yaml", "holding: 1", "holding: 2", "Its 'costs.holding' differs")]
    public void A_run_that_does_not_belong_in_its_side_is_refused_by_name(string file, string text, string edited, string message)
    {
        _folder.Write($"after/2/{file}", File.ReadAllText(Path.Combine(s_released, file)).Replace(text, edited));

        var refusal = Assert.Throws<BadInputException>(() => Compare(["before", "after"], "changes"));

        Assert.StartsWith($"{Path.Combine(_folder.PathOf("after"), "2")}: {message}", refusal.Message);
    }

    [Fact]
    public void A_stage_can_be_guarded_and_other_machines_are_pointed_out()
    {
        foreach ((string run, double p99) in new[] { ("old/0", 0.1), ("old/1", 0.11), ("new/0", 0.5), ("new/1", 0.55) })
        {
            CopyRun(run, 1, summary =>
            {
                summary["cores"] = p99 < 0.2 ? 8 : 2;
                summary["performance"]!["stages"] = new JsonArray(new JsonObject { ["name"] = "peak", ["response_p99_seconds"] = p99 });
            });
        }

        Assert.Equal(3, Compare(["old", "new"], "changes", "peak:response_p99_seconds=20%"));
        Assert.Contains("machines_differ", File.ReadAllText(_folder.PathOf("changes/summary.json")));
    }

    private int Compare(string[] sides, string output, string guard = "") =>
        CompareCommand.Compare([.. sides.Select(_folder.PathOf)], guard == "" ? [] : [guard], _folder.PathOf(output), force: true, default);

    private void CopyRun(string name, double seconds, Action<JsonNode>? edit = null)
    {
        Directory.CreateDirectory(_folder.PathOf(name));
        foreach (string file in Directory.GetFiles(s_released))
        {
            File.Copy(file, _folder.PathOf($"{name}/{Path.GetFileName(file)}"), overwrite: true);
        }

        JsonNode summary = JsonNode.Parse(File.ReadAllText(Path.Combine(s_released, "summary.json")))!;
        summary["performance"]!["run_seconds"] = seconds;
        edit?.Invoke(summary);
        _folder.Write($"{name}/summary.json", summary.ToJsonString());
    }
}
