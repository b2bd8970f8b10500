using System.Diagnostics.Metrics;
using System.Net;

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
