namespace SimCluster.Cli.Tests.Runs;

public class TightRunTests
{
    private const string Scenario = """
        periods: 7
        episodes: 600
        max_stock: 30
        fleet: {products: 2, locations: 2}
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: 10, season: {amplitude: 0.5}}
        learners:
          - {name: practical, algorithm: dp-lcb}
          - {name: tight, algorithm: dp-lcb, confidence: tight}
          - {name: pooled, algorithm: dp-lcb, confidence: tight, estimator: aggregated}
        """;

    [Fact]
    public async Task The_resolved_scenario_gives_the_same_bytes_without_vector_instructions()
    {
        using var folder = new ScratchFolder();
        (await Tool.Run(folder, "run", folder.Write("tight.yaml", Scenario), "--out", "first")).Succeeded();

        using ChildProcess again = Tool.Start(
            ["run", "first/scenario.yaml", "--out", "second"], folder.Root, new() { ["DOTNET_EnableHWIntrinsic"] = "0" });
        (await again.Exit()).Succeeded();

        Assert.Contains("confidence: tight", File.ReadAllText(folder.PathOf("first/scenario.yaml")));
        Assert.Equal(File.ReadAllText(folder.PathOf("first/units.csv")), File.ReadAllText(folder.PathOf("second/units.csv")));
    }

    [Theory]
    [InlineData("practical", "0")]
    [InlineData("tight", "4")]
    public async Task Fit_needs_fewer_records_with_tight(string confidence, string level)
    {
        using var folder = new ScratchFolder();
        string rows = string.Concat(Enumerable.Range(1, 5).Select(episode => $"p,l,{episode},1,9,4\n"));
        string sales = folder.Write("sales.csv", "product,location,episode,period,stock,sales\n" + rows);

        (await Tool.Run(
            folder, "fit", sales, "--periods", "1", "--holding", "1", "--lost-sale", "3", "--algorithm", "dp-ucb",
            "--confidence", confidence, "--out", "out")).Succeeded();

        string[][] table = [.. File.ReadLines(folder.PathOf("out/levels.csv")).Select(line => line.Split(','))];
        Assert.Equal(level, table[1][Array.IndexOf(table[0], "level")]);
    }
}
