namespace SimCluster.Cli;

internal static class RunCollection
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    /// <summary>The results are safe in the folder by now, so a cluster that does not answer is only worth a warning.</summary>
    public static async Task Confirm(IGrainFactory grains, RunProgress judged, bool deletesResults, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(Patience);
        try
        {
            var client = new RunClient(grains, judged.Run, patience.Token);
            await (judged.Thresholds.Count > 0 ? client.Conclude(judged) : Task.CompletedTask);
            await (deletesResults ? client.MarkCollected() : Task.CompletedTask);
        }
        catch (OperationCanceledException)
        {
            Terminal.Warn($"The cluster still holds a copy of the results. `simcluster cancel {judged.Run}` deletes it.");
        }
    }
}
