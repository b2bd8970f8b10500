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
    {
        Storage = new MemoryStorage(Faults);
        var builder = new InProcessTestClusterBuilder(initialSilosCount: 2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo
            .AddSimClusterGrains(outlivesRuns: true)
            .AddIncomingGrainCallFilter(Faults)
            .Services.AddKeyedSingleton<IGrainStorage>(RunStore.ProviderName, Storage));
        Silos = builder.Build();
    }

    public InProcessTestCluster Silos { get; }

    internal Faults Faults { get; } = new();

    internal MemoryStorage Storage { get; }

    internal LocalShards[] Shards => [.. Silos.GetActiveSilos().Select(silo => silo.ServiceProvider.GetRequiredService<LocalShards>())];

    public Task InitializeAsync() => Silos.DeployAsync();

    public Task DisposeAsync() => Silos.DisposeAsync().AsTask();

    public void Dispose() => _hung.Dispose();

    internal async Task<(RunClient Client, string Run)> Start(RunPlan plan)
    {
        string run = $"run-{Interlocked.Increment(ref _runs)}";
        var client = new RunClient(Silos.Client, run, _hung.Token);
        await client.Submit(plan);
        await client.Start();
        return (client, run);
    }

    internal async Task<RunOutcome> Play(RunPlan plan) => await RunOutcome.Collect((await Start(plan)).Client, plan);

    internal static Task Reaches(RunClient client, int episode) => Eventually.True(
        async () => await client.Progress() is { } progress && (progress.Episode >= episode || progress.Phase == RunPhase.Failed),
        () => $"The run did not reach episode {episode}.");
}
