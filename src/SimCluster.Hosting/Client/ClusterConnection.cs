using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace SimCluster.Hosting;

/// <summary>A client of a cluster. It finds the silos through Redis, also when they have all been replaced.</summary>
internal sealed class ClusterConnection(IHost host, RedisLink redis) : IAsyncDisposable
{
    public IGrainFactory Grains => host.Services.GetRequiredService<IClusterClient>();

    /// <summary>
    /// Waits for a silo, since scripts start a cluster and its client together. <paramref name="note"/> hears of that wait.
    /// </summary>
    public static async Task<ClusterConnection> Open(HostAndPort address, TimeSpan patience, Action<string> note, CancellationToken stop)
    {
        RedisLink redis = await RedisLink.Connect(address);
        var waited = Stopwatch.StartNew();
        bool hasNoted = false;
        HostApplicationBuilder builder = PlainHost.CreateBuilder();
        builder.UseOrleansClient(client => client
            .Configure<ClusterOptions>(RedisLink.NameCluster)
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(15))
            .UseRedisClustering(redis.Configure)
            .UseConnectionRetryFilter(ShouldWait));
        IHost host = builder.Build();
        try
        {
            await host.StartAsync(stop).WaitAsync(stop);
            return new ClusterConnection(host, redis);
        }
        catch (Exception) when (!stop.IsCancellationRequested)
        {
            redis.Dispose();
            throw new BadInputException(
                address.Flag, $"Redis answers at {address}, but no silo does. Start one with `simcluster serve --redis {address}`. "
                + "From another machine, a silo is reached at its --advertise address.");
        }

        async Task<bool> ShouldWait(Exception failure, CancellationToken cancellation)
        {
            if (!hasNoted)
            {
                hasNoted = true;
                note($"Waiting up to {patience.TotalSeconds} s for a silo.");
            }

            await Task.Delay(500, cancellation);
            return waited.Elapsed < patience;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync().WaitAsync(TimeSpan.FromSeconds(2)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        redis.Dispose();
    }
}
