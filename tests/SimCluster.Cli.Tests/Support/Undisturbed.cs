namespace SimCluster.Testing;

/// <summary>Two scenarios, and the CSV files of their plain embedded runs, which every other way of running them must match.</summary>
internal static class Undisturbed
{
    public const int Episodes = 80;

    private static readonly string[] Files = ["units.csv", "levels.csv", "regret.csv"];
    private static readonly Lazy<Task<string[]>> Expected = new(() => RunPlainly(false)), ExpectedOfRetail = new(() => RunPlainly(true));

    /// <summary>The retail one has real shelves, demand that moves, and a product whose pool spans shards.</summary>
    public static string Scenario(ScratchFolder folder, bool isRetail = false) =>
        folder.Write("chain.yaml", isRetail ? TestScenarios.Retail(Episodes, storesOfLargest: 260) : TestScenarios.Online(Episodes));

    /// <summary>Arguments that pace the run, so that a test has time to disturb it.</summary>
    public static string[] Paced(ScratchFolder folder, int seconds, bool isRetail = false) =>
    [
        "run", Scenario(folder, isRetail), "--out", "out",
        "--set", $"clock={{tick_interval: {seconds * 1000 / Episodes}ms, checkpoint_interval: 700ms}}",
    ];

    public static async Task AssertSameAs(string outputFolder, bool isRetail = false) =>
        Assert.Equal(await (isRetail ? ExpectedOfRetail : Expected).Value, Read(outputFolder));

    public static string[] Read(string outputFolder) =>
        [
            .. Files.Select(name => Path.Combine(outputFolder, name)).Concat(Directory.GetFiles(outputFolder, "trajectories*").Order())
                .Select(path => System.Text.Encoding.Latin1.GetString(File.ReadAllBytes(path))),
        ];

    private static async Task<string[]> RunPlainly(bool isRetail)
    {
        using var folder = new ScratchFolder();
        (await Tool.Run(folder, "run", Scenario(folder, isRetail), "--out", "out")).Succeeded();
        return Read(folder.PathOf("out"));
    }
}
