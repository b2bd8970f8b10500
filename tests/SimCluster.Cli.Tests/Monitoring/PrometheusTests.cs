using System.Text.Json.Nodes;

namespace SimCluster.Cli.Tests.Monitoring;

public sealed class PrometheusTests
{
    private const string Hostile = """</script><img src=x onerror=alert(1)> "a\b" |.*""";
    private const int Units = 120;

    private const string Scenario = $$$"""
        name: short
        episodes: 32
        periods: 4
        max_stock: 12
        tags: {team: '{{{Hostile}}}'}
        fleet: {products: 6, locations: 10, groups: [{name: steady}, {name: '{{{Hostile}}}', demand: {season: {amplitude: 0.8}} }]}
        costs: {holding: 1, lost_sale: 3}
        demand: {type: poisson, mean: {uniform: [2, 4], per: product}, shifts: [{episode: 6, factor: 0.9}]}
        learners:
          - {name: aggregated, algorithm: dp-lcb, estimator: aggregated}
          - {name: '{{{Hostile}}}', algorithm: thompson}
        clock: {episodes_per_tick: 2, tick_interval: 100ms, checkpoint_interval: 1s}
        thresholds: [{learner: aggregated, metric: mean_regret, min: 0}]
        """;

    [SkippableFact]
    public async Task On_two_silos_every_panel_has_data_that_agrees_with_the_summary_and_outlasts_a_move_of_the_clock()
    {
        using RealCluster cluster = await RealCluster.Start();
        SiloProcess[] silos = await Task.WhenAll(cluster.StartSilo(), cluster.StartSilo());
        string scenario = cluster.Folder.Write("scenario.yaml", Scenario);

        // This client is scraped too, so its run always has two sets of series, as any run has while its clock moves.
        int clientPort = FreePort.Next();
        using var prometheus = new RealPrometheus(silos[0].HttpPort, silos[1].HttpPort, clientPort);
        string[] run = ["run", scenario, "--redis", cluster.Address];
        cluster.Start([.. run, "--http", $"{clientPort}", "--set", "name=long", "--set", "episodes=100000"]);
        await prometheus.Ready();
        await prometheus.WaitFor("count(up == 1) == 3");
        (await cluster.Run([.. run, "--out", "short"])).Succeeded();
        JsonNode summary = JsonNode.Parse(File.ReadAllText(cluster.Folder.PathOf("short/summary.json")))!;
        string finished = (string)summary["run"]!;
        await prometheus.WaitFor($"simcluster_run_running{{run='{finished}'}} == 0");
        await prometheus.WaitFor("count(simcluster_regret_mean{run=~'long.*'}) == 4");
        string running = (await prometheus.LabelValues("simcluster_run_running", "run")).Single(name => name != finished);

        await EveryQueryHasData(prometheus, finished, running);
        await FiguresAgreeWith(summary, prometheus);
        foreach (SiloProcess silo in silos)
        {
            await (await Scrape.Of(silo.Url)).PassPromtool();
            JsonNode live = JsonNode.Parse(await Scrape.Http.GetStringAsync($"{silo.Url}/live.json"))!;
            Assert.Equal([running, finished], live["runs"]!.AsArray().Select(shown => (string?)shown!["run"]));
        }

        await NothingDoublesOrResetsWhenTheClockMoves(prometheus, silos, running);
    }

    [SkippableFact]
    public async Task A_learner_that_leads_but_loses_on_a_group_sets_off_alerts_and_an_embedded_run_that_ends_well_does_not()
    {
        using var folder = new ScratchFolder();
        int[] ports = [FreePort.Next(), FreePort.Next()];
        using var prometheus = new RealPrometheus(ports);
        await prometheus.Ready();
        await prometheus.WaitFor("count(up) == 2");

        // The pace makes sure that Prometheus sees each run under way.
        string[] run = ["run", folder.Write("calm.yaml", """
            episodes: 520
            periods: 7
            max_stock: 35
            costs: {holding: 1, lost_sale: 3}
            demand: {type: poisson, mean: {uniform: [6, 12], per: product}}
            fleet: {products: 4, locations: 5, groups: [{name: steady}, {name: seasonal, demand: {season: {amplitude: 0.8}}}]}
            learners: [{name: period-wise, algorithm: dp-lcb}, {name: aggregated, algorithm: dp-lcb, estimator: aggregated}]
            clock: {episodes_per_tick: 20, tick_interval: 100ms}
            """)];
        Finished[] ended = await Task.WhenAll(
            Tool.RunApart(folder, [.. run, "--http", $"{ports[0]}", "--out", "well"]),
            Tool.RunApart(folder,
            [
                .. run, "--http", $"{ports[1]}", "--set", "name=hidden", "--set", "episodes=900",
                "--set", "fleet.groups.steady.products=32", "--set", "thresholds=[{learner: aggregated, metric: mean_regret, max: 2000}]",
            ]));

        Assert.Equal([0, 3], ended.Select(one => one.ExitCode));
        await prometheus.WaitFor("ALERTS{alertname='SimClusterThresholdFailed', run='hidden', alertstate='firing'}");
        await prometheus.WaitFor("last_over_time(ALERTS{alertname='SimClusterLeaderLosesOnGroup', group='seasonal'}[5m])");
        await prometheus.WaitFor("max(max_over_time(up[3s])) == 0");
        Assert.Empty(await prometheus.Now("last_over_time(ALERTS{run='calm', alertstate='firing'}[5m])"));
        Assert.Empty(await prometheus.Now("ALERTS{run!='hidden'}"));
        JsonNode summary = JsonNode.Parse(File.ReadAllText(folder.PathOf("well/summary.json")))!;
        double[] last = await prometheus.Now("last_over_time(simcluster_regret_mean{run='calm', learner='aggregated'}[5m])");
        Assert.Equal((double)summary["learners"]![1]!["mean_regret"]!, Assert.Single(last), 1e-6);
    }

    [SkippableFact]
    public async Task A_chain_with_no_regret_fills_its_dashboard_and_the_warehouses_agree_with_the_summary()
    {
        using var folder = new ScratchFolder();
        int port = FreePort.Next();
        using var prometheus = new RealPrometheus(port);
        await prometheus.Ready();
        await prometheus.WaitFor("count(up) == 1");
        string scenario = folder.Write("chain.yaml", """
            episodes: 30
            periods: 4
            fleet: {products: 2, locations: 3, groups: [{name: fresh}]}
            costs: {holding: 1, lost_sale: 9}
            supply: {lead_time: 1}
            warehouse: {lead_time: 2, holding: 0.3}
            demand: {type: poisson, mean: 4}
            learners: [{algorithm: moving-average}]
            clock: {episodes_per_tick: 1, tick_interval: 100ms}
            """);

        (await Tool.RunApart(folder, ["run", scenario, "--http", $"{port}", "--out", "out"])).Succeeded();

        foreach (string query in Dashboard.All.Single(each => (string?)each.Json["uid"] == "simcluster-chain").Queries)
        {
            Assert.True((await prometheus.History(Dashboard.Fill(query))).Any(line => line.Any(double.IsFinite)), $"No data for {query}");
        }

        JsonNode learner = JsonNode.Parse(File.ReadAllText(folder.PathOf("out/summary.json")))!["learners"]![0]!;
        double[] shipped = await prometheus.Now("last_over_time(simcluster_warehouse_fill_ratio[5m])");
        Assert.Equal((double)learner["warehouse_fill_rate"]!, Assert.Single(shipped), 1e-9);
    }

    [SkippableTheory]
    [InlineData("check", "config", "deploy/prometheus/prometheus.yml")]
    [InlineData("test", "rules", "deploy/prometheus/alerts.test.yml")]
    public async Task Promtool_accepts(params string[] arguments)
    {
        using var promtool = new ChildProcess(ExternalProgram.Require("promtool"), arguments, Repository.Root);
        (await promtool.Exit()).Succeeded();
    }

    [Fact]
    public void The_rule_test_fires_every_alert()
    {
        string[] alerts =
        [
            .. File.ReadLines(Repository.PathOf("deploy/prometheus/alerts.yml")).Where(line => line.Contains("- alert:"))
                .Select(line => line.Split(' ')[^1]),
        ];
        string tests = File.ReadAllText(Repository.PathOf("deploy/prometheus/alerts.test.yml"));

        Assert.NotEmpty(alerts);
        Assert.All(alerts, alert => Assert.Matches($@"alertname: {alert}\s+exp_alerts:\s+- exp_labels", tests));
    }

    private static bool OfWarehouses(string query) => query.Contains("_warehouse_");

    private static async Task EveryQueryHasData(RealPrometheus prometheus, string finished, string running)
    {
        Assert.Equal(3, Dashboard.All.Count);
        foreach (Dashboard dashboard in Dashboard.All)
        {
            foreach (string query in dashboard.Queries.Where(query => !OfWarehouses(query)))
            {
                await HasData(Dashboard.Fill(query));
                await HasData(Dashboard.Fill(query, running, Hostile));
            }

            // The shift came too early to be marked, and nothing is promoted, so the marks' queries must be valid and find nothing.
            foreach (JsonNode? mark in dashboard.Json["annotations"]!["list"]!.AsArray())
            {
                Assert.Empty(await prometheus.Now(Dashboard.Fill((string)mark!["expr"]!, finished)));
            }

            Assert.Equal([running, finished], await ChoicesOf("run"));
            Assert.Equal([Hostile, "aggregated"], await ChoicesOf("learner"));

            Task<string[]> ChoicesOf(string variable)
            {
                string query = (string)dashboard.Variables.Single(each => (string?)each["name"] == variable)["query"]!;
                string[] arguments = Dashboard.Fill(query)["label_values(".Length..^1].Split(", ");
                return prometheus.LabelValues(arguments[0], arguments[1]);
            }
        }

        Task HasData(string query) => Eventually.True(
            async () => (await prometheus.History(query)).Any(line => line.Any(double.IsFinite)), () => $"No data for {query}");
    }

    private static async Task FiguresAgreeWith(JsonNode summary, RealPrometheus prometheus)
    {
        (string Panel, string Field)[] pairs =
        [
            ("Cumulative regret, learner against learner", "mean_regret"), ("Regret of the whole fleet", "total_regret"),
            ("Gap per episode", "mean_final_gap"), ("At the optimum", "share_at_optimum"), ("Fill rate", "fill_rate"),
            ("Stock-out rate", "stock_out_rate"), ("Realised cost", "mean_realised_cost"),
        ];
        foreach (JsonNode? learner in summary["learners"]!.AsArray())
        {
            foreach ((string panel, string field) in pairs)
            {
                double expected = (double)learner![field]!;
                Assert.Equal(expected, await Shown(panel, (string?)learner["name"]), 1e-9 * expected);
            }
        }

        foreach ((string panel, string field) in new[]
        {
            ("Pace asked", "ticks_per_second_asked"), ("Pace held", "ticks_per_second_held"),
            ("Response time, p99", "response_p99_seconds"),
        })
        {
            Assert.Equal((double)summary["performance"]![field]!, await Shown(panel), 1e-9);
        }

        double[][] groups = await Lines("Regret by group", "aggregated");
        Assert.Equal(
            summary["groups"]!.AsArray().Select(group => (double)group!["learners"]![0]!["mean_regret"]!).Order(),
            groups.Select(line => line[^1]).Order(), (expected, shown) => Math.Abs(expected - shown) < 1e-9);
        double worst = (await Lines("The ten worst product-locations", "aggregated")).Max(line => line[^1]);
        Assert.Equal((double)summary["learners"]![0]!["max_regret"]!, worst);
        await prometheus.WaitFor($"absent({Dashboard.Fill(Dashboard.QueryOf(pairs[0].Panel), (string?)summary["run"])})");
        Assert.Equal((double)summary["performance"]!["episodes_played"]!, await Shown("Episodes played"));
        Assert.Equal((double)summary["episodes"]!, await Shown("Episode reached"));
        await prometheus.WaitFor($"({Dashboard.Fill(Dashboard.QueryOf("Silos"))}) == 2");
        await prometheus.WaitFor($"({Dashboard.Fill(Dashboard.QueryOf("Running"))}) == 1");

        // On a busy machine a scrape may time out, which leaves a hole.
        async Task<double> Shown(string panel, string? learner = null) => Assert.Single(await Lines(panel, learner))[^1];

        Task<double[][]> Lines(string panel, string? learner) =>
            prometheus.History(Dashboard.Fill(Dashboard.QueryOf(panel), (string?)summary["run"], learner));
    }

    private static async Task NothingDoublesOrResetsWhenTheClockMoves(RealPrometheus prometheus, SiloProcess[] silos, string run)
    {
        string regret = "Cumulative regret, learner against learner";

        // The sources are scraped in turn, so the floor is what the one that is behind has shown.
        double regretBefore = await Floor($"simcluster_regret_mean{{run='{run}', learner='aggregated'}}");
        double episodeBefore = await Floor($"simcluster_episode_reached{{run='{run}'}}");
        DateTimeOffset before = DateTimeOffset.UtcNow;

        await MoveTheClock(prometheus, silos, run);

        Assert.All(await Line(regret), shown => Assert.True(shown >= regretBefore));
        Assert.All(await Line("Episodes played"), shown => Assert.True(shown >= episodeBefore * Units));
        Assert.All(await Line("Product-locations"), shown => Assert.Equal(Units, shown));
        Assert.Equal(1, (await Line("Running")).Max());
        string played = Dashboard.Fill(Dashboard.QueryOf("Episodes played"), run, "aggregated");
        string reached = Dashboard.Fill(Dashboard.QueryOf("Episode reached"), run);
        Assert.Equal([Units], Assert.Single(await prometheus.History($"({played}) / ({reached})")).Distinct());

        async Task<double> Floor(string selector) => (await prometheus.History(selector)).Min(line => line[^1]);

        async Task<double[]> Line(string panel) =>
            Assert.Single(await prometheus.History(Dashboard.Fill(Dashboard.QueryOf(panel), run, "aggregated"), before));
    }

    private static async Task MoveTheClock(RealPrometheus prometheus, SiloProcess[] silos, string run)
    {
        double[] reached = (await Scrape.Of(silos[0].Url)).Values("simcluster_episode_reached", run);
        (SiloProcess holder, SiloProcess other) = reached.Length > 0 ? (silos[0], silos[1]) : (silos[1], silos[0]);
        holder.Process.Signal("TERM");
        (await holder.Process.Exit()).Succeeded();

        string onOther = $"simcluster_episode_reached{{run='{run}', instance='127.0.0.1:{other.HttpPort}'}}";
        await prometheus.WaitFor($"changes({onOther}[5m]) >= 2");
        await prometheus.WaitFor($"({Dashboard.Fill(Dashboard.QueryOf("Product-locations by silo"))}) == {Units}");
    }
}
