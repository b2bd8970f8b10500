using System.Text.Json.Nodes;

namespace SimCluster.Cli.Tests.Commands;

public sealed class SolveCommandTests : IDisposable
{
    /// <summary>One more unit above 1 costs 0.7 + 0.2 in holding and saves 3 x 0.1, and one less misses 3 x 0.3 and saves 0.7.</summary>
    private const string Scenario = """
        periods: 2
        max_stock: 2
        costs: {holding: 1, lost_sale: 3}
        demand: {type: table, values: [0, 1, 2], probabilities: [0.7, 0.2, 0.1]}
        """;

    private readonly ScratchFolder _folder = new();

    public SolveCommandTests() => _folder.Write("s.yaml", Scenario);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Json_gives_the_optimum_and_the_gap_by_period()
    {
        JsonNode answer = JsonNode.Parse((await Solve("--levels", "0,2", "--json")).Succeeded().Output)!;

        Assert.Equal("[1,1]", answer["levels"]!.ToJsonString());
        Assert.Equal(2, (double)answer["cost"]!, 1e-12);
        Assert.Equal(0.8, (double)answer["gap"]!, 1e-12);
        Assert.Equal([0.2, 0.6], answer["gap_by_period"]!.AsArray().GetValues<double>().Select(part => Math.Round(part, 12)));
    }

    [Fact]
    public async Task Levels_on_a_grid_are_in_the_users_units()
    {
        Finished solved = await Solve("--set", "demand={type: normal, mean: 1, sd: 0.2}", "--set", "periods=1", "--levels", "1.495");

        Assert.Matches(@"1\.14 +1\.5 ", solved.Succeeded().Output);
        Assert.Contains("step of 0.01. The gap under unrounded demand is at most 0.16 more", solved.Output);
    }

    [Theory]
    [InlineData("1", "Give 2 levels")]
    [InlineData("1,3", "from 0 to max_stock, 2")]
    public async Task Bad_levels_are_bad_input(string levels, string cure)
    {
        Finished refused = await Solve("--levels", levels);

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Contains(cure, refused.Errors);
    }

    [Fact]
    public async Task A_real_shelf_prints_what_the_docs_show_and_prices_given_reorder_points()
    {
        string docs = File.ReadAllText(Repository.PathOf("docs/methods.md")).Split("## How orders are planned")[1];
        _folder.Write("s.yaml", docs.Split("```yaml\n")[1].Split("```")[0]);
        JsonNode answer = JsonNode.Parse((await Solve("--levels", "23", "--reorder-points", "17", "--json")).Succeeded().Output)!;

        Assert.Contains((await Solve()).Succeeded().Output, docs);
        Assert.Equal(11.61815, (double)answer["given_cost"]!, 1e-5);
        Assert.Equal(11.61815 - 11.46306, (double)answer["gap"]!, 2e-5);
        Assert.InRange((double)answer["planner_cost"]!, (double)answer["cost"]!, (double)answer["levels_cost"]!);
    }

    [Fact]
    public async Task A_real_shelf_with_too_many_states_is_refused_with_their_number()
    {
        Finished refused = await Solve("--set", "supply={lead_time: 60}");

        Assert.Equal(2, refused.ExitCode);
        Assert.Matches(@"needs about \d\.?\d?e\d+ states", refused.Errors);
    }

    private Task<Finished> Solve(params string[] flags) => Tool.Run(_folder, ["solve", "s.yaml", .. flags]);
}
