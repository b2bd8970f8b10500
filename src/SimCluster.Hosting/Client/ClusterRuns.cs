namespace SimCluster.Hosting;

internal static class ClusterRuns
{
    /// <summary>Every run that the cluster remembers, oldest first.</summary>
    public static async Task<IReadOnlyList<RunProgress>> List(IGrainFactory grains, CancellationToken stop)
    {
        string[] runs = [];
        await Retry.UntilKnown(async () => runs = await grains.GetGrain<IRunListGrain>(0).List().WaitAsync(stop), stop);
        return [.. (await Task.WhenAll(runs.Select(ProgressOf))).OfType<RunProgress>()];

        async Task<RunProgress?> ProgressOf(string run)
        {
            try
            {
                return await new RunClient(grains, run, stop).Progress();
            }
            catch (RunFailedException unreadable)
            {
                return new RunProgress(run, RunPhase.Failed, 0, 0, 0) { Problem = unreadable.Message };
            }
        }
    }
}
