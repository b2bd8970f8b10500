using System.Diagnostics;

namespace SimCluster.Hosting;

/// <summary>
/// Finds out what a cluster's run is waiting for, by asking Redis and the silos directly. The run's clock cannot be relied on to
/// say, since it may be the one that hangs.
/// </summary>
internal sealed class StallWatch(ClusterConnection cluster, string run, Action<string> report)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly Stopwatch _sinceMove = new();
    private Task _enquiry = Task.CompletedTask;
    private double? _shareDone;

    public static RunFailedException Lost() => new(
        "The run is lost: Redis no longer holds it, and has probably restarted without its data. Start the silos again if they have "
        + "stopped. `simcluster resume` then plays the run from its first episode, with the same results.",
        isBadInput: false);

    /// <summary>Awaits a call, and makes enquiries for as long as it is overdue.</summary>
    public async Task Await(Task call)
    {
        while (await Task.WhenAny(call, Task.Delay(Patience)) != call)
        {
            Enquire();
        }

        await call;
    }

    /// <summary>A clock may answer and yet stand still.</summary>
    public void Saw(RunProgress progress)
    {
        if (progress.ShareDone != _shareDone)
        {
            _shareDone = progress.ShareDone;
            _sinceMove.Restart();
        }
        else if (_sinceMove.Elapsed.TotalSeconds > Patience.TotalSeconds + progress.Load.TickIntervalSeconds)
        {
            Enquire();
        }
    }

    /// <summary>Starts an enquiry unless one is under way, and throws if the last one found the run lost.</summary>
    private void Enquire()
    {
        lock (_gate)
        {
            if (_enquiry.IsCompleted)
            {
                _enquiry.GetAwaiter().GetResult();
                _enquiry = FindCause();
            }
        }
    }

    private async Task FindCause()
    {
        double? stalledAt = _shareDone;
        Task<string?> trouble = cluster.Trouble();

        // A run that has never been seen to play may not be stored yet.
        if (stalledAt is not null && await cluster.Redis.HoldsRun(run) == false)
        {
            throw Lost();
        }

        if (await trouble is { } cause && stalledAt == _shareDone)
        {
            report(cause);
        }

        await Task.Delay(Patience);
    }
}
