namespace SimCluster.Cli.Tests.Folders;

/// <summary>--force as users meet it, with real processes.</summary>
public sealed class ForceTests : IDisposable
{
    private const string Small = """
        episodes: 4
        periods: 2
        max_stock: 9
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: 3}
        record: {first: 1}
        learners: [{algorithm: greedy}]
        """;

    private static readonly string[] FitFlags = ["--periods", "2", "--holding", "1", "--lost-sale", "3", "--force"];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Old_results_and_the_users_files_outlast_a_forced_run_until_it_has_results()
    {
        (await Tool.Run(_folder, "run", _folder.Write("small.yaml", Small), "--out", "out")).Succeeded();
        _folder.Write("out/trajectories-mine.csv", "mine");
        Dictionary<string, string> before = Contents(_folder.PathOf("out"));
        string[] replay = ["run", "small.yaml", "--out", "out", "--force", "--set", "demand={type: history, file: out/trajectories.csv}"];
        Directory.CreateSymbolicLink(_folder.PathOf("link"), "out");

        Assert.Contains("trajectories.csv, which is an input", (await Tool.Run(_folder, replay)).Errors);
        Assert.Contains("is an input", (await Tool.Run(_folder, ["fit", "out/levels.csv", "--out", "link", .. FitFlags])).Errors);
        Assert.Equal(before, Contents(_folder.PathOf("out")));

        using (ChildProcess slow = Tool.Start(
            [.. replay, "--set", "record=null", "--set", "clock={episodes_per_tick: 2, tick_interval: 1h}"], _folder.Root))
        {
            await Eventually.True(() => slow.Errors.Contains("episode 2 of") || slow.HasExited, () => slow.Errors);
            Finished fit = await Tool.Run(_folder, ["fit", "out/trajectories.csv", "--out", "out", .. FitFlags]);
            Assert.Contains("Another simcluster process is using this folder", fit.Errors);
        }

        Assert.All(before.Keys.Where(name => name is not ("run.json" or ".simcluster-files")), name =>
            Assert.Equal(before[name], File.ReadAllText(_folder.PathOf($"out/{name}"))));
        (await Tool.Run(_folder, "resume", "out")).Succeeded();
        Dictionary<string, string> after = Contents(_folder.PathOf("out"));
        Assert.Equal(before.Keys.Order(), after.Keys.Order());
        Assert.Equal(before["trajectories.csv"], after["trajectories.csv"]);
        Assert.Contains("type: history", after["scenario.yaml"]);
    }

    [SkippableFact]
    public async Task A_run_that_the_cluster_refuses_leaves_the_folder_as_it_was()
    {
        using RealCluster cluster = await RealCluster.Start();
        string[] run = ["run", cluster.Folder.Write("small.yaml", Small), "--out", "out", "--force"];
        Task<Finished> first = cluster.Run(run);
        await cluster.StartSilo();
        (await first).Succeeded();
        Dictionary<string, string> before = Contents(cluster.Folder.PathOf("out"));

        Finished refused = await cluster.Run(
        [
            .. run, "--redis", cluster.Address, "--set", "fleet={products: 100, locations: 100}", "--set", "record=null",
            "--memory", "100MiB",
        ]);

        Assert.Contains("product-locations need about", refused.Errors);
        Assert.Equal(before, Contents(cluster.Folder.PathOf("out")));
    }

    private static Dictionary<string, string> Contents(string folder) =>
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllText);
}
