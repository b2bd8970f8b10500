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

    /// <summary>A step whose members are waiting for their pools, and the tick that it was begun for.</summary>
    private (Task Step, int From, int To)? _unfinished;

    /// <summary>Set if this call could go no further. It holds the failure if the pools could not be reached.</summary>
    private Task? _holdUp;
    private int _savedEpisode;

    /// <summary>What this call has spent on checkpoints, if it has written any.</summary>
    private double? _checkpointSeconds;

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
        _checkpointSeconds = null;
        var reply = new TickReply(neighbours.Silo, null);
        if (neighbours.AreStopping)
        {
            await Task.Delay(CallBudget);
            return reply;
        }

        long started = time.GetTimestamp();
        if (request.Home is { } home && !home.Equals(neighbours.Silo))
        {
            await Checkpoint();
            RequestContext.Set(IPlacementDirector.PlacementHintKey, home);
            MigrateOnIdle();
            return reply with { CheckpointSeconds = _checkpointSeconds };
        }

        ActiveRun run = _run ??= await runs.Get(_runId);
        reply = reply with { ReplayedEpisodes = await OnMembers(() => Advance(run, request, started)), Tally = _tick?.Packed };

        // That failure is thrown only here, because the members are none the worse for it, and need not be dropped.
        await (_holdUp ?? Task.CompletedTask);
        if (reply.Tally is not null && request.IsLast)
        {
            ProductLocationResult[] results = await OnMembers(_members!.Results);
            await store.Put(RecordKey.Results(_runId, _index), StoredBytes.Pack(writer => Array.ForEach(results, writer.WriteResult)));
            await (_members.Recorder is { } kept ? store.Put(RecordKey.Trajectories(_runId, _index), kept.Save()) : Task.CompletedTask);
        }
        else if (Slot.IsDue(request.CheckpointInterval))
        {
            await Checkpoint();
        }

        reply = reply with
        {
            WaitsAt = _holdUp is null ? null : _members?.Sharing?.Episode,
            CheckpointSeconds = _checkpointSeconds,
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
        if (_members is not null && _hasUnsavedWork && _unfinished is null)
        {
            long started = time.GetTimestamp();
            await Slot.Write(new ShardCheckpoint(_members.Episode, _tick, await OnMembers(_members.Save)));
            (_hasUnsavedWork, _savedEpisode) = (false, _members.Episode);
            _checkpointSeconds = (_checkpointSeconds ?? 0) + time.GetElapsedTime(started).TotalSeconds;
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
        bool isAmidAnother = _unfinished is { } begun && (begun.From, begun.To) != (from, to);
        ShardMembers members = _members is not null && !isAmidAnother && CanServe(_members.Episode, _tick, from, to)
            ? _members
            : await Restore(run, from, to, request);
        (_tick, _holdUp) = (_tick?.Is(from, to) == true ? _tick : null, null);

        int first = members.Episode;
        for (bool isFirst = true; _tick?.Packed is null && _holdUp is null && (isFirst || HasTime(started)); isFirst = false)
        {
            if (_unfinished is null)
            {
                await SaveForPools(members, request.CheckpointInterval);
                _unfinished = (BeginStep(plan, members, from, to), from, to);
            }

            await Finish(members, _unfinished.Value.Step);
        }

        return (long)Math.Max(Math.Min(members.Episode, from) - first, 0) * members.Count;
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
            Rest = run.RestsBetweenTicks && !request.Leaves,
        };
        _tick = saved?.Tick;
        neighbours.Add(this.AsReference<IShardGrain>(), _members);
        await _members.Open(saved);
        return _members;
    }

    /// <summary>Episodes before the tick are only played again. The clock has their tallies already, so none is kept.</summary>
    private Task BeginStep(RunPlan plan, ShardMembers members, int from, int to)
    {
        ShardPlan shard = plan.Shards[_index];
        long stop = (long)members.Episode + Math.Min(WorkSizes.EpisodesPerStep(shard), members.LongestStep);
        stop = Math.Min(stop, _savedEpisode + members.Sharing?.LongestReplay ?? stop);
        _hasUnsavedWork |= members.Episode < to;
        return members.Episode < from
            ? members.Play((int)Math.Min(stop, from), [], (_, _) => { })
            : (_tick ??= ShardTick.Begin(plan, shard.Cell, from, to)).Step(plan, shard.Cell, members, (int)Math.Min(stop, to));
    }

    /// <summary>Leaves the step unfinished if its members must wait for other shards.</summary>
    private async Task Finish(ShardMembers members, Task step)
    {
        if (members.Sharing?.Serve(step) is { } served)
        {
            await ((Task)served).ConfigureAwait(Retry.Quietly);
            if (served is not { IsCompletedSuccessfully: true, Result: true })
            {
                _holdUp = served;
                return;
            }
        }

        _unfinished = null;
        await step;
    }

    /// <summary>Members that wait for their pools can be saved only between steps, and most of their calls end within one.</summary>
    private Task SaveForPools(ShardMembers members, TimeSpan interval) =>
        members.Sharing is { } sharing && (members.Episode - _savedEpisode >= sharing.LongestReplay || Slot.IsDue(interval))
            ? Checkpoint()
            : Task.CompletedTask;

    private bool HasTime(long started) => time.GetElapsedTime(started) <= CallBudget;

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
        (_members, _tick, _unfinished, _hasUnsavedWork) = (null, null, null, false);
        if (members is null)
        {
            return Task.CompletedTask;
        }

        neighbours.Remove(members);
        return neighbours.AreStopping ? Task.CompletedTask : members.Release();
    }
}
