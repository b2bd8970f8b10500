using Microsoft.Extensions.Hosting;

namespace SimCluster.Grains;

/// <summary>Wakes the clock of every run that needs one, since its silo may have died and its client may be gone.</summary>
internal sealed class Watchdog(RunList runs, IGrainFactory grains, LocalShards shards) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private long _mostProductLocations;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            // Whatever fails now, be it storage or a silo, is tried again in the next round.
            await WakeClocks().WaitAsync(Interval, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            ReturnFreedMemory();
        }
    }

    private async Task WakeClocks() => await Task.WhenAll(
        (await runs.Read()).Where(entry => entry.Needs == RunNeed.Clock).Select(entry => grains.GetGrain<IClockGrain>(entry.Run).Wake()));

    /// <summary>An idle silo allocates too little for the collector ever to notice that a run has gone.</summary>
    private void ReturnFreedMemory()
    {
        long held = shards.ProductLocations;
        if (held == 0 && _mostProductLocations > 0)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        _mostProductLocations = held == 0 ? 0 : Math.Max(held, _mostProductLocations);
    }
}
