namespace SimCluster.Hosting;

/// <summary>The live page's last answer. An open page keeps a request waiting for it, because the process then ends at once.</summary>
internal sealed class LastWord
{
    /// <summary>A browser has few connections to one host, so a page gives its own up now and then.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(20);

    /// <summary>A page that has only just opened, or is between two requests, comes back within this time.</summary>
    private static readonly TimeSpan PatienceForPage = TimeSpan.FromSeconds(1.5), PageIsOpenFor = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource<byte[]> _said = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _heard = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _lastAsked = long.MinValue / 2;

    public bool IsSaid => _said.Task.IsCompleted;

    public void Say(byte[] answer) => _said.TrySetResult(answer);

    /// <summary>A page that has been fetched will soon ask.</summary>
    public void Expect() => _lastAsked = Environment.TickCount64;

    /// <summary>Null if the end has not come, even after a wait.</summary>
    public async Task<byte[]?> Hear(bool waits, CancellationToken gone)
    {
        Expect();
        Task said = _said.Task.WaitAsync(waits ? LongestHold : TimeSpan.Zero, gone);
        await said.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!IsSaid)
        {
            return null;
        }

        _heard.TrySetResult();
        return await _said.Task;
    }

    /// <summary>Ends at once if no page has been asking.</summary>
    public async Task UntilHeard()
    {
        bool isOpen = Environment.TickCount64 - _lastAsked < PageIsOpenFor.TotalMilliseconds;
        await _heard.Task.WaitAsync(isOpen ? PatienceForPage : TimeSpan.Zero).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
