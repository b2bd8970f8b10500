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
    private readonly RedisLink _redis;
    private readonly MutualTls? _tls;
    private readonly Eviction _eviction = new();

    public ClusterSilo(RedisLink redis, MutualTls? tls, IPEndPoint siloEndpoint, IPEndPoint gatewayEndpoint, UserLearners users)
    {
        HostApplicationBuilder builder = PlainHost.CreateBuilder();
        builder.Services.AddSingleton(users);
        builder.UseOrleans(silo => (tls is null ? silo : silo.UseTls(tls.Configure))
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
        builder.Services.AddSingleton<IFatalErrorHandler>(_eviction).AddSingleton<IStorageDiagnosis>(redis);
        PeerWatch.AddTo(builder.Services);
        (_host, _redis, _tls) = (builder.Build(), redis, tls);
    }

    public IServiceProvider Services => _host.Services;

    /// <summary>Ends, with the reason, if the cluster goes on without this silo. It can never rejoin under the same identity.</summary>
    public Task<string> Evicted => _eviction.Reason;

    public bool IsHealthy => Services.GetRequiredService<ISiloStatusOracle>().CurrentStatus == SiloStatus.Active
        && !Evicted.IsCompleted && !Services.GetRequiredService<LocalShards>().AreStopping;

    public async Task Join(CancellationToken giveUp)
    {
        IMembershipTable table = Services.GetRequiredService<IMembershipTable>();
        try
        {
            await TlsAgreement.Require(_tls, await new Gateways(table, _redis).Read(giveUp));
            await _host.StartAsync(giveUp).WaitAsync(giveUp);
            _ = _eviction.WatchTable(_redis, table, Services.GetRequiredService<ILocalSiloDetails>().SiloAddress, giveUp);
        }
        catch (Exception failure) when (failure is not BadInputException)
        {
            giveUp.ThrowIfCancellationRequested();
            string cause = await _redis.Trouble()
                ?? $"Check that the silos can reach each other's --advertise addresses. Orleans says: {failure.GetBaseException().Message}";
            throw new IOException($"Could not join the cluster. {cause}", failure);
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
    /// A silo is evicted once it has missed four probes and sent nothing at all for 8 s. Less would evict it for one full garbage
    /// collection. Left to adapt, the probes make that 36 s, and those sent through a third silo are discounted whenever it is busy.
    /// </summary>
    private static void NoticeDeathsSoon(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = membership.MinProbeTimeout = membership.MaxProbeTimeout = TimeSpan.FromSeconds(2);
        membership.NumMissedProbesLimit = 4;
        membership.EnableIndirectProbes = false;

        // With Orleans' defaults, a cluster that restarts on new addresses waits two minutes for its old silos.
        membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(3);
    }
}
