using Orleans.Runtime.Messaging;

namespace SimCluster.Grains;

/// <summary>The waits between tries of something whose outcome was unknown. They stay short, since recovery waits on them.</summary>
internal sealed class Backoff
{
    /// <summary>Awaits without throwing, and stays on the grain's scheduler.</summary>
    public const ConfigureAwaitOptions Quietly = ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext;

    private int _milliseconds = 2;

    /// <summary>Whether the trouble has lasted long enough to tell the user.</summary>
    public bool IsLong => _milliseconds > 500;

    public static string Describe(Exception failure) => failure switch
    {
        _ when failure.Message.Contains("OOM command", StringComparison.Ordinal) =>
            "Redis is out of memory. Raise its maxmemory, or cancel another run.",
        _ when failure.Message.Contains("MISCONF", StringComparison.Ordinal) => "Redis cannot write to its disk. Free some space there.",
        _ when failure.Message.Contains("Redis", StringComparison.Ordinal) => "Redis does not answer.",
        TimeoutException or OrleansMessageRejectionException or ConnectionFailedException => "A silo does not answer.",
        _ => failure.Message.Split('\n')[0],
    };

    /// <summary>Repeats an idempotent call until its outcome is known.</summary>
    public static async Task Retry(Func<Task> call, CancellationToken stop, Action<string>? onTrouble = null)
    {
        for (var backoff = new Backoff(); ; await backoff.Wait(stop))
        {
            try
            {
                await call().WaitAsync(stop);
                return;
            }
            catch (Exception unknown) when (unknown is not RunFailedException && !stop.IsCancellationRequested)
            {
                if (backoff.IsLong)
                {
                    onTrouble?.Invoke(Describe(unknown));
                }
            }
        }
    }

    public Task Wait(CancellationToken stop) => Task.Delay(_milliseconds = Math.Min(2 * _milliseconds, 1000), stop);
}
