using System.CommandLine;

namespace SimCluster.Cli;

internal static class StatusCommand
{
    private static readonly Option<string> Redis = SharedOptions.Redis("The cluster's Redis.", required: true);

    public static Command Create()
    {
        var command = new Command("status", "List a cluster's runs.") { Redis };
        command.SetAction((given, stop) => ClusterQuery.Run(given.GetRequiredValue(Redis), Print, stop));
        return command;
    }

    private static async Task Print(IGrainFactory grains, CancellationToken stop)
    {
        IReadOnlyList<RunProgress> runs = await ClusterRuns.List(grains, stop);
        if (runs.Count == 0)
        {
            Terminal.Result("No runs.");
            return;
        }

        TextTable.Print(["run", "state", "episode", "product-locations", "episodes/s", "shards by silo"], runs.Select(Row), textColumns: 2);
        foreach (RunProgress run in runs.Where(run => run.Problem is not null))
        {
            Terminal.Warn($"{run.Run}: {run.Problem}");
        }
    }

    private static string[] Row(RunProgress run) =>
    [
        run.Run,
        run is { Phase: RunPhase.Finished, IsCollected: false } ? "finished, not collected" : run.Phase.ToString().ToLowerInvariant(),
        $"{run.Episode}/{run.Episodes}",
        $"{run.ProductLocations:N0}",
        run.Load.Timeline is [.., var last] ? $"{last.EpisodesPlayed / last.ElapsedSeconds:N0}" : "",
        run.Phase == RunPhase.Running ? string.Join(" + ", run.Load.Silos.Select(silo => silo.Shards).Where(shards => shards > 0)) : "",
    ];
}
