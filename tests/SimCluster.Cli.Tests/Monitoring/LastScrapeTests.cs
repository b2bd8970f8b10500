using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace SimCluster.Cli.Tests.Monitoring;

public sealed class LastScrapeTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly LastScrape _lastScrape;

    public LastScrapeTests() => _lastScrape = new LastScrape(_time);

    /// <summary>Each number is the time from one scrape to the next, and the last is the time until the run ends.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData(17, 3)]
    [InlineData(6, 5, 5, 1)]
    [InlineData(15, 14, 1, 1)]
    [InlineData(12, 60, 50)]
    [InlineData(null, 60, 1)]
    [InlineData(null, 5, 5, 30)]
    public async Task It_waits_only_for_a_scrape_that_is_due_soon(int? seconds, params int[] gaps)
    {
        foreach (int gap in gaps)
        {
            await Scrape(Task.CompletedTask);
            _time.Advance(TimeSpan.FromSeconds(gap));
        }

        Assert.Equal(seconds, _lastScrape.Patience?.TotalSeconds);
    }

    [Fact]
    public async Task A_reader_that_is_not_Prometheus_is_not_waited_for()
    {
        await _lastScrape.Watch(new DefaultHttpContext(), _ => Task.CompletedTask);

        Assert.Null(_lastScrape.Patience);
    }

    [Fact]
    public async Task A_scrape_that_was_under_way_does_not_end_the_wait_but_the_next_one_does()
    {
        var earlier = new TaskCompletionSource();
        Task underWay = Scrape(earlier.Task), wait = _lastScrape.Wait(LastScrape.LongestWait, default);

        earlier.SetResult();
        await underWay;
        Assert.False(wait.IsCompleted);

        await Scrape(Task.CompletedTask);
        await Eventually.True(() => wait.IsCompletedSuccessfully, () => "The wait did not end.");
    }

    [Fact]
    public async Task The_wait_ends_quietly_when_no_scrape_comes_or_the_user_stops_it()
    {
        Task[] waits = [_lastScrape.Wait(LastScrape.Slack, default), _lastScrape.Wait(LastScrape.LongestWait, new(canceled: true))];

        _time.Advance(LastScrape.Slack);

        await Eventually.True(() => waits.All(wait => wait.IsCompletedSuccessfully), () => "A wait did not end.");
    }

    private Task Scrape(Task answer) =>
        _lastScrape.Watch(new DefaultHttpContext { Request = { Headers = { [LastScrape.ScraperHeader] = "5" } } }, _ => answer);
}
