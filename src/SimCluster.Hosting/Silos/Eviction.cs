namespace SimCluster.Hosting;

/// <summary>Notices that the cluster goes on without this silo. Orleans' own handler aborts the process with a stack trace.</summary>
internal sealed class Eviction : IFatalErrorHandler
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource<string> _reason = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<string> Reason => _reason.Task;

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        _reason.TrySetResult("The cluster has evicted this silo, which did not answer for too long. No work is lost. Start it again.");

    /// <summary>
    /// Orleans keeps to the last table that it saw. So a silo would outlive a Redis that restarted empty, and new silos would form a
    /// second cluster beside it.
    /// </summary>
    public async Task WatchTable(RedisLink redis, IMembershipTable table, SiloAddress self, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stop))
        {
            // A Redis that does not answer may yet come back with its data.
            Task<IEnumerable<MembershipEntry>> reading = redis.Members(table, stop);
            await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (reading.IsCompletedSuccessfully && !(await reading).Any(silo => silo.SiloAddress.Equals(self)))
            {
                _reason.TrySetResult(
                    "Redis no longer lists this silo, and has probably restarted without its data. Start the silo again. "
                    + "To keep runs through a restart of Redis, set `appendonly yes` and keep its folder.");
            }
        }
    }
}
