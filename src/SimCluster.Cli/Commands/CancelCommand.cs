using System.CommandLine;

namespace SimCluster.Cli;

internal static class CancelCommand
{
    private static readonly Argument<string> Run = new("RUN") { Description = "The run's id, as `status` shows it." };
    private static readonly ClusterFlags Cluster = new("The cluster's Redis.", required: true);

    public static Command Create()
    {
        var command = new Command("cancel", "Stop a run on a cluster for good, and delete its state there.") { Run };
        command.SetAction((given, stop) =>
            ClusterQuery.Run(Cluster.Read(given)!, (grains, patience) => Cancel(given.GetRequiredValue(Run), grains, patience), stop));
        return Cluster.AddTo(command);
    }

    private static async Task Cancel(string id, IGrainFactory grains, CancellationToken stop)
    {
        IReadOnlyList<RunProgress> runs = await ClusterRuns.List(grains, stop);

        // An id is the scenario's name and a suffix, so the name will do for a run that is the only one of it under way.
        RunProgress[] named =
            [.. runs.Where(run => run.Phase == RunPhase.Running && run.Run[..Math.Max(run.Run.LastIndexOf('-'), 0)] == id)];
        RunProgress chosen = runs.FirstOrDefault(run => run.Run == id) ?? (named is [var only] ? only : throw new BadInputException(
            id, named.Length > 1
                ? $"Several runs have this name. Give one of {string.Join(", ", named.Select(run => run.Run))}."
                : "The cluster has no such run. `simcluster status` lists the ids."));
        await new RunClient(grains, chosen.Run, stop).Cancel();
        Terminal.Result(chosen.IsCollected ? $"{chosen.Run} had already finished." : $"Cancelled {chosen.Run}.");
    }
}
