using Orleans.Runtime.Placement;

namespace SimCluster.Grains;

/// <summary>Sends a tick to every shard, a few at a time, and hands over their tallies in index order.</summary>
internal sealed class FleetTicks(ActiveRun run, ClockServices services, ShardHomes homes, LoadMeter meter, Action<double, string?> show)
{
    private static readonly TimeSpan ShowInterval = TimeSpan.FromMilliseconds(200), LongestWaitForAbandonedCalls = TimeSpan.FromSeconds(5);

    private readonly int _shards = run.Plan.Shards.Count;
    private readonly Dictionary<int, Task> _unanswered = [];
    private SiloAddress[] _silos = [];
    private long _shownAt = services.Time.GetTimestamp();
    private int _shardsAdded;

    public int FirstShard { get; init; }

    public int MostInFlight { get; init; } = int.MaxValue;

    private int MostCalls => MemoryNeeds.CallsPerCore * Environment.ProcessorCount * Math.Max(_silos.Length, 1);

    public async Task Play(TickRequest request, Func<ShardPlan, TickTally, Task> add, CancellationToken stop)
    {
        homes.Spread(_shards, _silos = services.ActiveSilos());
        var inFlight = new Queue<Task<byte[]>>();
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            for (_shardsAdded = FirstShard; _shardsAdded < _shards; _shardsAdded++)
            {
                int most = Math.Min(MostCalls, MostInFlight);
                while (inFlight.Count < most && _shardsAdded + inFlight.Count < _shards)
                {
                    int next = _shardsAdded + inFlight.Count, crew = run.Pools.CrewSize(next);
                    Task<byte[][]>? together = crew > 1 ? TalliesOfCrew(next, crew, request, abandon.Token) : null;
                    for (int place = 0; place < crew; place++)
                    {
                        inFlight.Enqueue(together is null ? TallyOf(next, request, abandon.Token) : OneOf(together, place));
                    }
                }

                using BinaryReader tally = new StoredBytes(await inFlight.Dequeue()).Reader();
                await add(run.Plan.Shards[_shardsAdded], TickTally.Load(tally));
                Show(null);
            }
        }
        finally
        {
            abandon.Cancel();

            // A call that is still on its way could overtake the release of its shard, and bring the shard back for nothing.
            await Task.WhenAll(_unanswered.Values).WaitAsync(LongestWaitForAbandonedCalls, CancellationToken.None)
                .ConfigureAwait(Retry.Quietly);
        }
    }

    private static async Task<byte[]> OneOf(Task<byte[][]> tallies, int place) => (await tallies)[place];

    private async Task<byte[]> TallyOf(int shard, TickRequest request, CancellationToken stop)
    {
        TickReply reply = await Call(shard, request, mayMove: true, stop);
        while (reply.Tally is null)
        {
            reply = await Call(shard, request, mayMove: false, stop);
        }

        return reply.Tally;
    }

    private async Task<byte[][]> TalliesOfCrew(int first, int size, TickRequest request, CancellationToken stop)
    {
        HashSet<int> called = [];
        var crew = new CrewTick(size, MostCalls, CallOne, place => UntilDone(services.Shard(run.Id, first + place).Restart));
        byte[][] tallies = await crew.Play();

        // In a wave they leave together. One that had left, and whose reply was lost, could not play again without the others.
        if (request.Leaves)
        {
            await crew.RestartAll();
            await Task.WhenAll(run.Pools.PoolsOf(first).Select(pool => UntilDone(services.Pool(run.Id, pool).Release)));
        }

        return tallies;

        async Task<TickReply> CallOne(int place)
        {
            TickReply reply = await Call(first + place, request with { Leaves = false }, mayMove: called.Add(place), stop);
            if (first == _shardsAdded && reply.WaitsAt > request.From)
            {
                Show(null, shardsUnderWay: size * (reply.WaitsAt.Value - 1.0 - request.From) / (request.To - request.From));
            }

            return reply;
        }

        Task UntilDone(Func<Task> act) => Retry.UntilKnown(() => act().WaitAsync(stop), stop, OnFailure);
    }

    /// <summary>A shard is asked to move only once a tick, so a home that cannot take it never holds up the run.</summary>
    private async Task<TickReply> Call(int shard, TickRequest request, bool mayMove, CancellationToken stop)
    {
        SiloAddress? move = mayMove ? homes.MoveFor(shard) : null;
        TickReply reply = null!;
        await Retry.UntilKnown(TryOnce, stop, OnFailure);
        meter.Add(run.Plan.Shards[shard], request, reply);
        if (reply.Tally is not null)
        {
            homes.FoundAt(shard, reply.Silo);
        }

        return reply;

        async Task TryOnce()
        {
            stop.ThrowIfCancellationRequested();
            TickRequest call = request with { Home = move, CheckpointInterval = meter.CheckpointInterval };
            move = null;
            RequestContext.Set(IPlacementDirector.PlacementHintKey, homes.Of(shard)!);
            Task<TickReply> answer = services.Shard(run.Id, shard).Tick(call);
            _unanswered[shard] = answer;
            reply = await answer.WaitAsync(stop);
            _unanswered.Remove(shard);
        }
    }

    private void OnFailure(FailedTry failure)
    {
        meter.AddRetry();
        Show(failure.HasLasted ? failure.Cause : null);
        FollowSilos();
    }

    /// <summary>A run in waves is one long tick, so silos that come and go must be noticed within it.</summary>
    private void FollowSilos()
    {
        if (services.ActiveSilos() is var silos && !silos.SequenceEqual(_silos))
        {
            homes.Spread(_shards, _silos = silos);
        }
    }

    private void Show(string? problem, double shardsUnderWay = 0)
    {
        if (services.Time.GetElapsedTime(_shownAt) > ShowInterval)
        {
            _shownAt = services.Time.GetTimestamp();
            show((_shardsAdded + shardsUnderWay) / _shards, problem);
            FollowSilos();
        }
    }
}
