using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace SimCluster.Grains;

/// <summary>
/// Plays ticks on its product-locations. Whenever they are not where a tick needs them, whatever the reason, it restores its
/// checkpoint and replays.
/// </summary>
[GrainType("shard"), RandomPlacement]
internal sealed class ShardGrain(RunStore store, ActiveRuns runs, LocalShards neighbours, UserLearners users, TimeProvider time)
    : Grain, IShardGrain
{
    private static readonly TimeSpan CallBudget = TimeSpan.FromMilliseconds(500);

    private string _runId = "";
    private int _index;
    private CheckpointSlot? _slot;
    private ActiveRun? _run;
    private ShardMembers? _members;
    private ShardTick? _tick;
    private bool _hasUnsavedWork;

    /// <summary>This call's latest exchange with the pools. If it failed, the members are none the worse, and so are kept.</summary>
    private Task<bool>? _exchange;
    private int _savedEpisode;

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
            await Checkpoint().ConfigureAwait(Retry.Quietly);
        }

        await DropMembers();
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
        reply = reply with { ReplayedEpisodes = await OnMembers(() => Advance(run, request, started)), Tally = _tick?.Packed };
        bool isHeldUp = _exchange is not null && !await _exchange;
        if (reply.Tally is not null && request.IsLast)
        {
            ProductLocationResult[] results = await OnMembers(_members!.Results);
            await store.Put(RecordKey.Results(_runId, _index), StoredBytes.Pack(writer => Array.ForEach(results, writer.WriteResult)));
            await (_members.Recorder is { } kept ? store.Put(RecordKey.Trajectories(_runId, _index), kept.Save()) : Task.CompletedTask);
        }
        else if (Slot.IsDue(request.CheckpointInterval))
        {
            reply = await WithCheckpoint(reply);
        }

        reply = reply with
        {
            WaitsAt = isHeldUp ? _members?.Episode : null,
            Seconds = time.GetElapsedTime(started).TotalSeconds,
            LastCheckpoint = _hasUnsavedWork ? Slot.LastWritten : time.GetUtcNow(),
            PeakMemoryBytes = ProcessMemory.PeakBytes,
            Decisions = _members?.Decisions.Take(run.Plan.LearnerNames.Count),
            CpuSeconds = Environment.CpuUsage.TotalTime.TotalSeconds + users.CpuSeconds,
            PauseSeconds = GC.GetTotalPauseDuration().TotalSeconds,
            Cores = Environment.ProcessorCount,
            Processor = Machine.Processor,
        };
        await (request.Leaves && reply.Tally is not null ? Leave() : Task.CompletedTask);
        return reply;
    }

    public async Task Checkpoint()
    {
        if (_members is not null && _hasUnsavedWork)
        {
            await Slot.Write(new ShardCheckpoint(_members.Episode, _tick, await OnMembers(_members.Save)));
            (_hasUnsavedWork, _savedEpisode) = (false, _members.Episode);
        }
    }

    public async Task Suspend()
    {
        await DropMembers();
        await users.Stop(_runId);
    }

    public async Task Release()
    {
        await Suspend();
        await Leave();
    }

    public Task Restart() => Leave();

    private async Task Leave()
    {
        await DropMembers();
        await Slot.Delete();
        DeactivateOnIdle();
    }

    /// <summary>Works until the tick is done or the call has had its time. Returns the episodes that it replayed.</summary>
    private async Task<long> Advance(ActiveRun run, TickRequest request, long started)
    {
        // A cell of a sweep may be shorter than the run.
        RunPlan plan = request.IsLast ? run.EndingAt(request.To) : run.Plan;
        ShardPlan shard = plan.Shards[_index];
        (int from, int to) = (Math.Min(request.From, shard.Cell.Episodes), Math.Min(request.To, shard.Cell.Episodes));
        ShardMembers members = _members is not null && CanServe(_members.Episode, _tick, from, to)
            ? _members
            : await Restore(run, from, to, request);
        (_tick, _exchange) = (_tick?.Is(from, to) == true ? _tick : null, null);

        long replayed = await Replay(members, shard, from, started);
        if (members.Episode >= from)
        {
            await Play(_tick ??= ShardTick.Begin(plan, shard.Cell, from, to), plan, members, started);
        }

        return replayed;
    }

    /// <summary>Product-locations cannot go back, so they can serve a tick only from before its start, or from within it.</summary>
    private static bool CanServe(int episode, ShardTick? tick, int from, int to) => episode <= from || tick?.Is(from, to) == true;

    /// <summary>Opens new product-locations from the checkpoint, or from the start if there is none that can serve the tick.</summary>
    private async Task<ShardMembers> Restore(ActiveRun run, int from, int to, TickRequest request)
    {
        ShardCheckpoint? saved = await Slot.Read(passOverDamage: request.Repair);
        try
        {
            return await Open(run, saved is not null && CanServe(saved.Episode, saved.Tick, from, to) ? saved : null, request);
        }
        catch (Exception failure)
            when (request.Repair && saved is not null && failure is LearnerFailedException or RunFailedException { IsBadInput: true })
        {
            // A user's learner that has been mended may no longer be able to load what it saved.
            return await Open(run, saved: null, request);
        }
    }

    private async Task<ShardMembers> Open(ActiveRun run, ShardCheckpoint? saved, TickRequest request)
    {
        await DropMembers();
        ShardPlan shard = run.Plan.Shards[_index];
        IReadOnlyList<PlannedProductLocation> planned = await run.MembersOf(shard);
        IReadOnlyList<IJointStep> steps = run.JointStepsOf(GrainFactory, shard, planned, request);
        _members = new ShardMembers(GrainFactory, planned, steps, _savedEpisode = saved?.Episode ?? 0)
        {
            Recorder = ShardRecorder.For(run.Plan, _index),
        };
        _tick = saved?.Tick;
        neighbours.Add(this.AsReference<IShardGrain>(), _members);
        await _members.Open(saved);
        return _members;
    }

    /// <summary>Plays the episodes before the tick again. The clock has their tallies already, so none is kept.</summary>
    private async Task<long> Replay(ShardMembers members, ShardPlan shard, int from, long started)
    {
        int first = members.Episode;
        while (members.Episode < from && (members.Episode == first || HasTime(started)) && await GetReady(members))
        {
            _hasUnsavedWork = true;
            await members.Play(NextStop(members, shard, from), [], (_, _) => { });
        }

        return (long)(members.Episode - first) * members.Count;
    }

    private async Task Play(ShardTick tick, RunPlan plan, ShardMembers members, long started)
    {
        ShardPlan shard = plan.Shards[_index];
        for (bool isFirst = true; tick.Packed is null && (isFirst || HasTime(started)) && await GetReady(members); isFirst = false)
        {
            _hasUnsavedWork |= members.Episode < tick.To || members.IsWaiting;
            await tick.Step(plan, shard.Cell, members, NextStop(members, shard, tick.To));
        }
    }

    /// <summary>False if the members must wait for other shards.</summary>
    private async ValueTask<bool> GetReady(ShardMembers members)
    {
        if (members.IsWaiting)
        {
            _exchange = Exchange(members);
            await ((Task)_exchange).ConfigureAwait(Retry.Quietly);
        }

        return _exchange is null or { IsCompletedSuccessfully: true, Result: true };
    }

    private async Task<bool> Exchange(ShardMembers members)
    {
        await (members.Episode - _savedEpisode >= members.LongestReplay ? Checkpoint() : Task.CompletedTask);
        return await members.TryExchange();
    }

    private static int NextStop(ShardMembers members, ShardPlan shard, int end) =>
        (int)Math.Min((long)members.Episode + Math.Min(WorkSizes.EpisodesPerStep(shard), members.LongestStep), end);

    private bool HasTime(long started) => time.GetElapsedTime(started) <= CallBudget;

    private async Task<TickReply> WithCheckpoint(TickReply reply)
    {
        (long started, bool isNeeded) = (time.GetTimestamp(), _hasUnsavedWork);
        await Checkpoint();
        return reply with { CheckpointSeconds = isNeeded ? time.GetElapsedTime(started).TotalSeconds : null };
    }

    private async Task<T> OnMembers<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (LearnerFailedException failure)
        {
            await DropMembers();
            throw RunFailedException.From(failure);
        }
        catch (WorkerLostException lost)
        {
            await DropMembers();
            throw new OrleansException($"A learner is being restarted. {lost.Message}");
        }
        catch
        {
            await DropMembers();
            throw;
        }
    }

    private Task DropMembers()
    {
        ShardMembers? members = _members;
        (_members, _tick, _hasUnsavedWork) = (null, null, false);
        if (members is null)
        {
            return Task.CompletedTask;
        }

        neighbours.Remove(members);
        return neighbours.AreStopping ? Task.CompletedTask : members.Release();
    }
}
