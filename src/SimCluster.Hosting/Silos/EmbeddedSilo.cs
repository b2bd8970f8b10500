using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Storage;

namespace SimCluster.Hosting;

/// <summary>
/// A silo for one run, in the process of its command. It is never stopped: deactivating a million grains takes longer than the
/// process has left to live.
/// </summary>
internal sealed class EmbeddedSilo(IServiceProvider services, SqliteGrainStorage storage) : IDisposable
{
    public IServiceProvider Services => services;

    public IGrainFactory Grains => services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedSilo> Start(UserLearners users)
    {
        var storage = new SqliteGrainStorage();
        HostApplicationBuilder builder = PlainHost.CreateBuilder();
        builder.Services.AddSingleton(users).AddKeyedSingleton<IGrainStorage>(RunStore.ProviderName, storage);
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(Ports.Claim("run", IPAddress.Loopback, 0).Port, gatewayPort: 0)
            .AddSimClusterGrains(outlivesRuns: false)

            // No message can be lost here, so a time-out could only mean that the machine is busy, or was asleep.
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromMinutes(30)));
        IHost host = builder.Build();
        await host.StartAsync();
        return new EmbeddedSilo(host.Services, storage);
    }

    public void StoreIn(string databasePath) => storage.Path = databasePath;

    public Task StopAndSave() => services.GetRequiredService<LocalShards>().StopAndSave(CancellationToken.None);

    public void Dispose() => storage.Dispose();
}
