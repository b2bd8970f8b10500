using System.Text.Json;
using System.Text.RegularExpressions;

namespace SimCluster.Cli.Tests.Runs;

public sealed class EmbeddedRunTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("1", "DOTNET_PROCESSOR_COUNT", "1", false)]
    [InlineData("7", "DOTNET_EnableHWIntrinsic", "0", false)]
    [InlineData("7", "DOTNET_EnableHWIntrinsic", "0", true)]
    [InlineData("80", "DOTNET_MaxVectorTBitWidth", "512", false)]
    [InlineData("7", "DOTNET_MaxVectorTBitWidth", "128", true)]
    [InlineData("80", "DOTNET_MaxVectorTBitWidth", "512", true)]
    public async Task Tick_size_threads_and_vector_width_change_no_byte(
        string episodesPerTick, string variable, string value, bool isRetail)
    {
        using ChildProcess run = Tool.Start(
            ["run", Undisturbed.Scenario(_folder, isRetail), "--set", $"clock.episodes_per_tick={episodesPerTick}"], _folder.Root,
            new() { [variable] = value });
        (await run.Exit()).Succeeded();
        await Undisturbed.AssertSameAs(_folder.PathOf(isRetail ? "runs/retail" : "runs/online"), isRetail);
    }

    [Fact]
    public async Task A_run_that_is_killed_again_and_again_ends_with_the_same_bytes()
    {
        var random = new Random(3);
        string[] arguments = Undisturbed.Paced(_folder, seconds: 6, isRetail: true);
        for (int kill = 0; kill < 4; kill++, arguments = ["resume", "out"])
        {
            using ChildProcess run = Tool.Start(arguments, _folder.Root);

            // The first kill comes before anything is stored, and the others at some moment of the run.
            await Eventually.True(() => kill == 0 ? File.Exists(_folder.PathOf("out/run.json")) : EpisodeShown(run) >= 0, () => run.Errors);
            await Task.Delay(kill == 0 ? 0 : random.Next(500));
            run.Kill();
        }

        (await Tool.Run(_folder, "resume", "out")).Succeeded();
        await Undisturbed.AssertSameAs(_folder.PathOf("out"), isRetail: true);
        Assert.DoesNotContain(Directory.GetFiles(_folder.PathOf("out")), file => file.Contains("sqlite") || file.EndsWith(".partial"));
    }

    [Fact]
    public async Task A_run_that_is_killed_while_it_writes_its_results_shows_no_half_of_a_file()
    {
        string[] arguments =
            ["run", Undisturbed.Scenario(_folder), "--set", "episodes=2", "--set", "fleet={products: 100, locations: 50}", "--out", "out"];
        using ChildProcess run = Tool.Start(arguments, _folder.Root);
        await Eventually.True(() => BegunFiles().Any() || run.HasExited, () => run.Errors);
        run.Kill();

        string halfWritten = Assert.Single(BegunFiles());
        long bytes = new FileInfo(halfWritten).Length;
        Assert.False(File.Exists(_folder.PathOf("out/levels.csv")) || File.Exists(_folder.PathOf("out/summary.json")));
        (await Tool.Run(_folder, "resume", "out")).Succeeded();
        Assert.InRange(bytes, 1, new FileInfo(_folder.PathOf("out/levels.csv")).Length - 1);
        Assert.Equal([_folder.PathOf("out/levels.csv")], BegunFiles());

        IEnumerable<string> BegunFiles() => Directory.GetFiles(_folder.Root, "*levels.csv*", SearchOption.AllDirectories)
            .Where(file => new FileInfo(file) is { Exists: true, Length: > 0 });
    }

    [Fact]
    public async Task A_run_in_waves_that_is_killed_ends_with_the_bytes_of_one_that_fits()
    {
        string[] run = ["run", _folder.Write("big.yaml", """
            episodes: 30
            periods: 3
            max_stock: 12
            fleet: {products: 150, locations: 200}
            costs: {holding: 1, lost_sale: 3}
            demand: {type: poisson, mean: {uniform: [2, 6], per: product}}
            learners: [{algorithm: dp-lcb}, {algorithm: thompson}]
            """)];
        Task<Finished> whole = Tool.Run(_folder, [.. run, "--out", "whole"]);
        using (ChildProcess waves = Tool.Start([.. run, "--out", "waves", "--memory", "250MiB"], _folder.Root))
        {
            await Eventually.True(() => Regex.IsMatch(waves.Errors, "wave [2-9]") || waves.HasExited, () => waves.Errors);
        }

        (await Tool.Run(_folder, "resume", "waves")).Succeeded();
        (await whole).Succeeded();
        Assert.Equal(Undisturbed.Read(_folder.PathOf("whole")), Undisturbed.Read(_folder.PathOf("waves")));
        Assert.Equal(File.ReadAllText(_folder.PathOf("whole/comparisons.csv")), File.ReadAllText(_folder.PathOf("waves/comparisons.csv")));
        Assert.Matches("\"waves\": [1-9]", File.ReadAllText(_folder.PathOf("waves/summary.json")));
    }

    [Fact]
    public async Task A_run_that_died_before_its_first_save_does_not_finish_on_other_sales()
    {
        (await Tool.Run(_folder, "run", TestScenarios.History(_folder), "--out", "out", "--keep-state")).Succeeded();
        File.Delete(_folder.PathOf("out/state.sqlite"));
        string sales = File.ReadAllText(_folder.PathOf("sales.csv"));
        _folder.Write("sales.csv", Regex.Replace(sales, "(p1,shop,2024-01-01,).*", "${1}77"));

        AssertRefused(await Tool.Run(_folder, "resume", "out"), "sales.csv: The history has changed");
        _folder.Write("sales.csv", sales);
        (await Tool.Run(_folder, "resume", "out")).Succeeded();
    }

    [Fact]
    public async Task SIGTERM_saves_every_episode_and_the_folder_is_guarded_meanwhile()
    {
        string[] arguments =
            ["run", Undisturbed.Scenario(_folder), "--out", "out", "--set", "clock={episodes_per_tick: 40, tick_interval: 1h}"];
        using ChildProcess run = Tool.Start(arguments, _folder.Root);
        await Eventually.True(() => EpisodeShown(run) == 40, () => run.Errors);
        AssertRefused(await Tool.Run(_folder, "resume", "out"), "Another simcluster process is using this folder");
        AssertRefused(await Tool.Run(_folder, [.. arguments, "--force"]), "Another simcluster process is using this folder");

        run.Signal("TERM");
        Finished stopped = await run.Exit();
        Assert.Equal(130, stopped.ExitCode);
        Assert.Contains("simcluster resume out", stopped.Errors);
        AssertRefused(await Tool.Run(_folder, arguments), "finish its run with `simcluster resume`");

        (await Tool.Run(_folder, "resume", "out")).Succeeded();
        await Undisturbed.AssertSameAs(_folder.PathOf("out"));
        using var summary = JsonDocument.Parse(File.ReadAllText(_folder.PathOf("out/summary.json")));
        Assert.Equal(0, summary.RootElement.GetProperty("performance").GetProperty("replayed_episodes").GetInt64());
        Assert.Contains("already finished", (await Tool.Run(_folder, "resume", "out")).Succeeded().Errors);
    }

    [SkippableFact]
    public async Task A_disk_that_takes_no_more_stops_the_run_with_nothing_lost()
    {
        // A limit on file size stands in for a full disk. The runtime's own double mapping of code would meet it too.
        string[] limited = ["-c", "trap '' XFSZ; ulimit -f 600; exec \"$@\"", "bash", "dotnet", Tool.Assembly];
        using var run = new ChildProcess(
            ExternalProgram.Require("bash"), [.. limited, .. Undisturbed.Paced(_folder, seconds: 1)], _folder.Root,
            new() { ["DOTNET_EnableWriteXorExecute"] = "0" });
        Finished stopped = await run.Exit();
        Assert.Equal(1, stopped.ExitCode);
        Assert.Contains("state.sqlite: the disk is full", stopped.Errors);

        (await Tool.Run(_folder, "resume", "out")).Succeeded();
        await Undisturbed.AssertSameAs(_folder.PathOf("out"));
    }

    [Fact]
    public async Task A_failed_threshold_gives_code_3_and_the_written_scenario_repeats_the_run()
    {
        string threshold = "thresholds=[{learner: optimal, metric: mean_regret, min: 1}]";
        Assert.Equal(3, (await Tool.Run(_folder, "run", Undisturbed.Scenario(_folder), "--out", "first", "--set", threshold)).ExitCode);
        Assert.Equal(3, (await Tool.Run(_folder, "resume", "first")).ExitCode);

        _folder.Write("first/notes.txt", "mine");
        File.Copy(_folder.PathOf("first/scenario.yaml"), _folder.PathOf("again.yaml"));
        (await Tool.Run(_folder, "run", "again.yaml", "--out", "first", "--force", "--set", "thresholds=[]")).Succeeded();
        await Undisturbed.AssertSameAs(_folder.PathOf("first"));
        Assert.Equal("mine", File.ReadAllText(_folder.PathOf("first/notes.txt")));
    }

    [Fact]
    public async Task A_run_that_cannot_fit_is_refused_with_the_estimate_and_leaves_no_folder()
    {
        using ChildProcess run = Tool.Start(
            ["run", Undisturbed.Scenario(_folder), "--set", "fleet.products=100", "--set", "fleet.locations=1000", "--set",
                "clock.tick_interval=1s"],
            _folder.Root,
            new() { ["DOTNET_GCHeapHardLimit"] = "0x20000000" });
        Finished refused = await run.Exit();
        AssertRefused(refused, "0.50 GiB is available");
        Assert.Matches(@"200,000 product-locations need about \d+\.\d\d GiB", refused.Errors);
        Assert.False(Directory.Exists(_folder.PathOf("runs")));
    }

    [Fact]
    public async Task Fit_learns_from_a_recorded_trajectory_what_its_learner_did()
    {
        string scenario = _folder.Write("recorded.yaml", """
            episodes: 40
            periods: 3
            max_stock: 15
            fleet: {products: 3, locations: 1}
            costs: {holding: 1, lost_sale: 3}
            demand: {type: poisson, mean: 5, season: {amplitude: 0.5}}
            record: {first: 3}
            learners: [{name: km/1, algorithm: kaplan-meier}, {algorithm: dp-lcb}]
            """);
        (await Tool.Run(_folder, "run", scenario, "--out", "run")).Succeeded();
        (await Tool.Run(
            _folder, "fit", "run/trajectories-km-1.csv", "--periods", "3", "--holding", "1", "--lost-sale", "3", "--max-stock", "15",
            "--algorithm", "kaplan-meier", "--out", "fit"))
            .Succeeded();

        string[] learned = [.. Rows("run/levels.csv").Where(row => row[2] == "km/1").Select(row => row[4])];
        Assert.Equal(9, learned.Length);
        Assert.Equal(learned, Rows("fit/levels.csv").Select(row => row[3]));

        IEnumerable<string[]> Rows(string file) => File.ReadLines(_folder.PathOf(file)).Skip(1).Select(line => line.Split(','));
    }

    private static void AssertRefused(Finished finished, string cause)
    {
        Assert.Contains(cause, finished.Errors);
        Assert.Equal(2, finished.ExitCode);
    }

    /// <summary>
    /// The last episode that a progress line has named: -1 before the first line, and the largest number once the run has ended.
    /// </summary>
    private static int EpisodeShown(ChildProcess run) => run.HasExited
        ? int.MaxValue
        : Regex.Matches(run.Errors, @"episode (\d+) of").Select(match => int.Parse(match.Groups[1].Value)).LastOrDefault(-1);
}
