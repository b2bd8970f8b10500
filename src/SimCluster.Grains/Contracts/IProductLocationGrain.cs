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

    /// <summary>Plays the slice, and writes a reading of each learner at each stop.</summary>
    void Play(in DemandSlice slice, Span<Reading> readings);

    /// <summary>
    /// Plays the slice up to its first meeting with the shard's other members, and returns the rest of the play. The shard gives it no
    /// other work until that has ended.
    /// </summary>
    Task PlayInStep(in DemandSlice slice, Memory<Reading> readings, JointPlay joint, int place);

    ProductLocationResult Result();
}

/// <summary>A product-location's plan, and its saved state unless it starts afresh.</summary>
internal sealed record ProductLocationOpening(PlannedProductLocation Plan, StoredBytes? State, EpisodeListener? Recorder);

/// <summary>The demand of whole episodes from <paramref name="FirstEpisode"/>, and the episode counts at which to take readings.</summary>
internal readonly record struct DemandSlice(int FirstEpisode, ReadOnlyMemory<double> Demand, int[] Stops, DecisionSampler Sampler)
{
    /// <summary>Whether the grain should then keep its state packed, until it is next needed.</summary>
    public bool ThenRests { get; init; }
}
