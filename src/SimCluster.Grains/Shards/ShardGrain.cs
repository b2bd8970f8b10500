using System.Runtime.ExceptionServices;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace SimCluster.Grains;

/// <summary>
/// Plays ticks on its product-locations. It is either closed, or open at one of the stages of <see cref="ShardStage"/>. Any failure of its
/// members closes it, and so does a tick that they cannot serve. The next tick then opens it again from its checkpoint, and replays.
/// </summary>
[GrainType("shard"), RandomPlacement]
internal sealed class ShardGrain(RunStore store, ActiveRuns runs, LocalShards neighbours, UserLearners users, TimeProvider time)
    : Grain, IShardGrain
{
    private static readonly TimeSpan CallBudget = TimeSpan.FromMilliseconds(500);

    private (string Run, int Index) _key = ("", 0);
    private ActiveRun? _run;

    /// <summary>Null while it is closed.</summary>
    private OpenShard? _open;

    private CheckpointSlot Slot => field ??= new CheckpointSlot(store, time, _key.Run, _key.Index);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        int index = (int)this.GetPrimaryKeyLong(out string? run);
        _key = (run!, index);
        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        // When a silo dies, Orleans also deactivates the shards that were registered there but live elsewhere. Their work can be saved.
        if (reason.ReasonCode == DeactivationReasonCode.DirectoryFailure)
        {
            await Checkpoint().ConfigureAwait(Retry.Quietly);
        }

        await Close();
    }

    public async Task<TickReply> Tick(TickRequest request)
    {
        // The placement hint would otherwise be copied into every call to a product-location.
        RequestContext.Clear();
        if (neighbours.AreStopping)
        {
            await Task.Delay(CallBudget);
            return new TickReply(neighbours.Silo, null);
        }

        return request.Home is { } home && !home.Equals(neighbours.Silo) ? await MoveTo(home) : await Play(request);
    }

    public async Task Checkpoint()
    {
        if (_open is { HasUnsavedWork: true, Stage: not ShardStage.InStep } open)
        {
            await Slot.Write(() => ClosingOnFailure(open.ToCheckpoint));
            open.MarkSaved();
        }
    }

    public async Task Suspend()
    {
        await Close();
        await users.Stop(_key.Run);
    }

    public async Task Release()
    {
        await Suspend();
        await Leave();
    }

    public Task Restart() => Leave();

    private async Task<TickReply> MoveTo(SiloAddress home)
    {
        await Checkpoint();
        RequestContext.Set(IPlacementDirector.PlacementHintKey, home);
        MigrateOnIdle();
        return new TickReply(neighbours.Silo, null) { CheckpointSeconds = Slot.TakeSeconds() };
    }

    private async Task<TickReply> Play(TickRequest request)
    {
        long started = time.GetTimestamp();
        ActiveRun run = _run ??= await runs.Get(_key.Run);
        (OpenShard open, long replayed, Exception? poolFailure) = await ClosingOnFailure(() => Advance(run, request, started));
        if (poolFailure is not null)
        {
            ExceptionDispatchInfo.Throw(poolFailure);
        }

        if (open.Stage == ShardStage.Done && request.IsLast)
        {
            await StoreResults(open.Members);
        }
        else if (Slot.IsDue(request.CheckpointInterval))
        {
            await Checkpoint();
        }

        TickReply reply = ReplyOf(open, run.Plan) with { ReplayedEpisodes = replayed, Seconds = time.GetElapsedTime(started).TotalSeconds };
        if (open.Stage == ShardStage.Done && request.Leaves)
        {
            await Leave();
        }

        return reply;
    }

    /// <summary>Takes steps until the tick is done, the members must wait for their pools, or the call has had its time.</summary>
    private async Task<(OpenShard Open, long Replayed, Exception? PoolFailure)> Advance(ActiveRun run, TickRequest request, long started)
    {
        // A cell of a sweep may be shorter than the run.
        RunPlan plan = request.IsLast ? run.EndingAt(request.To) : run.Plan;
        ShardPlan shard = plan.Shards[_key.Index];
        (int from, int to) = (Math.Min(request.From, shard.Cell.Episodes), Math.Min(request.To, shard.Cell.Episodes));
        OpenShard open = _open?.CanServe(from, to) == true ? _open : await Restore(run, from, to, request);
        open.TurnTo(from, to);

        (int first, Exception? poolFailure) = (open.Members.Episode, null);
        while (open.Stage != ShardStage.Done)
        {
            if (open.Stage != ShardStage.InStep)
            {
                await SaveForPools(open, request.CheckpointInterval);
                open.BeginStep(plan, shard);
            }

            poolFailure = await open.ContinueStep();
            if (open.Stage == ShardStage.InStep || time.GetElapsedTime(started) > CallBudget)
            {
                break;
            }
        }

        return (open, (long)Math.Max(Math.Min(open.Members.Episode, from) - first, 0) * open.Members.Count, poolFailure);
    }

    /// <summary>Members that wait for their pools can be saved only between steps, and most of their calls end within one.</summary>
    private Task SaveForPools(OpenShard open, TimeSpan interval) =>
        open.Members.Sharing is not null && (open.MustSaveForPools || Slot.IsDue(interval)) ? Checkpoint() : Task.CompletedTask;

    /// <summary>Opens new product-locations from the checkpoint, or from the start if there is none that can serve the tick.</summary>
    private async Task<OpenShard> Restore(ActiveRun run, int from, int to, TickRequest request)
    {
        ShardCheckpoint? saved = await Slot.Read(passOverDamage: request.Repair);
        try
        {
            return await Open(run, saved is not null && OpenShard.CanServe(saved.Episode, saved.Tick, from, to) ? saved : null, request);
        }
        catch (Exception failure)
            when (request.Repair && saved is not null && failure is LearnerFailedException or RunFailedException { IsBadInput: true })
        {
            // A user's learner that has been mended may no longer be able to load what it saved.
            return await Open(run, saved: null, request);
        }
    }

    private async Task<OpenShard> Open(ActiveRun run, ShardCheckpoint? saved, TickRequest request)
    {
        await Close();
        ShardPlan shard = run.Plan.Shards[_key.Index];
        IReadOnlyList<PlannedProductLocation> planned = await run.MembersOf(shard);
        var members = new ShardMembers(GrainFactory, planned, run.JointStepsOf(GrainFactory, shard, planned, request), saved?.Episode ?? 0)
        {
            Recorder = ShardRecorder.For(run.Plan, _key.Index),
            Rest = run.RestsBetweenTicks && !request.Leaves,
        };
        OpenShard open = _open = new OpenShard(members, saved?.Tick);
        neighbours.Add(this.AsReference<IShardGrain>(), members);
        await members.Open(saved);
        return open;
    }

    private async Task StoreResults(ShardMembers members)
    {
        ProductLocationResult[] results = await ClosingOnFailure(members.Results);
        await store.Put(RecordKey.Results(_key.Run, _key.Index), StoredBytes.Pack(writer => Array.ForEach(results, writer.WriteResult)));
        if (members.Recorder is { } recorder)
        {
            await store.Put(RecordKey.Trajectories(_key.Run, _key.Index), recorder.Save());
        }
    }

    private TickReply ReplyOf(OpenShard open, RunPlan plan) => new(neighbours.Silo, open.Tally)
    {
        WaitsAt = open.Stage == ShardStage.InStep ? open.Members.Sharing?.Episode : null,
        CheckpointSeconds = Slot.TakeSeconds(),
        LastCheckpoint = open.HasUnsavedWork ? Slot.LastWritten : time.GetUtcNow(),
        PeakMemoryBytes = ProcessMemory.PeakBytes,
        Decisions = open.Members.Decisions.Take(plan.LearnerNames.Count),
        CpuSeconds = Environment.CpuUsage.TotalTime.TotalSeconds + users.CpuSeconds,
        PauseSeconds = GC.GetTotalPauseDuration().TotalSeconds,
        Cores = Environment.ProcessorCount,
        Processor = Machine.Processor,
    };

    private async Task<T> ClosingOnFailure<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (LearnerFailedException failure)
        {
            await Close();
            throw RunFailedException.From(failure);
        }
        catch (WorkerLostException lost)
        {
            await Close();
            throw new OrleansException($"A learner is being restarted. {lost.Message}");
        }
        catch
        {
            await Close();
            throw;
        }
    }

    private async Task Leave()
    {
        await Close();
        await Slot.Delete();
        DeactivateOnIdle();
    }

    private Task Close()
    {
        (ShardMembers? members, _open) = (_open?.Members, null);
        if (members is null)
        {
            return Task.CompletedTask;
        }

        neighbours.Remove(members);
        return neighbours.AreStopping ? Task.CompletedTask : members.Release();
    }
}
