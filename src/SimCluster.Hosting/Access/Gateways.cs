using System.Net;
using Orleans.Messaging;

namespace SimCluster.Hosting;

/// <summary>
/// The ports at which the cluster's silos take clients. Orleans' own list starts with a write, which a Redis that is full refuses.
/// </summary>
internal sealed class Gateways(IMembershipTable table, RedisLink redis) : IGatewayListProvider
{
    public static readonly TimeSpan RefreshPeriod = TimeSpan.FromMilliseconds(500);

    private SiloAddress[] _known = [];

    /// <summary>Raised when a silo is missing that the reading before had.</summary>
    public event Action? SiloLeft;

    /// <summary>As of the last reading, so it is there also when Redis is not.</summary>
    public IReadOnlyList<IPEndPoint> Known => [.. _known.Select(gateway => gateway.Endpoint)];

    public TimeSpan MaxStaleness => RefreshPeriod;

    public bool IsUpdatable => true;

    public async Task<IReadOnlyList<IPEndPoint>> Read(CancellationToken stop)
    {
        await table.InitializeMembershipTableAsync(tryInitTableVersion: false, stop);
        SiloAddress[] active =
        [
            .. (await redis.Members(table, stop)).Where(silo => silo.Status == SiloStatus.Active)
                .Select(silo => SiloAddress.New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation)),
        ];
        if (Interlocked.Exchange(ref _known, active).Except(active).Any())
        {
            SiloLeft?.Invoke();
        }

        return Known;
    }

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways()
    {
        await Read(CancellationToken.None);
        return [.. _known.Select(gateway => gateway.ToGatewayUri())];
    }
}
