using Microsoft.Playwright;

namespace SimCluster.Cli.Tests.Pages;

public sealed class BrowserTests : IDisposable
{
    private const string Script = "</script><img src=x onerror=alert(1)>";

    /// <summary>What plotly itself would read as a link, a field and an entity.</summary>
    private const string PlotlyMarkup = "<a href=x>%{y}</a> &amp;";

    private const string Scenario = $$$"""
        name: '{{{Script}}}'
        episodes: 60
        periods: 4
        max_stock: 20
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: 5}
        fleet:
          products: 4
          locations: 3
          groups: [{name: '{{{Script}}}'}, {name: seasonal, demand: {season: {amplitude: 0.8}} }]
        learners:
          - {name: '{{{Script}}}', algorithm: thompson, estimator: period-wise}
          - {name: '{{{PlotlyMarkup}}}', algorithm: thompson, estimator: aggregated}
        clock: {episodes_per_tick: 10}
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public async Task The_report_draws_offline_and_names_stay_text()
    {
        await using Browser browser = await Browser.Start();
        (await Tool.Run(_folder, "run", _folder.Write("a.yaml", Scenario), "--out", "out")).Succeeded();

        await browser.Open(new Uri(_folder.PathOf("out/report.html")).AbsoluteUri);

        Assert.InRange(await browser.DrawnCharts(), 13, 26);
        await browser.Shows(".finding", "After 60 episodes");
        await browser.Shows(".legendtext", PlotlyMarkup);
        await browser.Shows(".xtick", Script[..20]);
        await browser.AssertShownAsText(Script);
        Assert.StartsWith("<svg", await browser.Saved("Save as SVG"));
        Assert.Matches("^\"series\",\"Episode\",.*\n\"</script>.*\",1,\\d", await browser.Saved("Save data as CSV"));

        await browser.Page.GetByRole(AriaRole.Searchbox).FillAsync("seasonal-3 L2");
        await browser.Shows(".detail h3", "Product seasonal-3, location L2");
        string[] row = File.ReadLines(_folder.PathOf("out/units.csv")).First(line => line.StartsWith("seasonal-3,L2,")).Split(',');
        await browser.Shows(".detail td", Figures.Number(double.Parse(row[3])));
        await browser.Shows(".detail th", PlotlyMarkup);
        Assert.Equal(0, await browser.Page.Locator("main img").CountAsync());
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task On_a_phone_the_reader_of_a_sweep_chooses_a_pair_touches_a_tile_and_saves_its_map()
    {
        await using Browser browser = await Browser.Start(new() { ViewportSize = new() { Width = 380, Height = 800 } });
        (await Tool.Run(
            _folder, "run", _folder.Write("a.yaml", Scenario), "--out", "out", "--set", "episodes=2", "--set", "fleet.groups=[{name: all}]",
            "--set", "sweep.demand.mean=[1, 1.1, 6, 14]", "--set", "learners=[{name: low, algorithm: fixed, levels: 2}, "
            + $"{{name: '{PlotlyMarkup}', algorithm: fixed, levels: 8}}, {{name: high, algorithm: fixed, levels: 16}}]")).Succeeded();

        await browser.Open(new Uri(_folder.PathOf("out/report.html")).AbsoluteUri);
        await browser.Shows(".choice .legendtext", PlotlyMarkup);
        Assert.Equal(4, await browser.Page.Locator(".choice .heatmap-label").CountAsync());
        await browser.Page.SelectOptionAsync(".choice select", new SelectOptionValue { Label = "low against high" });
        await browser.Shows(".choice p", "the win passes from low to high");
        await browser.Page.Locator(".choice .nsewdrag").ClickAsync(new() { Position = new() { X = 10, Y = 10 } });

        await browser.Shows(".choice .pointed", "demand.mean=1");
        Assert.Matches("(?s)(?=.*low against high, by mean regret)(?=.*too close to call)", await browser.Saved("Save as SVG"));
        Assert.Matches("\n\"14\",\"\",\"high\",1\n$", await browser.Saved("Save data as CSV"));
        Assert.Empty(browser.Faults);
    }

    [SkippableFact]
    public async Task The_live_page_follows_a_paced_run_and_outlives_it()
    {
        await using Browser browser = await Browser.Start();
        string host = $"127.0.0.1:{FreePort.Next()}";
        using ChildProcess run = Tool.Start(
            ["run", _folder.Write("a.yaml", Scenario), "--http", host, "--set", "episodes=20000", "--set", "clock.tick_interval=250ms"],
            _folder.Root);

        await browser.OpenWhenServed($"http://{host}/", run);
        await browser.DrawnCharts();
        const string LastDrawn = "document.querySelector('.plot').data.at(-1).x.at(-1)";
        double drawn = await browser.Page.EvaluateAsync<double>(LastDrawn);

        await browser.Page.WaitForFunctionAsync($"() => {LastDrawn} > {drawn}");
        await browser.Shows("#status", "of 20,000");
        await browser.AssertShownAsText(Script);
        Assert.Empty(browser.Faults);

        run.Kill();
        await browser.Shows("#problem", "The server is not answering");
        await browser.DrawnCharts();
    }

    [SkippableFact]
    public async Task The_live_page_waits_for_runs_and_offers_a_choice_of_several()
    {
        await using Browser browser = await Browser.Start();
        string address = $"http://127.0.0.1:{FreePort.Next()}/behind/a/proxy/", json = LivePage.Json([]);
        await browser.Page.RouteAsync(address, route => route.FulfillAsync(new() { Body = LivePage.Html(), ContentType = "text/html" }));
        await browser.Page.RouteAsync(address + "ending.json", _ => { });
        await browser.Page.RouteAsync(address + "live.json", route => route.FulfillAsync(new() { Body = json }));
        RunPlan plan = RunPlanner.Parse(Scenario);

        await browser.Open(address);
        await browser.Shows("#status", "No runs yet");

        json = LivePage.Json([RunAt("old", RunPhase.Cancelled, 7), RunAt("new", RunPhase.Running, 0)]);
        await browser.Shows("#status", "Episode 0 of 60");

        await browser.Page.SelectOptionAsync("#runs", "old");
        await browser.Shows("#status", "Cancelled at episode 7");
        Assert.Empty(browser.Faults);

        LiveRun RunAt(string id, RunPhase phase, int episode) =>
            new(plan, new RunProgress(id, phase, episode, 60, plan.ProductLocations), []);
    }
}
