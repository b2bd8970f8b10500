using System.CommandLine;

namespace SimCluster.Cli;

internal static class StatusCommand
{
    private static readonly ClusterFlags Cluster = new("The cluster's Redis.", required: true);
    private static readonly Option<bool> Json = new("--json") { Description = "Print one JSON object, for scripts." };

    public static Command Create()
    {
        var command = new Command("status", "List a cluster's runs, and how their thresholds stand.") { Json };
        command.SetAction((given, stop) => ClusterQuery.Run(
            Cluster.Read(given)!,
            async (grains, patience) => Print(await ClusterRuns.List(grains, patience), given.GetValue(Json)),
            stop));
        return Cluster.AddTo(command);
    }

    private static void Print(IReadOnlyList<RunProgress> runs, bool asJson)
    {
        if (asJson || runs.Count == 0)
        {
            Terminal.Result(asJson ? RunStatus.Json(runs) : "No runs.");
            return;
        }

        TextTable.Print(RunStatus.Headers, runs.Select(RunStatus.Row), textColumns: 2);
        foreach (RunProgress run in runs)
        {
            RunStatus.Warnings(run).ToList().ForEach(warning => Terminal.Warn($"{run.Run}: {warning}"));
        }
    }
}
