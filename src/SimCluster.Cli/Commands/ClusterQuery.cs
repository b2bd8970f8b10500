namespace SimCluster.Cli;

/// <summary>A short piece of work on a cluster, which gives up instead of waiting out an outage.</summary>
internal static class ClusterQuery
{
    private static readonly TimeSpan PatienceForSilos = TimeSpan.FromSeconds(5), PatienceForAnswers = TimeSpan.FromSeconds(45);
    private static readonly TimeSpan UsualAnswer = TimeSpan.FromSeconds(3);

    public static async Task Run(ClusterAccess access, Func<IGrainFactory, CancellationToken, Task> work, CancellationToken stop)
    {
        await using var cluster = await ClusterConnection.Open(access, PatienceForSilos, Terminal.Note, stop);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(PatienceForAnswers);
        try
        {
            Task done = work(cluster.Grains, patience.Token);
            while (await Task.WhenAny(done, Task.Delay(UsualAnswer, CancellationToken.None)) != done)
            {
                // The cluster gets over a lost silo by itself, but not over a fault in Redis.
                if (await cluster.Redis.Trouble() is { } trouble && !done.IsCompleted)
                {
                    await patience.CancelAsync();
                    throw new IOException($"The cluster at {access.Redis} cannot do this now. {trouble}");
                }
            }

            await done;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            throw new IOException(
                $"The cluster at {access.Redis} did not answer in {PatienceForAnswers.TotalSeconds} s. "
                + (await cluster.Trouble() ?? "Check its silos, and try again."));
        }
    }
}
