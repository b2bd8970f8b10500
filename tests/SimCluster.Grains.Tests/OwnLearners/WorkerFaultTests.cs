using System.Diagnostics;

namespace SimCluster.Grains.Tests.OwnLearners;

public sealed class WorkerFaultTests(UserCluster cluster) : IClassFixture<UserCluster>
{
    /// <summary>Starting a worker is slow, so this plays a quarter of the seeds that <see cref="FaultTests"/> does.</summary>
    [SkippableFact]
    public async Task Killed_workers_among_all_the_other_faults_change_no_result()
    {
        Python.Require("numpy");
        string[][] shelves = [["opening_stock=0"], ["costs.waste=0", "supply={lead_time: 1, order_periods: [1, 3], shelf_life: 4}"]];
        (RunOutcome, byte[])[] plainly =
            [await cluster.Play(cluster.Plan(changes: shelves[0])), await cluster.Play(cluster.Plan(changes: shelves[1]))];
        int killed = 0, seeds = int.Parse(Environment.GetEnvironmentVariable("SIMCLUSTER_FAULT_SEEDS") ?? "12") / 4;
        cluster.Grains.Faults.KillWorker = KillNewestWorker;
        for (int seed = 0; seed < Math.Max(seeds, 3); seed++)
        {
            var random = new Random(seed);
            string clock = $"clock={{episodes_per_tick: {random.Next(1, 4)}, checkpoint_interval: {random.Next(9)}ms}}";
            RunPlan plan = cluster.Plan(changes: [.. shelves[seed % 2], clock]);
            (RunOutcome undisturbed, byte[] trajectories) = plainly[seed % 2];
            cluster.Grains.Faults.Seed(seed);
            (RunOutcome outcome, byte[] kept) = await cluster.Play(plan, seed % 3 == 2 ? new WaveState(2, random.Next(3000)) : null);
            Assert.True(outcome.IsBitForBit(undisturbed) && kept.SequenceEqual(trajectories), $"Seed {seed} changed a result.");
        }

        Assert.True(killed > 0, "No worker was killed.");
        await Eventually.True(
            () => Enumerable.Range(1, cluster.Grains.Runs)
                .All(run => !cluster.Grains.Storage.KindsStoredFor($"run-{run}").Contains("trajectories")),
            () => "Trajectories were left behind.");

        void KillNewestWorker()
        {
            FileInfo? newest = new DirectoryInfo(cluster.Pids).GetFiles().MaxBy(file => file.LastWriteTimeUtc);
            using Process? worker = Process.GetProcesses().FirstOrDefault(process => $"{process.Id}" == newest?.Name);
            worker?.Kill();
            Interlocked.Add(ref killed, worker is null ? 0 : 1);
        }
    }
}
