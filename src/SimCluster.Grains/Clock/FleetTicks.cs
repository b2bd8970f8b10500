using Orleans.Runtime.Placement;

namespace SimCluster.Grains;

/// <summary>Sends a tick to every shard, a few at a time, and adds their tallies in index order.</summary>
internal sealed class FleetTicks(
    ActiveRun run, ClockServices services, ShardHomes homes, LoadMeter meter, bool repair, Action<double, string?> show)
{
    private const int CallsPerCore = 3;

    private static readonly TimeSpan ShowInterval = TimeSpan.FromMilliseconds(200);

    private readonly IShardGrain[] _shards = [.. run.Plan.Shards.Select(shard => services.Shard(run.Id, shard.Index))];
    private long _shownAt = services.Time.GetTimestamp();
    private int _shardsAdded;

    public async Task<TickSums> Play(int from, int to, bool isLast, CancellationToken stop)
    {
        SiloAddress[] silos = services.ActiveSilos();
        homes.Spread(_shards.Length, silos);
        var request = new TickRequest(from, to) { Repair = repair, IsLast = isLast };
        var sums = new TickSums(isLast ? run.EndingAt(to) : run.Plan, from, to);
        var inFlight = new Queue<Task<byte[]>>();
        int mostInFlight = CallsPerCore * Environment.ProcessorCount * Math.Max(silos.Length, 1);
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            for (_shardsAdded = 0; _shardsAdded < _shards.Length; _shardsAdded++)
            {
                while (inFlight.Count < mostInFlight && _shardsAdded + inFlight.Count < _shards.Length)
                {
                    inFlight.Enqueue(TallyOf(_shardsAdded + inFlight.Count, request, abandon.Token));
                }

                using BinaryReader tally = new StoredBytes(await inFlight.Dequeue()).Reader();
                sums.Add(run.Plan.Shards[_shardsAdded], TickTally.Load(tally));
                Show(null);
            }
        }
        finally
        {
            abandon.Cancel();
        }

        return sums;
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
            reply = await _shards[shard].Tick(call).WaitAsync(stop);
        }
    }

    private void OnFailure(FailedTry failure)
    {
        meter.AddRetry();
        Show(failure.HasLasted ? failure.Cause : null);
        homes.Spread(_shards.Length, services.ActiveSilos());
    }

    private void Show(string? problem)
    {
        if (services.Time.GetElapsedTime(_shownAt) > ShowInterval)
        {
            _shownAt = services.Time.GetTimestamp();
            show((double)_shardsAdded / _shards.Length, problem);
        }
    }
}
