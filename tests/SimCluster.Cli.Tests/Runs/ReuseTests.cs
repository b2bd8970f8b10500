namespace SimCluster.Cli.Tests.Runs;

public sealed class ReuseTests : IDisposable
{
    private const string Scenario = """
        episodes: 12
        periods: 2
        max_stock: 16
        repeats: 2
        fleet: {products: 32, locations: 10, groups: [{name: steady}, {name: dear, costs: {holding: 2}}]}
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: 5}
        learners: [{algorithm: thompson}, {algorithm: greedy}]
        sweep: {demand.mean: [2, 3, 4, 6]}
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_grown_sweep_has_the_bytes_of_one_run_whole()
    {
        string[] run = ["run", _folder.Write("a.yaml", Scenario)], grown = [.. run, "--set", "sweep.demand.mean=[1, 3, 4, 5, 6]"];
        Finished[] first = await Task.WhenAll(Tool.Run(_folder, [.. run, "--out", "old"]), Tool.Run(_folder, [.. grown, "--out", "whole"]));
        Array.ForEach(first, finished => finished.Succeeded());

        Finished[] reusing = await Task.WhenAll(
            Tool.Run(_folder, [.. grown, "--reuse", "old", "--out", "grown"]),
            Tool.Run(_folder, [.. grown, "--reuse", "old", "--out", "other", "--set", "costs.lost_sale=4"]));

        Array.ForEach(reusing, finished => finished.Succeeded());
        Assert.Contains("Reusing 3 of 5 cells", reusing[0].Output + reusing[0].Errors);
        Assert.Contains("Reusing 0 of 5 cells", reusing[1].Output + reusing[1].Errors);
        Assert.All(
            Directory.GetFiles(_folder.PathOf("whole"), "*.csv"),
            file => Assert.Equal(File.ReadAllText(file), File.ReadAllText(_folder.PathOf($"grown/{Path.GetFileName(file)}"))));
    }

    [Fact]
    public async Task An_unfinished_folder_is_refused()
    {
        string[] run = ["run", _folder.Write("a.yaml", Scenario)];
        using (ChildProcess slow = Tool.Start([.. run, "--out", "old", "--set", "clock.tick_interval=1m"], _folder.Root))
        {
            await Eventually.True(() => File.Exists(_folder.PathOf("old/run.json")), () => slow.Errors);
            slow.Kill();
        }

        Finished refused = await Tool.Run(_folder, [.. run, "--reuse", "old", "--out", "new"]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("is not finished. Finish it first with `simcluster resume`", refused.Errors);
    }
}
