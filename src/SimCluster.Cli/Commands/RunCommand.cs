using System.CommandLine;
using System.Security.Cryptography;

namespace SimCluster.Cli;

internal static class RunCommand
{
    private static readonly Argument<string> Scenario = new("SCENARIO") { Description = "A scenario file. `init` writes one." };
    private static readonly ClusterFlags Cluster = new("Run on the cluster that uses this Redis.");
    private static readonly LearnerFlags Learners = new();
    private static readonly Option<string> Http = SharedOptions.Http();
    private static readonly Option<string> Out =
        new("--out") { Description = "The results' folder. Default: runs/NAME.", HelpName = "DIR" };
    private static readonly Option<bool> Force = SharedOptions.Force();
    private static readonly Option<string[]> Set = SharedOptions.Set();

    private static readonly Option<bool> KeepState = new("--keep-state")
    {
        Description = "Keep the stored state of the finished run, from which `resume` can write its outputs again.",
    };

    private static readonly Option<string> Memory = new("--memory")
    {
        Description = "The most that the run should hold at once, such as 2GiB. A larger fleet is played in waves. Default: all there is.",
        HelpName = "SIZE",
    };

    private static readonly Option<string> Reuse = new("--reuse")
    {
        Description = "Take the cells that this finished sweep already has, and play only the others.",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var command = new Command("run", "Run a scenario, compare its learners, and write the results.")
        {
            Scenario, Out, Set, Http, Force, KeepState, Memory, Reuse,
        };
        command.SetAction(Run);
        return Cluster.AddTo(Learners.AddTo(command));
    }

    private static async Task<int> Run(ParseResult given, CancellationToken stop)
    {
        (string path, ClusterAccess? redis) = (given.GetRequiredValue(Scenario), Cluster.Read(given));
        long? limit = given.GetValue(Memory) is { } size ? MemorySize.Parse("--memory", size) : null;
        await using UserLearners users = Learners.Read(given);
        await using var host = new RunHost(redis, users);
        RunPlan plan = ScenarioInput.Read(path, given.GetValue(Set) ?? [], users, stop);
        var needs = new MemoryNeeds(plan);
        if ((redis is null ? needs.FitInto(new MemoryRoom(1, limit, HoldsClient: true)).Refusal : needs.RefusalOfClient()) is { } refusal)
        {
            throw new BadInputException(path, refusal);
        }

        await host.Connect(given.GetValue(Http), stop);
        stop.ThrowIfCancellationRequested();

        // A cluster may run one scenario many times.
        string run = SafeName.Of(plan.Name) + (redis is null ? "" : $"-{RandomNumberGenerator.GetHexString(6, lowercase: true)}");
        plan = await ScenarioInput.WithVersions(plan, users, run, isEmbedded: redis is null).WaitAsync(stop);
        var manifest = new RunManifest(run, redis, given.GetValue(KeepState))
        {
            MemoryLimit = limit,
            HistoryDigest = RunManifest.DigestOfHistory(plan),
        };
        using var output = new OutputFolder(given.GetValue(Out) ?? RunFolder.DefaultFor(plan));
        var folder = new RunFolder(output, manifest);
        folder.Check(plan, path, given.GetValue(Force));
        if (given.GetValue(Reuse) is { } earlier)
        {
            ReusedCells.RequireFinished(earlier);
            plan = ReusedCells.Take(plan, earlier, Path.Combine(folder.Draft, RunFolder.ReusedName));
        }

        ScenarioInput.PrintNotes(plan);
        if (redis is not null)
        {
            Terminal.Note($"Run {run} on {redis.Redis}");
        }

        return await new RunSession(folder, host, stop).Finish(plan, repair: false);
    }
}
