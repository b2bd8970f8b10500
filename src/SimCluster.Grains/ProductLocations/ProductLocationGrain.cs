namespace SimCluster.Grains;

/// <summary>Holds one product-location's censored history, learners and scores. Its shard saves and restores it.</summary>
[GrainType(TypeName), BesideCaller]
internal sealed class ProductLocationGrain : Grain, IProductLocationGrain
{
    public const string TypeName = "product-location";

    [ThreadStatic]
    private static BinaryWriter? t_writer;

    private ProductLocationKey _key;
    private ProductLocation? _state;

    private ProductLocation State => _state ?? throw new OrleansException("A product-location has lost its state.");

    public Task Open(Local<ProductLocationOpening> opening)
    {
        ((_key, var random, ProductLocationSetup setup), StoredBytes? saved) = opening.Value;
        try
        {
            _state = ProductLocation.Create(setup, random);
            if (saved is { } bytes)
            {
                using BinaryReader reader = bytes.Reader();
                _state.Load(reader);
            }

            return Task.CompletedTask;
        }
        catch (Exception fault)
        {
            throw RunFailedException.From(fault);
        }
    }

    public ValueTask<Local<Reading[]>> Play(Local<DemandSlice> slice)
    {
        // Keeping the last answer for a repeat would cost a fifth more memory. Being out of step is cured like being lost.
        if (State.EpisodesPlayed != slice.Value.FirstEpisode)
        {
            throw new OrleansException("A product-location is out of step with its shard.");
        }

        try
        {
            return new(new Local<Reading[]>(PlayAndRead(State, slice.Value)));
        }
        catch (Exception fault)
        {
            throw RunFailedException.From(fault);
        }
    }

    public ValueTask<Local<byte[]>> Save()
    {
        BinaryWriter writer = t_writer ??= new BinaryWriter(new MemoryStream());
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        State.Save(writer);
        return new(new Local<byte[]>(stream.ToArray()));
    }

    public ValueTask<Local<ProductLocationResult>> Result() => new(new Local<ProductLocationResult>(ProductLocationResult.Of(_key, State)));

    public Task Release()
    {
        _state = null;
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private static Reading[] PlayAndRead(ProductLocation state, DemandSlice slice)
    {
        int periods = state.Setup.Periods, learners = state.Setup.Learners.Count;
        ReadOnlySpan<double> demand = slice.Demand.Span;
        var readings = new Reading[slice.Stops.Length * learners];
        for (int stop = 0; stop < slice.Stops.Length; stop++)
        {
            int values = (slice.Stops[stop] - state.EpisodesPlayed) * periods;
            state.Play(demand[..values], sampler: slice.Sampler);
            demand = demand[values..];
            for (int learner = 0; learner < learners; learner++)
            {
                readings[(stop * learners) + learner] = state.Read(learner, slice.Sampler);
            }
        }

        state.Play(demand, sampler: slice.Sampler);
        return readings;
    }
}
