namespace SimCluster.Grains;

/// <summary>
/// Holds ticks to their schedule, starting now with <paramref name="firstTick"/>. A late tick does not move the schedule, so a fleet
/// that cannot keep up shows a lag that grows.
/// </summary>
internal sealed class Pace(Schedule? schedule, long firstTick, TimeProvider time)
{
    private readonly long _started = time.GetTimestamp();

    public async Task WaitFor(long tick, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();

        // A timer counts whole milliseconds, and may fire a little early.
        while (Lateness(tick) is < 0 and double early)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(-early * 1000)), time, stop);
        }
    }

    /// <summary>The seconds since a tick was due, which are negative before then. NaN if there is no schedule.</summary>
    public double Lateness(long tick) => schedule is null
        ? double.NaN
        : Math.Round(time.GetElapsedTime(_started).TotalSeconds - (schedule.DueSeconds(tick) - schedule.DueSeconds(firstTick)), 6);
}
