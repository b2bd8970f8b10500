using Microsoft.AspNetCore.Http;

namespace SimCluster.Hosting;

/// <summary>Lets a command that ends with its run wait until Prometheus has read the run's last figures.</summary>
internal sealed class LastScrape(TimeProvider time)
{
    /// <summary>Prometheus sends this with every scrape. A person with curl does not, and will not come back on a schedule.</summary>
    public const string ScraperHeader = "X-Prometheus-Scrape-Timeout-Seconds";

    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20), Slack = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long? _latest;
    private (TimeSpan Earlier, TimeSpan Later) _gaps;

    /// <summary>How long to wait for one more scrape. It is null if none is expected soon enough.</summary>
    public TimeSpan? Patience
    {
        get
        {
            lock (_gate)
            {
                if (_latest is not { } latest)
                {
                    return null;
                }

                // Two Prometheus servers leave a short gap and a long one in turn. A single scrape does not show its interval.
                TimeSpan interval = _gaps.Earlier > _gaps.Later ? _gaps.Earlier : _gaps.Later;
                TimeSpan left = (interval == TimeSpan.Zero ? LongestWait : interval + Slack) - time.GetElapsedTime(latest);
                return left > TimeSpan.Zero && left <= LongestWait ? left : null;
            }
        }
    }

    public async Task Watch(HttpContext context, RequestDelegate scrape)
    {
        TaskCompletionSource? answered = context.Request.Headers.ContainsKey(ScraperHeader) ? Begin() : null;
        await scrape(context);
        answered?.SetResult();
    }

    /// <summary>Only a scrape that begins from now on will do, since one under way may have read older figures.</summary>
    public async Task Wait(TimeSpan patience, CancellationToken stop)
    {
        Task next;
        lock (_gate)
        {
            next = _next.Task;
        }

        await next.WaitAsync(patience, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private TaskCompletionSource Begin()
    {
        lock (_gate)
        {
            _gaps = (_gaps.Later, _latest is { } latest ? time.GetElapsedTime(latest) : TimeSpan.Zero);
            _latest = time.GetTimestamp();
            return Interlocked.Exchange(ref _next, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        }
    }
}
