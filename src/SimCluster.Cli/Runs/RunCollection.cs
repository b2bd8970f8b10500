namespace SimCluster.Cli;

internal static class RunCollection
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    /// <summary>A cluster's run whose folder has gone to another could never be collected, and would go on for nobody.</summary>
    public static async Task CancelReplaced(RunManifest? replaced, CancellationToken stop)
    {
        if (replaced is not { Cluster: { } cluster, ExitCode: null })
        {
            return;
        }

        try
        {
            await ClusterQuery.Run(cluster, (grains, patience) => new RunClient(grains, replaced.Run, patience).Cancel(), stop);
            Terminal.Note($"Cancelled {replaced.Run}, which this run replaces.");
        }
        catch (Exception failure) when (failure is BadInputException or IOException or RunFailedException)
        {
            Terminal.Warn(
                $"This run replaces {replaced.Run}, which could not be cancelled ({failure.Message.TrimEnd('.')}). If it is still going, "
                + $"stop it with `simcluster cancel {replaced.Run} {cluster}`.");
        }
    }

    /// <summary>The results are safe in the folder by now, so a cluster that does not answer is only worth a warning.</summary>
    public static async Task Confirm(IGrainFactory grains, RunProgress judged, bool deletesResults, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(Patience);
        try
        {
            var client = new RunClient(grains, judged.Run, patience.Token);
            await (judged.Thresholds.Count > 0 || deletesResults ? client.Conclude(judged) : Task.CompletedTask);
            await (deletesResults ? client.MarkCollected() : Task.CompletedTask);
        }
        catch (OperationCanceledException)
        {
            Terminal.Warn($"The cluster still holds a copy of the results. `simcluster cancel {judged.Run}` deletes it.");
        }
    }
}
