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
        silo.Process.Signal("TERM");
        await silo.Process.Exit();
        await browser.Shows("#farewell", "This silo has stopped");
    }

    private static async Task WatchEndings(Browser browser, ScratchFolder folder, Func<string[], ChildProcess> start, string interrupted)
    {
        string path = folder.Write("a.yaml", Scenario);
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
            (string stall, int port) = (folder.Write("stall", ""), FreePort.Next());
            using ChildProcess command = start([.. arguments, "--http", $"{port}"]);
            await browser.OpenWhenServed($"http://127.0.0.1:{port}/", command);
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
