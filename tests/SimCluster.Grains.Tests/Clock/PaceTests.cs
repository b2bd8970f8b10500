using Microsoft.Extensions.Time.Testing;

namespace SimCluster.Grains.Tests.Clock;

public class PaceTests
{
    private readonly FakeTimeProvider _time = new();

    [Fact]
    public async Task A_tick_waits_for_its_place_in_the_schedule()
    {
        var pace = new Pace(TimeSpan.FromSeconds(10), _time);
        await pace.NextTick(default);
        _time.Advance(TimeSpan.FromSeconds(3));
        Assert.Equal(TimeSpan.Zero, pace.Lag());

        Task second = pace.NextTick(default);
        _time.Advance(TimeSpan.FromSeconds(6));
        Assert.False(second.IsCompleted);
        _time.Advance(TimeSpan.FromSeconds(1));
        await second;
    }

    [Fact]
    public async Task Lag_grows_while_ticks_are_too_slow_and_shrinks_when_they_catch_up()
    {
        var pace = new Pace(TimeSpan.FromSeconds(10), _time);
        List<double> lags = [];
        foreach (int seconds in new[] { 14, 14, 5, 5 })
        {
            await pace.NextTick(default);
            _time.Advance(TimeSpan.FromSeconds(seconds));
            lags.Add(pace.Lag().TotalSeconds);
        }

        Assert.Equal([4, 8, 3, 0], lags);
    }
}
