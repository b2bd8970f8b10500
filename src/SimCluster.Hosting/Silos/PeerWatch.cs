using System.Threading.Channels;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace SimCluster.Hosting;

/// <summary>
/// Evicts a killed silo at once. Probes must wait, in case a silo is only slow, but one whose port refuses connections has ended.
/// </summary>
internal sealed class PeerWatch(IClusterMembershipService membership, ILocalSiloDetails self, ChannelReader<bool> lostConnections)
    : BackgroundService
{
    /// <summary>A dying process may close its port after its connections, and another silo's write may come before the eviction.</summary>
    private const int Rounds = 4;

    private static readonly TimeSpan BetweenRounds = TimeSpan.FromMilliseconds(250);

    public static void AddTo(IServiceCollection services)
    {
        var lost = Channel.CreateBounded<bool>(1);
        services.AddSingleton(lost.Reader).AddHostedService<PeerWatch>().Configure<SiloConnectionOptions>(connections =>
        {
            connections.ConfigureSiloInboundConnection(Watch);
            connections.ConfigureSiloOutboundConnection(Watch);
        });

        void Watch(IConnectionBuilder connections) => connections.Use(next => async connection =>
        {
            long opened = TimeProvider.System.GetTimestamp();
            try
            {
                await next(connection);
            }
            finally
            {
                // A brief connection is another silo's knock, and to answer knocks with knocks would never end.
                _ = TimeProvider.System.GetElapsedTime(opened) > Knock.Patience / 2 && lost.Writer.TryWrite(true);
            }
        });
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (bool _ in lostConnections.ReadAllAsync(stoppingToken))
        {
            for (int round = 0; round < Rounds; round++)
            {
                await Task.WhenAll(membership.CurrentSnapshot.Members.Values.Where(silo => silo.Status == SiloStatus.Active)
                    .Select(silo => EvictIfEnded(silo.SiloAddress))).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await Task.Delay(BetweenRounds, stoppingToken);
            }
        }
    }

    private async Task EvictIfEnded(SiloAddress silo)
    {
        if (!silo.Equals(self.SiloAddress) && await Knock.IsRefused(silo.Endpoint))
        {
            await membership.TryKill(silo);
        }
    }
}
