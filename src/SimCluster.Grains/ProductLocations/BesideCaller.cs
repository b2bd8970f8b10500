using System.Diagnostics.CodeAnalysis;
using Orleans.Configuration;
using Orleans.Placement;
using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Placement;

namespace SimCluster.Grains;

/// <summary>
/// Places a grain on its caller's silo, and keeps it out of the cluster's directory. Only its own shard ever calls it, so a million
/// directory entries, spread over other silos and lost with them, would buy nothing.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class BesideCallerAttribute() : PlacementAttribute(new BesideCallerPlacement());

[GenerateSerializer, Immutable, Alias("beside-caller")]
internal sealed class BesideCallerPlacement : PlacementStrategy
{
    public override bool IsUsingGrainDirectory => false;
}

internal sealed class BesideCallerDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(context.LocalSilo);
}

/// <summary>Answers "here" for those grains without storing anything, which also spares each one a look-up on another silo.</summary>
internal sealed class BesideCallerCache(ILocalSiloDetails silo, IServiceProvider services) : IGrainDirectoryCache
{
    private static readonly GrainType ProductLocation = GrainType.Create(ProductLocationGrain.TypeName);
    private static readonly GrainType DemandGenerator = GrainType.Create(DemandGeneratorGrain.TypeName);

    private readonly GrainAddress _here = new() { SiloAddress = silo.SiloAddress };
    private readonly IGrainDirectoryCache _others =
        GrainDirectoryCacheFactory.CreateGrainDirectoryCache(services, new GrainDirectoryOptions { CacheSize = 100_000 });

    public IEnumerable<(GrainAddress ActivationAddress, int Version)> KeyValues => _others.KeyValues;

    public bool LookUp(GrainId key, [NotNullWhen(true)] out GrainAddress? result, out int version)
    {
        (result, version) = (_here, 0);
        return IsLocal(key) || _others.LookUp(key, out result, out version);
    }

    public void AddOrUpdate(GrainAddress value, int version)
    {
        if (!IsLocal(value.GrainId))
        {
            _others.AddOrUpdate(value, version);
        }
    }

    public bool Remove(GrainId key) => _others.Remove(key);

    public bool Remove(GrainAddress key) => _others.Remove(key);

    public void Clear() => _others.Clear();

    private static bool IsLocal(GrainId grain) => grain.Type == ProductLocation || grain.Type == DemandGenerator;
}
