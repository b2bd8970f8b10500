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
    private EpisodeListener? _recorder;
    private Participant? _participant;

    private ProductLocation State => _state ?? throw new OrleansException("A product-location has lost its state.");

    public Task Open(Local<ProductLocationOpening> opening)
    {
        ((_key, var random, ProductLocationSetup setup), StoredBytes? saved, _recorder) = opening.Value;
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
            throw Failed(fault);
        }
    }

    public ValueTask<Local<Reading[]>> Play(Local<DemandSlice> slice)
    {
        RequireInStep(slice.Value);
        try
        {
            return new(new Local<Reading[]>(PlayAndRead(State, slice.Value, _recorder)));
        }
        catch (Exception fault)
        {
            throw Failed(fault);
        }
    }

    public ValueTask<Local<Task<Reading[]>>> PlayInStep(Local<DemandSlice> slice, Local<JointPlay> joint, int place)
    {
        RequireInStep(slice.Value);
        _participant ??=
            new(place, _key, State, joint.Value.Steps, joint.Value.All) { Listener = _recorder, Sampler = slice.Value.Sampler };
        return new(new Local<Task<Reading[]>>(_participant.Play(slice.Value.Demand, slice.Value.Stops)));
    }

    public ValueTask<Local<byte[]>> Save()
    {
        BinaryWriter writer = t_writer ??= new BinaryWriter(new MemoryStream());
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        try
        {
            State.Save(writer);
            return new(new Local<byte[]>(stream.ToArray()));
        }
        catch (LearnerFailedException fault)
        {
            throw Failed(fault);
        }
    }

    public ValueTask<Local<ProductLocationResult>> Result() => new(new Local<ProductLocationResult>(ProductLocationResult.Of(_key, State)));

    public Task Release()
    {
        (_state, _recorder, _participant) = (null, null, null);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private RunFailedException Failed(Exception fault) => RunFailedException.From((fault as LearnerFailedException)?.In(_key) ?? fault);

    /// <summary>Keeping the last answer for a repeat would cost a fifth more memory. Being out of step is cured like being lost.</summary>
    private void RequireInStep(DemandSlice slice)
    {
        if (_participant?.IsPlaying == true || State.EpisodesPlayed != slice.FirstEpisode)
        {
            throw new OrleansException("A product-location is out of step with its shard.");
        }
    }

    private static Reading[] PlayAndRead(ProductLocation state, DemandSlice slice, EpisodeListener? recorder)
    {
        int periods = state.Setup.Periods, learners = state.Setup.Learners.Count;
        ReadOnlySpan<double> demand = slice.Demand.Span;
        var readings = new Reading[slice.Stops.Length * learners];
        for (int stop = 0; stop < slice.Stops.Length; stop++)
        {
            int values = (slice.Stops[stop] - state.EpisodesPlayed) * periods;
            state.Play(demand[..values], recorder, slice.Sampler);
            demand = demand[values..];
            for (int learner = 0; learner < learners; learner++)
            {
                readings[(stop * learners) + learner] = state.Read(learner, slice.Sampler);
            }
        }

        state.Play(demand, recorder, slice.Sampler);
        return readings;
    }
}
