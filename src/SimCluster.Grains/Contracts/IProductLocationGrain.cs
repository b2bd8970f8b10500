namespace SimCluster.Grains;

/// <summary>One product in one location, beside its shard. Any call but the first fails if the grain has lost its state.</summary>
[Alias("product-location")]
internal interface IProductLocationGrain : IGrainWithStringKey
{
    [Alias("Open")]
    Task Open(Local<ProductLocationOpening> opening);

    /// <summary>
    /// Plays the slice up to its first meeting with the shard's other members, and returns the rest of the play. The shard makes no other
    /// call until that has ended. Keeping the call itself open for so long would double its cost.
    /// </summary>
    [Alias("PlayInStep")]
    ValueTask<Local<Task<Reading[]>>> PlayInStep(Local<DemandSlice> slice, Local<JointPlay> joint, int place);

    /// <summary>Plays the slice. Returns a reading of each learner at each stop.</summary>
    [Alias("Play")]
    ValueTask<Local<Reading[]>> Play(Local<DemandSlice> slice);

    [Alias("Save")]
    ValueTask<Local<byte[]>> Save();

    [Alias("Result")]
    ValueTask<Local<ProductLocationResult>> Result();

    [Alias("Release")]
    Task Release();
}

/// <summary>A product-location's plan, and its saved state unless it starts afresh.</summary>
internal sealed record ProductLocationOpening(PlannedProductLocation Plan, StoredBytes? State, EpisodeListener? Recorder);

/// <summary>The demand of whole episodes from <paramref name="FirstEpisode"/>, and the episode counts at which to take readings.</summary>
internal sealed record DemandSlice(int FirstEpisode, ReadOnlyMemory<double> Demand, int[] Stops, DecisionSampler Sampler);
