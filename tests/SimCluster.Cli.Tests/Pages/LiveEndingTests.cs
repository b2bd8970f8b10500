using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace SimCluster.Cli.Tests.Pages;

/// <summary>The command ends with its run, so each test reads the page only after the process has gone.</summary>
public sealed class LiveEndingTests
{
    /// <summary>Its learner waits in episode 5 while a file exists, so the page is surely open before the run can end.</summary>
    private const string Scenario = """
        episodes: 30
        periods: 2
        max_stock: 12
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: 5}
        fleet: {products: 1, locations: 4}
        learners: [{name: mine, algorithm: external, options: {stall: stall}}, {algorithm: greedy}]
        clock: {tick_interval: 50ms}
        thresholds: [{learner: greedy, metric: fill_rate, min: 0.1}]
        """;

    private static readonly string[] Learner = ["--learner", $"mine={Python.Command("tests/learners/unruly.py")}"];

    [SkippableFact]
    public async Task Every_ending_of_an_embedded_run_reaches_the_page()
    {
        Python.Require("numpy");
        await using Browser browser = await Browser.Start();
        using var folder = new ScratchFolder();
        await WatchEndings(browser, folder, arguments => Tool.Start([.. arguments, .. Learner], folder.Root), "Stopped and saved at");
    }

    [SkippableFact]
    public async Task A_page_that_is_still_loading_at_Ctrl_C_names_the_episode_that_was_saved()
    {
        await using Browser browser = await Browser.Start();
        using var folder = new ScratchFolder();
        string address = $"127.0.0.1:{FreePort.Next()}";
        using ChildProcess command = Tool.Start(
            [
                "run", folder.Write("a.yaml", Scenario), "--out", "out", "--http", address, "--set", "learners=[{algorithm: greedy}]",
                "--set", "episodes=100000", "--set", "clock.tick_interval=2ms",
            ],
            folder.Root);
        await Eventually.True(() => command.Errors.Contains("episodes/s") || command.HasExited, () => command.Errors);

        // No poll gets through, as if the command had ended before the page's scripts were ready.
        await browser.Page.RouteAsync("**/live.json", route => route.AbortAsync());
        await browser.Open($"http://{address}/");
        command.Signal("INT");
        await command.Exit();

        using var storage = new SqliteConnection($"Data Source={folder.PathOf("out/state.sqlite")};Pooling=False");
        storage.Open();
        using var query = new SqliteCommand("SELECT data FROM records WHERE key LIKE '%clock%'", storage);
        string clock = Encoding.UTF8.GetString((byte[])query.ExecuteScalar()!);
        int saved = int.Parse(Regex.Match(clock, "(?i)\"episode\":(\\d+)").Groups[1].Value);
        await browser.Shows("#status", "Stopped and saved");
        Assert.Equal($"Stopped and saved at episode {saved:#,0} of 100,000", await browser.Page.InnerTextAsync("#status"));
        Assert.False(await browser.Page.IsVisibleAsync("#problem"));
    }

    [SkippableFact]
    public async Task Every_ending_on_a_cluster_reaches_the_clients_page_and_the_silos()
    {
        Python.Require("numpy");
        await using Browser browser = await Browser.Start();
        using RealCluster cluster = await RealCluster.Start();
        SiloProcess silo = await cluster.StartSilo(["--redis", cluster.Address, .. Learner]);
        await WatchEndings(
            browser, cluster.Folder, arguments => cluster.Start([.. arguments, "--redis", cluster.Address]), "Stopped following at");

        await browser.Open(silo.Url);
        await browser.Shows("#status", "Finished 30 episodes, but its threshold failed");
        await browser.Shows("#next", cluster.Folder.PathOf("failed/report.html"));

        cluster.Start("run", "a.yaml", "--redis", cluster.Address, "--out", "cancelled", "--set", "clock.tick_interval=1h");
        await browser.Shows("#status", "Episode 1 of 30");
        (await cluster.Run("cancel", await browser.Page.InputValueAsync("#runs"), "--redis", cluster.Address)).Succeeded();
        await browser.Shows("#status", "Cancelled at episode 1 of 30");
        silo.Process.Signal("TERM");
        await silo.Process.Exit();
        await browser.Shows("#farewell", "This silo has stopped");
    }

    private static async Task WatchEndings(Browser browser, ScratchFolder folder, Func<string[], ChildProcess> start, string interrupted)
    {
        // One tab follows all three commands, since they serve the same port.
        (string path, int port) = (folder.Write("a.yaml", Scenario), FreePort.Next());
        await Watch(["run", path, "--out", "out"], ExitCode.Interrupted);
        await browser.Shows("#status", interrupted);
        await browser.Shows("#command", "simcluster resume out");
        Assert.DoesNotContain("report.html", await browser.Page.InnerTextAsync("main"));

        await Watch(["run", path, "--out", "held"], ExitCode.Done);
        await browser.Shows("#status", "Finished 30 episodes, and every threshold held");
        await browser.Shows("#result", "After 30 episodes");
        await browser.Shows(".held", "Threshold held: fill_rate of greedy");
        Assert.True(File.Exists(await browser.Page.InnerTextAsync("#command")));
        await browser.Page.WaitForFunctionAsync("() => document.querySelector('.plot').data.at(-1).x.at(-1) === 30");

        await Watch(["run", path, "--out", "failed", "--set", "thresholds.1.min=1"], ExitCode.ThresholdFailed);
        await browser.Shows("#status", "Finished 30 episodes, but its threshold failed");
        await browser.Shows(".failed", "Threshold FAILED: fill_rate of greedy");
        await browser.Shows("#command", "failed/report.html");

        async Task Watch(string[] arguments, int exitCode)
        {
            string stall = folder.Write("stall", "");
            using ChildProcess command = start([.. arguments, "--http", $"{port}"]);
            await (exitCode == ExitCode.Interrupted ? browser.OpenWhenServed($"http://127.0.0.1:{port}/", command) : Task.CompletedTask);
            await browser.Shows("#status", "Episode 4 of 30");
            await browser.Shows("#thresholds", exitCode == ExitCode.ThresholdFailed ? "Threshold failing" : "Threshold holding");
            if (exitCode == ExitCode.Interrupted)
            {
                command.Signal("INT");
            }

            File.Delete(stall);
            Assert.Equal(exitCode, (await command.Exit()).ExitCode);
            Assert.False(await browser.Page.IsVisibleAsync("#problem"));
        }
    }
}
