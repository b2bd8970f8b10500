namespace SimCluster.Cli;

/// <summary>A short piece of work on a cluster, which gives up instead of waiting out an outage.</summary>
internal static class ClusterQuery
{
    private static readonly TimeSpan PatienceForSilos = TimeSpan.FromSeconds(5), PatienceForAnswers = TimeSpan.FromSeconds(45);

    public static async Task Run(string redis, Func<IGrainFactory, CancellationToken, Task> work, CancellationToken stop)
    {
        await using var cluster = await ClusterConnection.Open(HostAndPort.Parse("--redis", redis), PatienceForSilos, Terminal.Note, stop);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(PatienceForAnswers);
        try
        {
            await work(cluster.Grains, patience.Token);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            throw new IOException(
                $"The cluster at {redis} did not answer in {PatienceForAnswers.TotalSeconds} s. Check its silos, and try again.");
        }
    }
}
