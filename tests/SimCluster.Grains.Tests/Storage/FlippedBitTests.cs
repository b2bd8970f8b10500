using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using Orleans.TestingHost;
using Xunit.Abstractions;

namespace SimCluster.Grains.Tests.Storage;

/// <summary>Damages state.sqlite itself, so that keys, ETags and SQLite's own pages are struck as well as the records' contents.</summary>
public sealed class FlippedBitTests(ITestOutputHelper output) : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly OneFileAtATime _storage = new();

    /// <summary>SIMCLUSTER_FLIP_SEEDS=2000 runs more seeds than CI has time for.</summary>
    [Fact]
    public async Task A_flipped_bit_gives_the_same_results_or_a_clear_error()
    {
        int seeds = int.Parse(Environment.GetEnvironmentVariable("SIMCLUSTER_FLIP_SEEDS") ?? "40");
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 1);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
            silo.AddSimClusterGrains(outlivesRuns: false).Services.AddKeyedSingleton<IGrainStorage>(RunStore.ProviderName, _storage));
        await using InProcessTestCluster silos = builder.Build();
        await silos.DeployAsync();

        RunPlan plan = RunPlanner.Read(
            TestScenarios.History(_folder, "{episodes_per_tick: 15, tick_interval: 1h, checkpoint_interval: 1ms}"), []);
        StoredRun halfWay = await PlayHalf(silos.Client, plan);
        RunOutcome expected = await Finish(silos.Client, "whole", halfWay, file => file);
        StoredRun[] runs = [halfWay, StoredRun.Read(_folder.PathOf("whole"))];
        int errors = 0;
        for (int seed = 0; seed < seeds; seed++)
        {
            var random = new Random(seed);
            string run = $"seed-{seed}";
            try
            {
                RunOutcome outcome = await Finish(silos.Client, run, runs[seed % 2], file => Flip(file, run, random));
                Assert.True(outcome.IsBitForBit(expected), $"Seed {seed} changed a result.");
            }
            catch (RunFailedException failure)
            {
                Assert.Matches("is damaged|is missing", $"Seed {seed}: {failure.Message}");
                errors++;
            }
            catch (OperationCanceledException)
            {
                Assert.Fail($"Seed {seed} hangs.");
            }
        }

        output.WriteLine($"{seeds} seeds, of which {errors} gave an error");
        Assert.InRange(errors, 1, seeds - 1);
    }

    public void Dispose()
    {
        _storage.Dispose();
        _folder.Dispose();
    }

    /// <summary>Nearly all of the file is blank or records' contents, so two flips in three aim at the few other bytes.</summary>
    private static byte[] Flip(byte[] file, string run, Random random)
    {
        const int PageSize = 16384, PageHeader = 120, KeyETagAndEnvelope = 80, BeforeRun = 18;
        byte[] name = Encoding.UTF8.GetBytes(run);
        IEnumerable<int> all = Enumerable.Range(0, file.Length);
        int[] places = random.Next(3) switch
        {
            0 => [.. all.Where(place => file[place] != 0)],
            1 => [.. all.Where(place => file[place] != 0 && place % PageSize < PageHeader)],
            _ => [.. all.Where(place => file.AsSpan(place).StartsWith(name))
                .SelectMany(key => Enumerable.Range(key - BeforeRun, KeyETagAndEnvelope)).Where(place => place < file.Length)],
        };
        file[places[random.Next(places.Length)]] ^= (byte)(1 << random.Next(8));
        return file;
    }

    private async Task<StoredRun> PlayHalf(IGrainFactory grains, RunPlan plan)
    {
        _storage.Open(_folder.PathOf("half"));
        var client = new RunClient(grains, "half", CancellationToken.None);
        await client.Submit(plan);
        await client.Start();
        await GrainCluster.Reaches(client, 15);
        await Task.WhenAll(plan.Shards.Select(shard => grains.GetGrain<IShardGrain>(shard.Index, "half").Checkpoint()));
        _storage.Dispose();
        return StoredRun.Read(_folder.PathOf("half"));
    }

    /// <summary>Does what `resume` does.</summary>
    private async Task<RunOutcome> Finish(IGrainFactory grains, string run, StoredRun stored, Func<byte[], byte[]> damage)
    {
        string path = _folder.PathOf(run);
        _storage.Open(path);
        await stored.StoreAs(run, _storage);
        _storage.Dispose();
        File.WriteAllBytes(path, damage(File.ReadAllBytes(path)));
        _storage.Open(path);

        using var hung = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var client = new RunClient(grains, run, hung.Token);
        try
        {
            // Started afresh, the run must not wait an hour for its second tick.
            await (await client.Progress() is null ? client.Submit(RunPlanner.Read(TestScenarios.History(_folder), [])) : client.Plan());
            await client.Start();
            RunProgress end = await client.Follow(_ => { });
            await (end.Phase == RunPhase.Failed ? throw new RunFailedException(end.Problem!, end.ProblemIsBadInput) : client.Ticks());
            return await RunOutcome.Read(client, stored.Plan, end);
        }
        finally
        {
            _storage.Dispose();
        }
    }

    private sealed class OneFileAtATime : IGrainStorage, IDisposable
    {
        private SqliteGrainStorage _file = new();

        public void Open(string path) => _file = new SqliteGrainStorage { Path = path };

        public void Dispose() => _file.Dispose();

        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            _file.ReadStateAsync(stateName, grainId, grainState);

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            _file.WriteStateAsync(stateName, grainId, grainState);

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            _file.ClearStateAsync(stateName, grainId, grainState);
    }
}
