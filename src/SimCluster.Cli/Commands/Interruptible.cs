namespace SimCluster.Cli;

internal static class Interruptible
{
    /// <summary>Nothing can cancel a read from a stalled pipe. So it gets a thread of its own, which Ctrl-C leaves behind.</summary>
    public static T Read<T>(Func<T> read, CancellationToken stop) =>
        Task.Factory.StartNew(read, stop, TaskCreationOptions.LongRunning, TaskScheduler.Default).WaitAsync(stop).GetAwaiter().GetResult();
}
