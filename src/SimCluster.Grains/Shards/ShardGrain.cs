using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace SimCluster.Grains;

/// <summary>
/// Plays ticks on its product-locations. Whenever they are not where a tick needs them, whatever the reason, it restores its
/// checkpoint and replays.
/// </summary>
[GrainType("shard"), RandomPlacement]
internal sealed class ShardGrain(RunStore store, ActiveRuns runs, LocalShards neighbours, TimeProvider time) : Grain, IShardGrain
{
    private static readonly TimeSpan CallBudget = TimeSpan.FromMilliseconds(500);

    private string _runId = "";
    private int _index;
    private CheckpointSlot? _slot;
    private ActiveRun? _run;
    private ShardMembers? _group;
    private ShardTick? _tick;
    private bool _hasUnsavedWork;

    private CheckpointSlot Slot => _slot ??= new CheckpointSlot(store, time, _runId, _index);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _index = (int)this.GetPrimaryKeyLong(out string? run);
        _runId = run!;
        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        // When a silo dies, Orleans also deactivates the shards that were registered there but live elsewhere. Their work can be saved.
        if (reason.ReasonCode == DeactivationReasonCode.DirectoryFailure)
        {
            await Checkpoint().ConfigureAwait(Backoff.Quietly);
        }

        await DropGroup();
    }

    public async Task<TickReply> Tick(TickRequest request)
    {
        // The placement hint would otherwise be copied into every call to a product-location.
        RequestContext.Clear();
        var reply = new TickReply(neighbours.Silo, null);
        if (neighbours.AreStopping)
        {
            await Task.Delay(CallBudget);
            return reply;
        }

        long started = time.GetTimestamp();
        if (request.Home is { } home && !home.Equals(neighbours.Silo))
        {
            reply = await WithCheckpoint(reply);
            RequestContext.Set(IPlacementDirector.PlacementHintKey, home);
            MigrateOnIdle();
            return reply;
        }

        ActiveRun run = _run ??= await runs.Get(_runId);
        reply = reply with { ReplayedEpisodes = await OnGroup(() => Advance(run, request, started)), Tally = _tick?.Packed };
        if (reply.Tally is not null && request.To == run.Plan.Episodes)
        {
            ProductLocationResult[] results = await OnGroup(_group!.Results);
            await store.Put(RecordKey.Results(_runId, _index), Bytes.Pack(writer => Array.ForEach(results, writer.WriteResult)));
        }
        else if (Slot.IsDue(request.CheckpointInterval))
        {
            reply = await WithCheckpoint(reply);
        }

        return reply with
        {
            Seconds = time.GetElapsedTime(started).TotalSeconds,
            LastCheckpoint = _hasUnsavedWork ? Slot.LastWritten : time.GetUtcNow(),
            PeakMemoryBytes = ProcessMemory.PeakBytes,
        };
    }

    public async Task Checkpoint()
    {
        if (_group is not null && _hasUnsavedWork)
        {
            await Slot.Write(new ShardCheckpoint(_group.Episode, _tick, await OnGroup(_group.Save)));
            _hasUnsavedWork = false;
        }
    }

    public async Task Release()
    {
        await DropGroup();
        await Slot.Delete();
        DeactivateOnIdle();
    }

    /// <summary>Takes steps until the tick is done or the call has had its time. Returns the episodes that it replayed.</summary>
    private async Task<long> Advance(ActiveRun run, TickRequest request, long started)
    {
        // A cell of a sweep may be shorter than the run.
        ShardPlan shard = run.Plan.Shards[_index];
        (int from, int to) = (Math.Min(request.From, shard.Cell.Episodes), Math.Min(request.To, shard.Cell.Episodes));
        ShardMembers group = _group is not null && CanServe(_group.Episode, _tick) ? _group : await Restore();
        _tick = _tick?.Is(from, to) == true ? _tick : null;
        long replayed = 0;
        while (_tick?.Packed is null)
        {
            int stepTo = (int)Math.Min((long)group.Episode + WorkSizes.EpisodesPerStep(shard), group.Episode < from ? from : to);
            _hasUnsavedWork |= stepTo > group.Episode;
            if (group.Episode < from)
            {
                replayed += (long)(stepTo - group.Episode) * group.Count;
                await group.Play(stepTo, [], (_, _) => { });
            }
            else
            {
                await (_tick ??= ShardTick.Begin(run.Plan, shard.Cell, from, to)).Step(run.Plan, shard.Cell, group, stepTo);
            }

            if (time.GetElapsedTime(started) > CallBudget)
            {
                break;
            }
        }

        return replayed;

        bool CanServe(int episode, ShardTick? tick) => episode <= from || tick?.Is(from, to) == true;

        async Task<ShardMembers> Restore()
        {
            await DropGroup();
            ShardCheckpoint? saved = await Slot.Read(passOverDamage: request.Repair);
            saved = saved is not null && CanServe(saved.Episode, saved.Tick) ? saved : null;
            (_group, _tick) = (new ShardMembers(GrainFactory, await run.MembersOf(shard), saved?.Episode ?? 0), saved?.Tick);
            neighbours.Add(this.AsReference<IShardGrain>(), _group);
            await _group.Open(saved?.States);
            return _group;
        }
    }

    private async Task<TickReply> WithCheckpoint(TickReply reply)
    {
        (long started, bool isNeeded) = (time.GetTimestamp(), _hasUnsavedWork);
        await Checkpoint();
        return reply with { CheckpointSeconds = isNeeded ? time.GetElapsedTime(started).TotalSeconds : null };
    }

    private async Task<T> OnGroup<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch
        {
            await DropGroup();
            throw;
        }
    }

    private Task DropGroup()
    {
        ShardMembers? group = _group;
        (_group, _tick, _hasUnsavedWork) = (null, null, false);
        if (group is null)
        {
            return Task.CompletedTask;
        }

        neighbours.Remove(group);
        return neighbours.AreStopping ? Task.CompletedTask : group.Release();
    }
}
