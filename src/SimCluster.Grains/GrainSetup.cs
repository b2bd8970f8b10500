using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Runtime.GrainDirectory;

namespace SimCluster.Grains;

internal static class GrainSetup
{
    /// <summary>Adds what the grains need, but for a storage provider named <see cref="RunStore.ProviderName"/>.</summary>
    /// <param name="silo">The silo.</param>
    /// <param name="outlivesRuns">Whether it serves many runs, with or without their clients, rather than one.</param>
    public static ISiloBuilder AddSimClusterGrains(this ISiloBuilder silo, bool outlivesRuns)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.TryAddSingleton(_ => new UserLearners());
        silo.Services
            .AddSingleton(new ClockOptions(IsEmbedded: !outlivesRuns))
            .AddSingleton<RunStore>()
            .AddSingleton<RunList>()
            .AddSingleton<RunBoard>()
            .AddSingleton<ActiveRuns>()
            .AddSingleton<LocalShards>()
            .AddSingleton<ClockServices>()
            .AddSingleton<IGrainDirectoryCache, BesideCallerCache>();
        if (outlivesRuns)
        {
            silo.Services.AddHostedService<Watchdog>();
        }

        return silo
            .AddPlacementDirector<BesideCallerPlacement, BesideCallerDirector>()
            .Configure<GrainDirectoryOptions>(directory => directory.CachingStrategy = GrainDirectoryOptions.CachingStrategyType.Custom);
    }
}
