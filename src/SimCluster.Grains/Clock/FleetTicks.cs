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

    public async Task Play(TickRequest request, Func<ShardPlan, TickTally, Task> add, CancellationToken stop)
    {
        homes.Spread(_shards, _silos = services.ActiveSilos());
        var inFlight = new Queue<Task<byte[]>>();
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            for (_shardsAdded = FirstShard; _shardsAdded < _shards; _shardsAdded++)
            {
                int most = Math.Min(MemoryNeeds.CallsPerCore * Environment.ProcessorCount * Math.Max(_silos.Length, 1), MostInFlight);
                while (inFlight.Count < most && _shardsAdded + inFlight.Count < _shards)
                {
                    inFlight.Enqueue(TallyOf(_shardsAdded + inFlight.Count, request, abandon.Token));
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

    private async Task<byte[]> TallyOf(int shard, TickRequest request, CancellationToken stop)
    {
        // A shard is asked to move only once a tick, so a home that cannot take it never holds up the run.
        SiloAddress? move = homes.MoveFor(shard);
        TickReply? reply = null;
        while (reply?.Tally is null)
        {
            await Retry.UntilKnown(Call, stop, OnFailure);
            meter.Add(run.Plan.Shards[shard], request, reply!);
        }

        homes.FoundAt(shard, reply.Silo);
        return reply.Tally;

        async Task Call()
        {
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

    private void Show(string? problem)
    {
        if (services.Time.GetElapsedTime(_shownAt) > ShowInterval)
        {
            _shownAt = services.Time.GetTimestamp();
            show((double)_shardsAdded / _shards, problem);
            FollowSilos();
        }
    }
}
