namespace SimCluster.Grains;

/// <summary>A fixed schedule of ticks. A late tick does not move it, so a fleet that cannot keep up shows a lag that grows.</summary>
internal sealed class Pace(TimeSpan? interval, TimeProvider time)
{
    private readonly long _started = time.GetTimestamp();
    private long _ticksStarted;

    public async Task NextTick(CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        if (Lateness() is { } lateness && lateness < TimeSpan.Zero)
        {
            await Task.Delay(-lateness, time, stop);
        }

        _ticksStarted++;
    }

    /// <summary>How long the next tick has been due.</summary>
    public TimeSpan Lag() => Lateness() is { } lateness && lateness > TimeSpan.Zero ? lateness : TimeSpan.Zero;

    private TimeSpan? Lateness() => time.GetElapsedTime(_started) - (interval * _ticksStarted);
}
