using Xunit.Abstractions;

namespace SimCluster.Grains.Tests;

public class FaultTests(ITestOutputHelper output)
{
    private const int Kinds = 5, SharingKind = 2;

    private static readonly string[] LeftByRelease =
    [
        "format-1/online", "format-1/offline-sweep", "format-1/history", "format-1/0.1.0/embedded/sweep.zip",
        "format-1/0.1.0/embedded/killed-before-first-checkpoint.zip", "format-2/0.2.0/embedded/shared.zip",
    ];

    /// <summary>SIMCLUSTER_FAULT_SEEDS=200 runs more seeds than CI has time for.</summary>
    [Fact]
    public async Task Lost_and_repeated_calls_deactivations_and_failed_writes_change_no_result()
    {
        int seeds = int.Parse(Environment.GetEnvironmentVariable("SIMCLUSTER_FAULT_SEEDS") ?? "12");

        // A run with faults spends most of its time waiting, so many seeds are shared among several clusters.
        int clusters = Math.Clamp(seeds / 100, 1, 10);
        await Task.WhenAll(Enumerable.Range(0, seeds).Chunk((seeds + clusters - 1) / clusters).Select(share => Task.Run(async () =>
        {
            using var cluster = new GrainCluster();
            await cluster.InitializeAsync();
            try
            {
                await PlaySeeds(cluster, share);
            }
            finally
            {
                await cluster.DisposeAsync();
            }
        })));
    }

    private async Task PlaySeeds(GrainCluster cluster, int[] seeds)
    {
        using var folder = new ScratchFolder();

        // A silo that falls idle collects the whole process's garbage, so a run that waits keeps both from ever being idle.
        (RunClient waiting, _) = await cluster.Start(Plan(0, "{episodes_per_tick: 1, tick_interval: 1h}"));
        List<RunOutcome> undisturbed = [];
        while (undisturbed.Count < Kinds)
        {
            undisturbed.Add(await cluster.Play(Plan(undisturbed.Count, "{}")));
        }

        StoredRun[] released = [.. LeftByRelease.Select(StoredRun.OfRelease)];
        List<RunOutcome> releasedUndisturbed = [];
        foreach (StoredRun stored in released)
        {
            releasedUndisturbed.Add(await cluster.Finish(stored, faultSeed: null));
        }

        long replayed = 0, checkpoints = 0;
        foreach (int seed in seeds)
        {
            var random = new Random(seed);

            // Stores that share make calls in every episode. At these rates of faults, a long replay of theirs would seldom get through.
            bool savesSeldom = seed % 4 == 0 && seed / 2 % Kinds != SharingKind;
            string clock =
                $"{{episodes_per_tick: {random.Next(1, 12)}, checkpoint_interval: {(savesSeldom ? 10_000 : random.Next(1, 30))}ms}}";
            cluster.Faults.Seed(seed);
            WaveState? waves = seed % 2 == 0 ? null : new(ShardsAtOnce: random.Next(1, 8), Microseconds: random.Next(3000));
            RunOutcome outcome = await cluster.Play(Plan(seed / 2 % Kinds, clock), waves);
            Assert.True(outcome.IsBitForBit(undisturbed[seed / 2 % Kinds]), $"Seed {seed} changed a result.");
            (replayed, checkpoints) = (replayed + outcome.Progress.Load.ReplayedEpisodes, checkpoints + outcome.Progress.Load.Checkpoints);

            if (seed % 2 == 0)
            {
                int which = seed / 2 % released.Length;
                RunOutcome finished = await cluster.Finish(released[which], seed);
                Assert.True(finished.IsBitForBit(releasedUndisturbed[which]), $"Seed {seed} changed a result of {LeftByRelease[which]}.");
            }
        }

        output.WriteLine(
            $"{seeds.Length} seeds, {cluster.Faults.Counts.Values.Sum()} faults, {replayed} episodes replayed, {checkpoints} checkpoints");
        Assert.True(replayed > 0 && checkpoints > 0);
        Assert.All(cluster.Faults.Counts, fault => Assert.True(fault.Value > 0, $"{fault.Key} never struck."));

        // The faults go on while the runs are cleaned up.
        await waiting.Cancel();
        await Eventually.True(
            () => Enumerable.Range(1, cluster.Runs)
                .All(run => !cluster.Storage.KindsStoredFor($"run-{run}").Except(["clock", "curves", "plan"]).Any())
                && cluster.Shards.All(shards => shards.Count == 0),
            () => "Checkpoints, results or shards were left behind.");

        RunPlan Plan(int kind, string clock) => kind switch
        {
            0 => RunPlanner.Parse(TestScenarios.Online(30, clock)),
            1 => RunPlanner.Parse(TestScenarios.OfflineSweep(clock)),
            SharingKind => RunPlanner.Parse(TestScenarios.Retail(36, clock)),
            3 => RunPlanner.Parse(TestScenarios.Chain(20, clock)),
            _ => RunPlanner.Read(TestScenarios.History(folder, clock), []),
        };
    }
}
