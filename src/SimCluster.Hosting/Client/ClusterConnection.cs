using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace SimCluster.Hosting;

/// <summary>A client of a cluster. It finds the silos through Redis, also when they have all been replaced.</summary>
internal sealed class ClusterConnection(IHost host, RedisLink redis) : IAsyncDisposable
{
    private static readonly TimeSpan UsualStart = TimeSpan.FromSeconds(1);

    public IGrainFactory Grains => host.Services.GetRequiredService<IClusterClient>();

    public RedisLink Redis => redis;

    private Gateways Gateways => host.Services.GetRequiredService<Gateways>();

    /// <summary>
    /// Waits for a silo, since scripts start a cluster and its client together. <paramref name="note"/> hears of that wait.
    /// </summary>
    public static async Task<ClusterConnection> Open(ClusterAccess access, TimeSpan patience, Action<string> note, CancellationToken stop)
    {
        var tls = MutualTls.Read(access, isSilo: false);
        RedisLink redis = await RedisLink.Connect(access, tls);
        var waited = Stopwatch.StartNew();
        bool hasNoted = false;
        IHost host = Build(redis, tls, ShouldWait);
        var connection = new ClusterConnection(host, redis);
        try
        {
            await redis.RequireRights(isSilo: false);
            Task started = host.StartAsync(stop).WaitAsync(stop);
            while (await Task.WhenAny(started, Task.Delay(UsualStart, CancellationToken.None)) != started)
            {
                await await Task.WhenAny(started, TlsAgreement.Require(tls, connection.Gateways.Known));
            }

            await started;
            return connection;
        }
        catch (Exception failure) when (!stop.IsCancellationRequested && failure is not BadInputException)
        {
            string? trouble = await redis.Trouble();
            redis.Dispose();
            throw new BadInputException(ClusterAccess.RedisFlag, trouble == RedisLink.NoAnswer
                ? trouble
                : $"Redis answers at {redis.Address}, but no silo does. Start one with `simcluster serve {access}`. "
                    + $"From another machine, a silo is reached at its --advertise address. {trouble}".TrimEnd());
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

    /// <summary>Asks Redis and every silo how they are. Null if nothing is wrong with any of them.</summary>
    public async Task<string?> Trouble()
    {
        IReadOnlyList<IPEndPoint> silos = Gateways.Known;
        Task<bool[]> answers = Task.WhenAll(silos.Select(Knock.IsAnswered));
        return await redis.Trouble() ?? (silos.Count == 0
            ? "No silo is running. Start one with `simcluster serve`."
            : Array.IndexOf(await answers, false) is >= 0 and var silent ? $"The silo at {silos[silent]} does not answer." : null);
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync().WaitAsync(TimeSpan.FromSeconds(2)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        redis.Dispose();
    }

    private static IHost Build(RedisLink redis, MutualTls? tls, Func<Exception, CancellationToken, Task<bool>> shouldWait)
    {
        HostApplicationBuilder builder = PlainHost.CreateBuilder();
        builder.UseOrleansClient(client => (tls is null ? client : client.UseTls(tls.Configure))
            .Configure<ClusterOptions>(RedisLink.NameCluster)
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = Gateways.RefreshPeriod)
            .Configure<ClientMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(15))
            .UseRedisClustering(redis.Configure)
            .UseConnectionRetryFilter(shouldWait));
        builder.Services.AddSingleton(redis).AddSingleton<Gateways>()
            .AddSingleton<IGatewayListProvider>(services => services.GetRequiredService<Gateways>())
            .AddSingleton<IOutgoingGrainCallFilter>(services => new CallsToLostSilos(services.GetRequiredService<Gateways>()));
        return builder.Build();
    }
}
