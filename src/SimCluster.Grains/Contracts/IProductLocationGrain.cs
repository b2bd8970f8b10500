namespace SimCluster.Grains;

/// <summary>One product in one location, beside its shard. Once it has lost its state, all work for it fails.</summary>
[Alias("product-location")]
internal interface IProductLocationGrain : IGrainWithStringKey
{
    /// <summary>Returns the way by which its shard gives it the work of each tick.</summary>
    [Alias("Open")]
    ValueTask<Local<IProductLocationTurns>> Open(Local<ProductLocationOpening> opening);

    [Alias("Save")]
    ValueTask<Local<byte[]>> Save();

    /// <summary>Orleans frees a grain that nobody has called for a while, however many turns it has taken.</summary>
    [Alias("StayActive")]
    Task StayActive();

    [Alias("Release")]
    Task Release();
}

/// <summary>What a product-location grain does in <see cref="Turns"/>. Its methods must run on its scheduler.</summary>
internal interface IProductLocationTurns
{
    IWorkItemScheduler Scheduler { get; }

    /// <summary>For a joint step to use from any thread, while none of the shard's members has a turn.</summary>
    ProductLocation State { get; }

    /// <summary>Plays the slice, and writes a reading of each learner at each stop.</summary>
    void Play(in DemandSlice slice, Span<Reading> readings);

    /// <summary>Does its part of some joint play.</summary>
    void Play(int place, Action<int, ProductLocation> work);

    ProductLocationResult Result();
}

/// <summary>A product-location's plan, and its saved state unless it starts afresh.</summary>
internal sealed record ProductLocationOpening(PlannedProductLocation Plan, StoredBytes? State, EpisodeListener? Recorder);

/// <summary>What a product-location plays in one turn.</summary>
/// <param name="FirstEpisode">Where it must stand.</param>
/// <param name="Demand">Of whole episodes.</param>
/// <param name="Stops">The counts of episodes at which to take readings.</param>
/// <param name="Sampler">Chooses the decisions to time.</param>
/// <param name="ThenRests">Whether it then keeps its state packed, until that is next needed.</param>
internal readonly record struct DemandSlice(
    int FirstEpisode, ReadOnlyMemory<double> Demand, int[] Stops, DecisionSampler Sampler, bool ThenRests);
