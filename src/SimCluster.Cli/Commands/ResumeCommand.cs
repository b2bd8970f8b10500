using System.CommandLine;

namespace SimCluster.Cli;

internal static class ResumeCommand
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "The run's folder." };
    private static readonly ClusterFlags Cluster = new("The new address of the run's Redis, if it has moved.");
    private static readonly LearnerFlags Learners = new();
    private static readonly Option<string> Http = SharedOptions.Http();

    private static readonly Option<bool> Repair = new("--repair")
    {
        Description = "Replay any shard whose checkpoint is damaged. The results are the same.",
    };

    public static Command Create()
    {
        var command = new Command("resume", "Finish an interrupted run, embedded or on its cluster.") { Folder, Http, Repair };
        command.SetAction(Resume);
        return Cluster.AddTo(Learners.AddTo(command));
    }

    private static async Task<int> Resume(ParseResult given, CancellationToken stop)
    {
        string root = given.GetRequiredValue(Folder), manifest = Path.Combine(root, RunFolder.ManifestName);
        if (!File.Exists(manifest))
        {
            throw new BadInputException(
                root, $"No run was started here: it has no {RunFolder.ManifestName}. Name the folder that `run --out` was given.");
        }

        using var output = new OutputFolder(root);
        var folder = new RunFolder(output, RunManifest.Read(manifest));
        if (folder.Manifest is { ExitCode: { } exitCode, KeepsState: false })
        {
            folder.DeleteState();
            Terminal.Note($"The run in {folder.Root} has already finished{(exitCode == ExitCode.Done ? "" : ", and failed a threshold")}.");
            return exitCode;
        }

        ClusterAccess? cluster = Cluster.Read(given, folder.Manifest.Cluster);
        if (cluster is not null && folder.Manifest.Redis is null)
        {
            throw new BadInputException(
                "--redis", $"The run in {folder.Root} is embedded, and cannot move to a cluster. Leave the flag out.");
        }

        await using UserLearners users = Learners.Read(given);
        await using var host = new RunHost(cluster, users);
        await host.Connect(given.GetValue(Http), stop);
        return await new RunSession(folder, host, stop).Finish(newPlan: null, given.GetValue(Repair));
    }
}
