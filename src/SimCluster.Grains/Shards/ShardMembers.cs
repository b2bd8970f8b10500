using System.Buffers;

namespace SimCluster.Grains;

/// <summary>
/// A shard's product-location grains, which have all played the same episodes. After any failure that may no longer hold, so the
/// shard drops them all and opens new ones, which have other keys.
/// </summary>
internal sealed class ShardMembers
{
    /// <summary>A batch's demand fits in a core's own cache.</summary>
    private const int MostValuesPerBatch = 64 * 1024;

    /// <summary>Members that play in step cannot be cut into batches, so they get more room, to need fewer calls.</summary>
    private const int MostValuesInStep = 4 * MostValuesPerBatch;

    private static long s_lastEpoch;

    private readonly PlannedProductLocation[] _planned;
    private readonly IProductLocationGrain[] _grains;
    private readonly IDemandGeneratorGrain _generator;
    private readonly Action<int, long> _reportDecision;
    private readonly int _firstOffset;
    private readonly JointPlay? _joint;

    public ShardMembers(IGrainFactory grains, IReadOnlyList<PlannedProductLocation> members, IReadOnlyList<IJointStep> steps, int episode)
    {
        _joint = steps.Count > 0 ? new JointPlay(steps, members.Count) : null;
        Sharing = steps.OfType<SharingStep>().FirstOrDefault(step => step.SpansShards);

        // The grains never leave this process, so a number that is unique within it keeps them apart from all earlier ones.
        long epoch = Interlocked.Increment(ref s_lastEpoch);
        _planned = [.. members];
        _grains = [.. members.Select((_, index) =>
            grains.GetGrain<IProductLocationGrain>(GrainId.Create(ProductLocationGrain.TypeName, $"{epoch}/{index}")))];
        _generator = grains.GetGrain<IDemandGeneratorGrain>(GrainId.Create(DemandGeneratorGrain.TypeName, $"{epoch}"));
        (Episode, _reportDecision, _firstOffset) = (episode, Decisions.Add, Random.Shared.Next(DecisionSampler.OneIn));
    }

    /// <summary>The episodes that every grain has played.</summary>
    public int Episode { get; private set; }

    public DecisionTimes Decisions { get; } = new();

    public int Count => _planned.Length;

    public ShardRecorder? Recorder { get; init; }

    /// <summary>The most episodes to play at once. Members that play in step need all their demand together.</summary>
    public int LongestStep => _joint is null ? int.MaxValue
        : Math.Clamp(MostValuesInStep / (Count * _planned[0].Setup.Periods), 1, Sharing?.LongestStep ?? _joint.EpisodesPerStep);

    /// <summary>Null unless they share with product-locations of other shards.</summary>
    public SharingStep? Sharing { get; }

    private IReadOnlyList<IJointStep> Steps => _joint?.Steps ?? [];

    /// <summary>A checkpoint holds each member's state, then each joint step's, and then the recorder's.</summary>
    public async Task Open(ShardCheckpoint? saved)
    {
        if (Recorder is not null && State(Count + Steps.Count) is { } trajectories)
        {
            Recorder.Load(trajectories);
        }

        for (int step = 0; step < Steps.Count; step++)
        {
            await Steps[step].Start(State(Count + step));
        }

        await Task.WhenAll(_grains.Select((grain, index) =>
            grain.Open(new(new ProductLocationOpening(_planned[index], State(index), Recorder?.ListenerOf(index))))));

        StoredBytes? State(int index) => saved is null ? null : new(saved.States[index], saved.Format);
    }

    /// <summary>Plays up to an episode, and hands over each product-location's readings at the stops, always in the same order.</summary>
    public async Task Play(int to, int[] stops, Action<PlannedProductLocation, Reading[]> onReadings)
    {
        int valuesEach = (to - Episode) * _planned[0].Setup.Periods;
        await (_joint is null ? PlayApart(valuesEach, stops, onReadings) : PlayInStep(_joint, valuesEach, stops, onReadings));
        Episode = to;
    }

    public async Task<byte[][]> Save()
    {
        List<byte[]> states = [.. await AskAll(grain => grain.Save())];
        foreach (IJointStep step in Steps)
        {
            states.Add(await step.Save());
        }

        return Recorder is null ? [.. states] : [.. states, Recorder.Save()];
    }

    public Task<ProductLocationResult[]> Results() => AskAll(grain => grain.Result());

    /// <summary>A grain that misses this is collected when it has been idle for long enough.</summary>
    public async Task Release()
    {
        Steps.ToList().ForEach(step => step.Dispose());
        await Task.WhenAll(_grains.Select(grain => grain.Release()).Append(_generator.Release())).ConfigureAwait(Retry.Quietly);
    }

    private async Task PlayApart(int valuesEach, int[] stops, Action<PlannedProductLocation, Reading[]> onReadings)
    {
        int batchSize = Math.Clamp(MostValuesPerBatch / Math.Max(valuesEach, 1), 1, Count);
        double[] demand = ArrayPool<double>.Shared.Rent(batchSize * valuesEach);
        var replies = new ValueTask<Local<Reading[]>>[batchSize];
        for (int first = 0; first < Count; first += batchSize)
        {
            var batch = new ArraySegment<PlannedProductLocation>(_planned, first, Math.Min(batchSize, Count - first));
            await _generator.Draw(new(new DemandOrder(batch, Episode, valuesEach, demand)));
#pragma warning disable CA2012 // Each is awaited once, just below. A Task for each call would double its garbage.
            for (int i = 0; i < batch.Count; i++)
            {
                var sampler = new DecisionSampler(_reportDecision, _firstOffset + first + i);
                replies[i] =
                    _grains[first + i].Play(new(new DemandSlice(Episode, demand.AsMemory(i * valuesEach, valuesEach), stops, sampler)));
            }
#pragma warning restore CA2012

            for (int i = 0; i < batch.Count; i++)
            {
                onReadings(batch[i], (await replies[i]).Value);
            }
        }

        // Not after a failure, when a grain may still be reading it.
        ArrayPool<double>.Shared.Return(demand);
    }

    private async Task PlayInStep(JointPlay joint, int valuesEach, int[] stops, Action<PlannedProductLocation, Reading[]> onReadings)
    {
        double[] demand = ArrayPool<double>.Shared.Rent(Count * valuesEach);
        await _generator.Draw(new(new DemandOrder(_planned, Episode, valuesEach, demand)));
        Reading[][] readings = await joint.Play(PlayOne, valuesEach / _planned[0].Setup.Periods);
        for (int place = 0; place < Count; place++)
        {
            onReadings(_planned[place], readings[place]);
        }

        ArrayPool<double>.Shared.Return(demand);

        ValueTask<Local<Task<Reading[]>>> PlayOne(int place)
        {
            var sampler = new DecisionSampler(_reportDecision, _firstOffset + place);
            var slice = new DemandSlice(Episode, demand.AsMemory(place * valuesEach, valuesEach), stops, sampler);
            return _grains[place].PlayInStep(new(slice), new(joint), place);
        }
    }

    private async Task<T[]> AskAll<T>(Func<IProductLocationGrain, ValueTask<Local<T>>> ask)
        where T : class
    {
        ValueTask<Local<T>>[] replies = Array.ConvertAll(_grains, ask.Invoke);
        var answers = new T[Count];
        for (int i = 0; i < Count; i++)
        {
            answers[i] = (await replies[i]).Value;
        }

        return answers;
    }
}
