using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SimCluster.Cli.Tests.Commands;

public sealed class LoadTestGuideTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task The_guides_commands_go_from_nothing_to_a_guard()
    {
        Array.ForEach(["redis-server", "redis-cli"], program => ExternalProgram.Require(program));
        string steps = File.ReadAllText(Repository.PathOf("docs/load-testing.md")).Split("## Paces to expect")[0];

        // A busy machine may fail any tight limit on speed. A limit on the pace that is asked for gives the search a known answer instead.
        IEnumerable<string> blocks = Regex.Matches(steps, "(?s)```sh\n(.*?)```").Select(block => block.Groups[1].Value
            .Replace("6379", "$port").Replace("max: 0.1}", "max: 60}, {metric: ticks_per_second_asked, max: 205.5}"));

        // The silo must be the shell's own child.
        string script = $$"""
            set -e
            port={{FreePort.Next()}}
            simcluster() {
              if [ "$1" = serve ]; then exec dotnet '{{Tool.Assembly}}' "$@"; fi
              dotnet '{{Tool.Assembly}}' "$@" || [ $? = 3 ]
            }
            trap 'kill -9 $(jobs -p) 2> /dev/null || true' EXIT
            {{string.Concat(blocks)}}
            """;
        using var guide = new ChildProcess(ExternalProgram.Require("bash"), ["-c", script], _folder.Root);
        (await guide.Exit()).Succeeded();

        JsonNode limit = JsonNode.Parse(File.ReadAllText(_folder.PathOf("limit/summary.json")))!;
        Assert.InRange((double)limit["highest"]!, 205.5 / 1.1, 205.5);
        Assert.InRange((double)limit["lowest_failing"]!, 205.5, 205.5 * 1.1);
        Assert.Equal("ticks_per_second_asked", (string?)limit["failed_metric"]);
        Assert.True((bool)limit["confirmed"]!);
        Assert.Equal(31, File.ReadLines(_folder.PathOf("first/load/ticks.csv")).Count());
        Assert.Contains("ticks_per_second", File.ReadAllText(_folder.PathOf("verdict/summary.json")));
    }

    [Fact]
    public async Task Capacity_finds_the_largest_fleet_and_an_aborted_run_keeps_its_results()
    {
        // A count stands in for a time here, so that the answer is known: 7 products play 70 episodes.
        _folder.Write("counted.yaml", """
            episodes: 10
            periods: 1
            max_stock: 9
            fleet: {products: 7}
            costs: {holding: 1, lost_sale: 3}
            demand: {type: poisson, mean: 2}
            learners: [{algorithm: greedy}]
            record: {first: 1}
            clock: {episodes_per_tick: 1}
            thresholds: [{metric: episodes_played, max: 75, abort: true}, {metric: missed_ticks, max: 0},
                         {learner: greedy, metric: mean_regret, max: 0}]
            """);

        Finished found =
            (await Tool.RunApart(_folder, "capacity", "counted.yaml", "--vary", "fleet.products", "--out", "limit")).Succeeded();
        Finished aborted = await Tool.Run(_folder, "run", "counted.yaml", "--set", "fleet.products=20", "--out", "aborted");

        Assert.Contains("hold up to fleet.products=7. They held there 3 times", found.Output);
        Assert.Contains("But a threshold on results fails, which the search leaves aside: mean_regret of greedy", found.Output);
        Assert.Equal(7, (int)JsonNode.Parse(File.ReadAllText(_folder.PathOf("limit/summary.json")))!["highest"]!);
        Assert.Equal(3, aborted.ExitCode);
        Assert.Contains("aborted after 5 of 10 episodes", aborted.Errors);
        Assert.Contains("Threshold not measured: missed_ticks", aborted.Output);
        Assert.Contains("FAILED: episodes_played is 100,", aborted.Output);
        JsonNode summary = JsonNode.Parse(File.ReadAllText(_folder.PathOf("aborted/summary.json")))!;
        Assert.Equal((double)summary["learners"]![0]!["mean_regret"]!, (double)summary["thresholds"]![2]!["value"]!);
        Assert.Equal(1 + 5, File.ReadLines(_folder.PathOf("aborted/trajectories.csv")).Count());
    }

    [Fact]
    public async Task A_staged_search_gives_both_paces_of_one_stage_and_Ctrl_C_keeps_its_trials()
    {
        _folder.Write("staged.yaml", """
            periods: 1
            max_stock: 9
            costs: {holding: 1, lost_sale: 3}
            demand: {type: poisson, mean: 2}
            learners: [{algorithm: greedy}]
            clock: {stages: [{name: calm, ticks_per_second: 0.0001, duration: 3h}, {name: spike, ticks_per_second: 50, duration: 1s}]}
            thresholds: [{metric: ticks_per_second_asked, max: 1000, stage: spike}]
            """);
        using ChildProcess search = Tool.Start(["capacity", "staged.yaml", "--out", "limit"], _folder.Root);
        await Eventually.True(() => search.Errors.Contains("so expect about") || search.HasExited, () => search.Errors);

        search.Signal("INT");

        Finished stopped = await search.Exit();
        Assert.Equal(ExitCode.Interrupted, stopped.ExitCode);
        Assert.Contains("The search was stopped after 1 trial.", stopped.Output);
        JsonNode trial = JsonNode.Parse(File.ReadAllText(_folder.PathOf("limit/summary.json")))!["trials"]!.AsArray().Single()!;
        Assert.Equal((double)trial["load"]!, (double)trial["ticks_per_second_asked"]!, 1.0);
    }

    [Theory]
    [InlineData("There is no threshold on load", "--set", "thresholds=[]")]
    [InlineData("only in a run with a pace", "--set", "clock={}", "--vary", "fleet.products")]
    [InlineData("no number above 0 at 'fleet.shops'", "--vary", "fleet.shops")]
    public async Task A_search_that_cannot_be_made_is_refused(string cause, params string[] flags)
    {
        Finished refused = await Tool.Run(_folder, ["capacity", Repository.PathOf("examples/load-test.yaml"), "--out", "out", .. flags]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(cause, refused.Errors);
    }
}
