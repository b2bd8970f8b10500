using System.Runtime.CompilerServices;

namespace SimCluster.Grains;

/// <summary>Holds one product-location's censored history, learners and scores. Its shard saves and restores it.</summary>
[GrainType(TypeName), BesideCaller]
internal sealed class ProductLocationGrain : Grain, IProductLocationGrain, IProductLocationTurns
{
    public const string TypeName = "product-location";

    private ProductLocationKey _key;
    private KeptProductLocation _kept;
    private EpisodeListener? _recorder;

    public IWorkItemScheduler Scheduler { get; private set; } = null!;

    public ProductLocation State => Wake();

    public ValueTask<Local<IProductLocationTurns>> Open(Local<ProductLocationOpening> opening)
    {
        ((_key, var random, ProductLocationSetup setup), StoredBytes? saved, _recorder) = opening.Value;
        (_kept, Scheduler) = (new KeptProductLocation(setup, random), GrainContext.Scheduler);
        try
        {
            if (saved is { } bytes)
            {
                _kept.Restore(bytes);
            }

            return new(new Local<IProductLocationTurns>(this));
        }
        catch (Exception fault)
        {
            throw Failed(fault);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Play(in DemandSlice slice, Span<Reading> readings)
    {
        ProductLocation state = Wake();
        if (state.EpisodesPlayed != slice.FirstEpisode)
        {
            // This is cured like being lost.
            throw new OrleansException("A product-location is out of step with its shard.");
        }

        try
        {
            state.PlayAndRead(slice.Demand.Span, slice.Stops, readings, _recorder, slice.Sampler);
            if (slice.ThenRests)
            {
                _kept.Rest();
            }
        }
        catch (Exception fault)
        {
            throw Failed(fault);
        }
    }

    public void Play(int place, Action<int, ProductLocation> work)
    {
        ProductLocation state = Wake();
        try
        {
            work(place, state);
        }
        catch (Exception fault)
        {
            throw Failed(fault);
        }
    }

    public ValueTask<Local<byte[]>> Save()
    {
        RequireState();
        try
        {
            return new(new Local<byte[]>(_kept.Saved().ToArray()));
        }
        catch (LearnerFailedException fault)
        {
            throw Failed(fault);
        }
    }

    public ProductLocationResult Result()
    {
        RequireState();
        return ProductLocationResult.Of(_key, _kept.Peek());
    }

    public Task StayActive() => Task.CompletedTask;

    public Task Release()
    {
        DropState();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        DropState();
        return Task.CompletedTask;
    }

    private void DropState() => (_kept, _recorder) = (default, null);

    private RunFailedException Failed(Exception fault) => RunFailedException.From((fault as LearnerFailedException)?.In(_key) ?? fault);

    private void RequireState()
    {
        if (!_kept.Exists)
        {
            throw new OrleansException("A product-location has lost its state.");
        }
    }

    private ProductLocation Wake()
    {
        RequireState();
        try
        {
            return _kept.Wake();
        }
        catch (Exception fault)
        {
            throw Failed(fault);
        }
    }
}
