namespace SimCluster.Hosting;

/// <summary>
/// Fails a client's open calls when a silo leaves, so that they are made again at once. Orleans would wait out the time-out of
/// each call that went through that silo. Which ones did is not known, but all are safe to repeat.
/// </summary>
internal sealed class CallsToLostSilos : IOutgoingGrainCallFilter
{
    /// <summary>Orleans takes in the new list just after it is read. A call that was repeated sooner could go the same way again.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(100);

    private TaskCompletionSource _nextLoss = new();

    public CallsToLostSilos(Gateways gateways) => gateways.SiloLeft += () => _ = FailOpenCalls();

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        Task loss = _nextLoss.Task, call = context.Invoke();
        await (await Task.WhenAny(call, loss) == call ? call : throw new SiloUnavailableException("A silo has left the cluster."));
    }

    private async Task FailOpenCalls()
    {
        await Task.Delay(Settling);
        Interlocked.Exchange(ref _nextLoss, new TaskCompletionSource()).SetResult();
    }
}
