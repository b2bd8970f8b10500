using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using Orleans.TestingHost;

namespace SimCluster.Testing;

/// <summary>Two silos in this process, with the product's own grain setup.</summary>
public sealed class GrainCluster : IAsyncLifetime, IDisposable
{
    private readonly CancellationTokenSource _hung = new(TimeSpan.FromMinutes(30));
    private int _runs;

    public GrainCluster()
        : this(() => new UserLearners())
    {
    }

    internal GrainCluster(Func<UserLearners> usersOfSilo)
    {
        Storage = new MemoryStorage(Faults);
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo
            .AddSimClusterGrains(outlivesRuns: true)
            .AddIncomingGrainCallFilter(Faults)
            .Services.AddSingleton(usersOfSilo()).AddKeyedSingleton<IGrainStorage>(RunStore.ProviderName, Storage));
        Silos = builder.Build();
    }

    public InProcessTestCluster Silos { get; }

    internal int Runs => _runs;

    internal Faults Faults { get; } = new();

    internal MemoryStorage Storage { get; }

    internal LocalShards[] Shards => [.. Silos.GetActiveSilos().Select(silo => silo.ServiceProvider.GetRequiredService<LocalShards>())];

    public Task InitializeAsync() => Silos.DeployAsync();

    public Task DisposeAsync() => Silos.DisposeAsync().AsTask();

    public void Dispose() => _hung.Dispose();

    internal async Task<(RunClient Client, string Run)> Start(RunPlan plan, WaveState? waves = null)
    {
        string run = $"run-{Interlocked.Increment(ref _runs)}";
        var client = new RunClient(Silos.Client, run, _hung.Token);
        await client.Submit(plan);
        if (waves is not null)
        {
            await Rewrite(run, state => state with
            {
                Waves = waves,
                Progress = state.Progress with { Load = state.Progress.Load with { IsInWaves = true, EpisodesPerTick = plan.Episodes } },
            });
        }

        await client.Start();
        return (client, run);
    }

    internal async Task<RunOutcome> Play(RunPlan plan, WaveState? waves = null) =>
        await RunOutcome.Collect((await Start(plan, waves)).Client, plan);

    /// <summary>The run is put in place before any fault of the seed strikes.</summary>
    internal async Task<RunOutcome> Finish(StoredRun stored, int? faultSeed)
    {
        string run = $"run-{Interlocked.Increment(ref _runs)}";
        Faults.Seed(null);
        await stored.StoreAs(run, Storage);
        Faults.Seed(faultSeed);
        var client = new RunClient(Silos.Client, run, _hung.Token);
        await client.Start();
        return await RunOutcome.Collect(client, stored.Plan);
    }

    internal static Task Reaches(RunClient client, int episode) => Eventually.True(
        async () => await client.Progress() is { } progress && (progress.Episode >= episode || progress.Phase == RunPhase.Failed),
        () => $"The run did not reach episode {episode}.");

    /// <summary>A fleet that needs waves is too large for a quick test, so a small one is given the state of one.</summary>
    private async Task Rewrite(string run, Func<ClockState, ClockState> change)
    {
        await Retry.UntilKnown(
            async () =>
            {
                var record = new ClockRecord(run, new RunStore(Storage), new RunBoard(TimeProvider.System));
                await record.Save(change((await record.Refresh())!));
            },
            _hung.Token);
    }
}
