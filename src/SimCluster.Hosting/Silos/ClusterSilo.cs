using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace SimCluster.Hosting;

/// <summary>One silo of a cluster whose membership and storage are in Redis.</summary>
internal sealed class ClusterSilo
{
    private static readonly TimeSpan SaveTimeout = TimeSpan.FromSeconds(90), LeaveTimeout = TimeSpan.FromSeconds(15);

    private readonly IHost _host;
    private readonly FatalErrors _fatalErrors = new();

    public ClusterSilo(RedisLink redis, IPEndPoint siloEndpoint, IPEndPoint gatewayEndpoint)
    {
        HostApplicationBuilder builder = PlainHost.CreateBuilder();
        builder.UseOrleans(silo => silo
            .Configure<ClusterOptions>(RedisLink.NameCluster)
            .Configure<ClusterMembershipOptions>(NoticeDeathsSoon)
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromSeconds(20))
            .ConfigureEndpoints(siloEndpoint.Address, siloEndpoint.Port, gatewayEndpoint.Port)
            .UseRedisClustering(redis.Configure)
            .AddRedisGrainStorage(RunStore.ProviderName, storage =>
            {
                (storage.ConfigurationOptions, storage.CreateMultiplexer) = (redis.Options, _ => redis.Share());
                (storage.GrainStorageSerializer, storage.DeleteStateOnClear) = (new RawSerializer(), true);
            })
            .AddSimClusterGrains(outlivesRuns: true));
        builder.Services.AddSingleton<IFatalErrorHandler>(_fatalErrors).AddSingleton<IStorageDiagnosis>(redis);
        _host = builder.Build();
    }

    public IServiceProvider Services => _host.Services;

    /// <summary>Ends if the cluster goes on without this silo. It can never rejoin under the same identity.</summary>
    public Task Evicted => _fatalErrors.First;

    public bool IsHealthy => Services.GetRequiredService<ISiloStatusOracle>().CurrentStatus == SiloStatus.Active
        && !Evicted.IsCompleted && !Services.GetRequiredService<LocalShards>().AreStopping;

    public async Task Join(CancellationToken giveUp)
    {
        try
        {
            await _host.StartAsync(giveUp).WaitAsync(giveUp);
        }
        catch (Exception failure)
        {
            giveUp.ThrowIfCancellationRequested();
            throw new IOException(
                "Could not join the cluster. Check that Redis is up, and that the silos can reach each other's --advertise addresses. "
                + $"Orleans says: {failure.GetBaseException().Message}",
                failure);
        }
    }

    /// <summary>Reports each change in the number of silos.</summary>
    public async Task ReportMembers(Action<string> report, CancellationToken stop)
    {
        int reported = 0;
        await foreach (var members in Services.GetRequiredService<IClusterMembershipService>().MembershipUpdates.WithCancellation(stop))
        {
            int active = members.Members.Values.Count(silo => silo.Status == SiloStatus.Active);
            if (active != reported)
            {
                report($"{DateTime.UtcNow:yyyy-MM-dd HH:mm:ss}Z Silos in the cluster: {reported = active}");
            }
        }
    }

    /// <summary>Saves this silo's shards, then leaves. Says whether all were saved; any that were not are replayed elsewhere.</summary>
    public async Task<bool> Leave()
    {
        using var saving = new CancellationTokenSource(SaveTimeout);
        Task saved = Services.GetRequiredService<LocalShards>().StopAndSave(saving.Token);
        await saved.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        using var leaving = new CancellationTokenSource(LeaveTimeout);
        await _host.StopAsync(leaving.Token).WaitAsync(2 * LeaveTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return saved.IsCompletedSuccessfully;
    }

    /// <summary>
    /// With Orleans' defaults a dead silo stalls a run for 20 s, and a cluster that restarts on new addresses for two minutes.
    /// Shorter probes than these would evict a silo for one full garbage collection.
    /// </summary>
    private static void NoticeDeathsSoon(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = TimeSpan.FromSeconds(3);
        membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(3);
    }

    /// <summary>Orleans' own handler aborts the process with a stack trace.</summary>
    private sealed class FatalErrors : IFatalErrorHandler
    {
        private readonly TaskCompletionSource _first = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task First => _first.Task;

        public bool IsUnexpected(Exception exception) => true;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
            _first.TrySetResult();
    }
}
