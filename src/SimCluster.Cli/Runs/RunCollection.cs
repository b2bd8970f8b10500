namespace SimCluster.Cli;

internal static class RunCollection
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    /// <summary>Lets the cluster delete a run's results. They are safe in the folder, so failing to is only worth a warning.</summary>
    public static async Task Confirm(IGrainFactory grains, RunFolder folder, CancellationToken stop)
    {
        if (folder.Manifest.KeepsState)
        {
            return;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(Patience);
        try
        {
            await new RunClient(grains, folder.Manifest.Run, patience.Token).MarkCollected();
        }
        catch (OperationCanceledException)
        {
            Terminal.Warn($"The cluster still holds a copy of the results. `simcluster cancel {folder.Manifest.Run}` deletes it.");
        }
    }
}
