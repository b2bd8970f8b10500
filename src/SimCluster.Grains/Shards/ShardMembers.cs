using System.Buffers;
using System.Diagnostics;

namespace SimCluster.Grains;

/// <summary>Receives a product-location's readings, by stop and then by learner.</summary>
internal delegate void ReadingsHandler(PlannedProductLocation member, ReadOnlySpan<Reading> readings);

/// <summary>
/// A shard's product-location grains, which have all played the same episodes. After any failure that may no longer hold, so the
/// shard drops them all and opens new ones, which have other keys.
/// </summary>
internal sealed class ShardMembers : IMembers
{
    /// <summary>A batch's demand fits in a core's own cache.</summary>
    private const int MostValuesPerBatch = 64 * 1024;

    /// <summary>Members that play in step cannot be cut into batches, so they get more room, to need fewer calls.</summary>
    private const int MostValuesInStep = 4 * MostValuesPerBatch;

    private const int MostReadingsPerBatch = 4096;

    /// <summary>Well under the time after which Orleans frees a grain that nobody calls.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(5);

    private static long s_lastEpoch;

    private readonly PlannedProductLocation[] _planned;
    private readonly IProductLocationGrain[] _grains;
    private readonly IDemandGeneratorGrain _generator;
    private readonly Action<int, long> _reportDecision;
    private readonly int _firstOffset;
    private readonly IReadOnlyList<IJointStep> _steps;
    private readonly JointPlay? _joint;
    private IProductLocationTurns[] _turns = [];
    private long _calledAt;

    public ShardMembers(IGrainFactory grains, IReadOnlyList<PlannedProductLocation> members, IReadOnlyList<IJointStep> steps, int episode)
    {
        _steps = steps;
        _joint = steps.Count > 0 ? new JointPlay(steps, this) { SamplerOf = SamplerOf, ListenerOf = ListenerOf } : null;
        Sharing = steps.OfType<SharingStep>().FirstOrDefault(step => step.SpansShards);

        // The grains never leave this process, so a number that is unique within it keeps them apart from all earlier ones.
        long epoch = Interlocked.Increment(ref s_lastEpoch);
        _planned = [.. members];
        var first = (GrainReference)grains.GetGrain<IProductLocationGrain>(IdOf(0));

        // Given a type, Orleans would read its attributes again for every grain.
        _grains = [.. members.Select((_, index) => (IProductLocationGrain)grains.GetGrain(IdOf(index), first.InterfaceType))];
        _generator = grains.GetGrain<IDemandGeneratorGrain>(GrainId.Create(DemandGeneratorGrain.TypeName, $"{epoch}"));
        (Episode, _reportDecision, _firstOffset) = (episode, Decisions.Add, Random.Shared.Next(DecisionSampler.OneIn));

        GrainId IdOf(int index) => GrainId.Create(ProductLocationGrain.TypeName, $"{epoch}/{index}");
    }

    /// <summary>The episodes that every grain has played.</summary>
    public int Episode { get; private set; }

    public DecisionTimes Decisions { get; } = new();

    public int Count => _planned.Length;

    public ShardRecorder? Recorder { get; init; }

    /// <summary>Whether the grains keep their states packed between ticks.</summary>
    public bool Rest { get; init; }

    /// <summary>The most episodes to play at once. Members that play in step need all their demand together.</summary>
    public int LongestStep => _joint is null ? int.MaxValue
        : Math.Clamp(MostValuesInStep / (Count * _planned[0].Setup.Periods), 1, Sharing?.LongestStep ?? _joint.EpisodesAtOnce);

    /// <summary>Null unless they share with product-locations of other shards.</summary>
    public SharingStep? Sharing { get; }

    public ProductLocation this[int place] => _turns[place].State;

    public bool AreBorrowed => _planned[0].Setup.Warehouse is not null;

    public Task TakeTurns(Action<int, ProductLocation> work)
    {
        if (!AreBorrowed)
        {
            return Turns.Take(_turns, place => _turns[place].Play(place, work));
        }

        for (int place = 0; place < _turns.Length; place++)
        {
            _turns[place].Play(place, work);
        }

        return Task.CompletedTask;
    }

    /// <summary>A checkpoint holds each member's state, then each joint step's, and then the recorder's.</summary>
    public async Task Open(ShardCheckpoint? saved)
    {
        if (Recorder is not null && State(Count + _steps.Count) is { } trajectories)
        {
            Recorder.Load(trajectories);
        }

        for (int step = 0; step < _steps.Count; step++)
        {
            await _steps[step].Start(State(Count + step));
        }

        _turns = await CallAll(index =>
            _grains[index].Open(new(new ProductLocationOpening(_planned[index], State(index), ListenerOf(index)))));

        StoredBytes? State(int index) => saved is null ? null : new(saved.States[index], saved.Format);
    }

    /// <summary>Plays up to an episode, and hands over each product-location's readings at the stops, always in the same order.</summary>
    public async Task Play(int to, int[] stops, ReadingsHandler onReadings, bool endsTick = false)
    {
        if (Stopwatch.GetElapsedTime(_calledAt) > LongestSilence)
        {
            await Task.WhenAll(_grains.Select(grain => grain.StayActive()));
            _calledAt = Stopwatch.GetTimestamp();
        }

        int valuesEach = (to - Episode) * _planned[0].Setup.Periods, readingsEach = stops.Length * _planned[0].Setup.Learners.Count;
        int fitting = Math.Min(MostValuesPerBatch / Math.Max(valuesEach, 1), MostReadingsPerBatch / Math.Max(readingsEach, 1));
        int batchSize = _joint is null ? Math.Clamp(fitting, 1, Count) : Count, first = 0;
        double[] demand = ArrayPool<double>.Shared.Rent(batchSize * valuesEach);
        Reading[] readings = ArrayPool<Reading>.Shared.Rent(batchSize * readingsEach);
        for (; first < Count; first += batchSize)
        {
            var batch = new ArraySegment<PlannedProductLocation>(_planned, first, Math.Min(batchSize, Count - first));
            await _generator.Draw(new(new DemandOrder(batch, Episode, valuesEach, demand)));
            await (_joint is null ? Turns.Take(_turns.AsSpan(first, batch.Count), PlayApart)
                : AreBorrowed ? Task.Run(PlayTogether) : PlayTogether());
            for (int place = 0; place < batch.Count; place++)
            {
                onReadings(batch[place], ReadingsOf(place).Span);
            }
        }

        // Not after a failure, when a grain may still be using them.
        ArrayPool<double>.Shared.Return(demand);
        ArrayPool<Reading>.Shared.Return(readings);
        Episode = to;

        Task PlayTogether() => _joint.Play(Episode, to, DemandOf, stops, ReadingsOf);

        void PlayApart(int place) => _turns[first + place].Play(
            new DemandSlice(Episode, DemandOf(place), stops, SamplerOf(first + place), ThenRests: Rest && endsTick),
            ReadingsOf(place).Span);

        ReadOnlyMemory<double> DemandOf(int place) => demand.AsMemory(place * valuesEach, valuesEach);

        Memory<Reading> ReadingsOf(int place) => readings.AsMemory(place * readingsEach, readingsEach);
    }

    public async Task<byte[][]> Save()
    {
        List<byte[]> states = [.. await CallAll(index => _grains[index].Save())];
        foreach (IJointStep step in _steps)
        {
            states.Add(await step.Save());
        }

        return Recorder is null ? [.. states] : [.. states, Recorder.Save()];
    }

    public async Task<ProductLocationResult[]> Results()
    {
        var results = new ProductLocationResult[Count];
        await Turns.Take(_turns, place => results[place] = _turns[place].Result());
        return results;
    }

    /// <summary>A grain that misses this is collected when it has been idle for long enough.</summary>
    public async Task Release()
    {
        _steps.ToList().ForEach(step => step.Dispose());
        await Task.WhenAll(_grains.Select(grain => grain.Release()).Append(_generator.Release())).ConfigureAwait(Retry.Quietly);
    }

    private EpisodeListener? ListenerOf(int place) => Recorder?.ListenerOf(place);

    private DecisionSampler SamplerOf(int place) => new(_reportDecision, _firstOffset + place);

    private async Task<T[]> CallAll<T>(Func<int, ValueTask<Local<T>>> call)
        where T : class
    {
        _calledAt = Stopwatch.GetTimestamp();
        ValueTask<Local<T>>[] replies = [.. Enumerable.Range(0, Count).Select(call)];
        var answers = new T[Count];
        for (int index = 0; index < Count; index++)
        {
            answers[index] = (await replies[index]).Value;
        }

        return answers;
    }
}
