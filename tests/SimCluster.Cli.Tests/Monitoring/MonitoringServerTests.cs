using System.Diagnostics.Metrics;
using System.Net;
using System.Net.Sockets;

namespace SimCluster.Cli.Tests.Monitoring;

public sealed class MonitoringServerTests : IAsyncLifetime
{
    private readonly RunBoard _board = new(TimeProvider.System);
    private MonitoringServer _server = null!;

    public async Task InitializeAsync() =>
        _server = await MonitoringServer.Start(HostAndPort.Parse("--http", $"{FreePort.Next()}"), new MonitoredProcess { Board = _board });

    public async Task DisposeAsync() => await _server.DisposeAsync();

    /// <summary>Passes both of OpenTelemetry's limits: 2,000 series of one metric, and 1,000 metrics of one process.</summary>
    [Fact]
    public async Task Thousands_of_runs_leave_no_series_and_crowd_out_none()
    {
        string[] idle = [.. (await Scrape.Of(_server.Url)).Series.Order()];
        foreach (int[] numbers in Enumerable.Range(0, 3000).Chunk(50))
        {
            Array.ForEach(numbers, number => _board.Post(Running($"run-{number}", regret: number, "only")));

            Scrape scrape = await Scrape.Of(_server.Url);

            Assert.Equal(numbers.Select(number => (double)number), scrape.Values("simcluster_regret_mean").Order());
            Assert.Equal(numbers.Length, scrape.Values("simcluster_episodes_total", "run=").Length);
            Array.ForEach(numbers, number => _board.Withdraw($"run-{number}"));
        }

        Assert.Equal(Own(idle), Own((await Scrape.Of(_server.Url)).Series));

        static IEnumerable<string> Own(IEnumerable<string> series) =>
            series.Where(name => name.StartsWith("simcluster_", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Only_the_latest_ended_runs_keep_their_series()
    {
        for (int number = 0; number < 3 * RunBoard.MostEndedRuns; number++)
        {
            RunProgress run = Running($"run-{number}", regret: number, "only");
            _board.Post(run);
            _board.Post(run with { Phase = RunPhase.Finished });
            Assert.Contains(number, (await Scrape.Of(_server.Url)).Values("simcluster_regret_mean"));
        }

        Scrape scrape = await Scrape.Of(_server.Url);
        Assert.Equal(new double[RunBoard.MostEndedRuns], scrape.Values("simcluster_run_running"));
        Assert.Equal(new double[RunBoard.MostEndedRuns], scrape.Values("simcluster_checkpoint_age_seconds"));
    }

    [Fact]
    public async Task Many_runs_of_the_most_learners_all_get_their_series_after_the_first_tick()
    {
        string[] runs = [.. Enumerable.Range(0, 15).Select(number => $"run-{number}")];
        string[] learners = [.. Enumerable.Range(0, Limits.Learners).Select(number => $"learner-{number}")];
        Array.ForEach(runs, run => _board.Post(Running(run, regret: 0)));
        Assert.Empty((await Scrape.Of(_server.Url)).Values("simcluster_gap_spread"));

        Array.ForEach(runs, run => _board.Post(Running(run, regret: 1, learners)));

        Scrape[] atOnce = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Scrape.Of(_server.Url)));
        Assert.All(atOnce, scrape => Assert.Equal(15 * Limits.Learners * 5, scrape.Values("simcluster_gap_spread", "learner=").Length));
    }

    [Fact]
    public async Task The_worst_product_locations_may_change_at_every_scrape_and_only_the_latest_have_series()
    {
        foreach (int[] numbers in Enumerable.Range(1, 200).Chunk(10))
        {
            WorstStanding[] worst = [.. numbers.Select(number => new WorstStanding($"P{number}", "L1", 0, number))];
            _board.Post(Running("run", 0) with { Learners = [new LearnerStanding("only") { Worst = worst }] });

            double[] shown = (await Scrape.Of(_server.Url)).Values("simcluster_worst_loss", "product=");

            Assert.Equal(numbers.Select(number => (double)number), shown.Order());
        }
    }

    [SkippableFact]
    public async Task Any_text_is_safe_as_a_name_a_tag_or_a_group_and_a_repeated_threshold_has_one_series()
    {
        const string Text = "a\"} 1\nforged{b=\"\\";
        var failed = ThresholdResult.Final(new Threshold(Text, "mean_regret", null, 2) { Group = Text }, value: 3);
        _board.Post(Running("run", 0) with
        {
            Name = Text,
            Tags = new Dictionary<string, string> { [Text] = Text, ["run"] = "other" },
            Groups = [new GroupStanding(Text, Text, 1, 7, 0, 0, 1)],
            Thresholds = [failed, failed, ThresholdResult.NotMeasured(new Threshold(null, "missed_ticks", null, 0))],
        });

        Scrape scrape = await Scrape.Of(_server.Url);

        Assert.Equal([1, 1], scrape.Values("simcluster_run_tag", "run=\"run\""));
        Assert.Equal([3, 5], scrape.Values("simcluster_threshold_outcome").Order());
        Assert.Equal([3], scrape.Values("simcluster_threshold_value"));
        Assert.DoesNotContain("forged", scrape.Names);
        await scrape.PassPromtool();
    }

    [Fact]
    public async Task A_connection_beyond_the_limit_is_closed()
    {
        var address = new Uri(_server.Url);
        TcpClient[] clients =
            [.. Enumerable.Range(0, SlowReaders.MostConnections + 1).Select(_ => new TcpClient(address.Host, address.Port))];
        try
        {
            bool[] answered = await Task.WhenAll(clients.Select(IsAnswered));

            Assert.Equal(SlowReaders.MostConnections, answered.Count(yes => yes));
        }
        finally
        {
            Array.ForEach(clients, client => client.Dispose());
        }

        static async Task<bool> IsAnswered(TcpClient client)
        {
            try
            {
                await client.Client.SendAsync("GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"u8.ToArray());
                return await client.Client.ReceiveAsync(new byte[1]) > 0;
            }
            catch (SocketException)
            {
                return false;
            }
        }
    }

    /// <summary>Orleans skips the work of an instrument that nobody listens to. Dropping its values later would not.</summary>
    [Fact]
    public void Instruments_that_are_not_shown_stay_switched_off()
    {
        using var orleans = new Meter("Microsoft.Orleans");

        Assert.True(orleans.CreateCounter<int>("orleans-messaging-rejected").Enabled);
        Assert.False(orleans.CreateCounter<int>("orleans-catalog-activation-created").Enabled);
        Assert.False(orleans.CreateHistogram<double>("orleans-app-requests-latency").Enabled);
    }

    [SkippableTheory]
    [InlineData("</script><img src=x onerror=alert(1)>", "</script><img src=x onerror=alert(1)>")]
    [InlineData("a\"} 1\nforged{b=\"\\", "a\\\"} 1\\nforged{b=\\\"\\\\")]
    [InlineData("été 週 🛒", "été 週 🛒")]
    public async Task A_learner_name_stays_one_label(string name, string written)
    {
        _board.Post(Running("run", regret: 7, name));

        Scrape scrape = await Scrape.Of(_server.Url);

        Assert.Contains($"simcluster_regret_mean{{learner=\"{written}\",run=\"run\"}} 7\n", scrape.Text);
        Assert.DoesNotContain("forged", scrape.Names);
        await scrape.PassPromtool();
    }

    [Theory]
    [InlineData("", HttpStatusCode.OK, "text/html")]
    [InlineData("live.json", HttpStatusCode.OK, "application/json")]
    [InlineData("metrics", HttpStatusCode.OK, "text/plain")]
    [InlineData("healthz", HttpStatusCode.ServiceUnavailable, "text/plain")]
    [InlineData("simcluster.dll", HttpStatusCode.NotFound, "text/plain")]
    public async Task Before_a_silo_is_up_every_route_answers_and_none_takes_a_write(string path, HttpStatusCode status, string type)
    {
        using HttpResponseMessage read = await Scrape.Http.GetAsync(_server.Url + path);
        using HttpResponseMessage write = await Scrape.Http.PostAsync(_server.Url + path, null);

        Assert.Equal((status, type), (read.StatusCode, read.Content.Headers.ContentType?.MediaType));
        Assert.Equal(["nosniff"], read.Headers.GetValues("X-Content-Type-Options"));
        Assert.Equal(["frame-ancestors 'none'"], read.Headers.GetValues("Content-Security-Policy"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, write.StatusCode);
    }

    [Fact]
    public void The_live_page_has_every_running_run_and_the_three_that_ended_last()
    {
        RunProgress[] oldestFirst =
        [
            Ended("long", RunPhase.Finished, second: 9), Running("first", 0), Ended("old", RunPhase.Finished, second: 1),
            Ended("failed", RunPhase.Failed, second: 2), Ended("cancelled", RunPhase.Cancelled, second: 3), Running("second", 0),
            Ended("unstarted", RunPhase.Submitting, second: 10),
        ];

        Assert.Equal(["second", "first", "long", "cancelled", "failed"], LiveFeed.Choose(oldestFirst).Select(run => run.Run));

        static RunProgress Ended(string run, RunPhase phase, int second) =>
            new(run, phase, 1, 1, 1) { Load = new RunLoad { LastTick = DateTimeOffset.FromUnixTimeSeconds(second) } };
    }

    private static RunProgress Running(string run, double regret, params string[] learners) => new(run, RunPhase.Running, 1, 2, 3)
    {
        Learners = [.. learners.Select(name => new LearnerStanding(name) { MeanRegret = regret, GapQuantiles = [1, 2, 3, 4, 5] })],
    };
}
