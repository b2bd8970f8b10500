namespace SimCluster.Grains;

/// <summary>
/// Answers a run's clients, while its <see cref="ClockDriver"/> works between their calls. The driver is stopped for each change
/// that a client makes, so the state has one writer at a time.
/// </summary>
[GrainType("clock")]
internal sealed class ClockGrain(ClockServices services) : Grain, IClockGrain
{
    private readonly ShardHomes _homes = new();
    private ClockRecord? _record;
    private ClockDriver? _driver;
    private bool _isChanging;

    private string Run => this.GetPrimaryKeyString();

    private ClockRecord Record => _record ??= new ClockRecord(Run, services.Store, services.Board);

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _isChanging = true;
        await StopDriver();
        services.Board.Withdraw(Run);
    }

    public Task Create(byte[] storedPlan, long? memoryLimit, bool isWatched) => Change(async state =>
    {
        if (state is not null)
        {
            return state;
        }

        RunPlan plan = ActiveRun.Planned(() => RunPlanner.Restore(storedPlan).WithoutReusedCells());
        long held = (await services.Runs.Read()).Where(other => other.Run != Run && other.Needs == RunNeed.Clock).Sum(other => other.Bytes);
        int silos = services.ActiveSilos().Length;
        var room = new MemoryRoom(silos, memoryLimit, services.Options.IsEmbedded, held) { IsWatched = isWatched };
        MemoryFit fit = new MemoryNeeds(plan).FitInto(room);
        if (fit.Refusal is not null)
        {
            throw new RunFailedException(fit.Refusal, isBadInput: true);
        }

        UserCode[] userCode = await UserCodeCheck.Agreed(services.Users, Run, plan.Stored.UserCode);
        await services.Store.Put(RecordKey.Plan(Run), storedPlan);
        DateTimeOffset now = services.Time.GetUtcNow();
        var load = new RunLoad
        {
            EpisodesPerTick = fit.ShardsAtOnce is null ? WorkSizes.EpisodesPerTick(plan) : plan.Episodes,
            IsInWaves = fit.ShardsAtOnce is not null,
            TickIntervalSeconds = plan.Clock.Schedule?.DueSeconds(1) ?? 0,
            Started = now,
            Shards = plan.Shards.Count,
            OldestCheckpoint = now,
            LastTick = now,
        };
        var progress = new RunProgress(Run, RunPhase.Submitting, 0, plan.Episodes, plan.ProductLocations)
        {
            Name = plan.Name,
            Tags = plan.Tags,
            UserCode = userCode,
            Thresholds = [.. plan.Thresholds.Select(threshold => new ThresholdResult(threshold, double.NaN, "", ThresholdOutcome.Pending))],
            Load = load,
        };
        return new ClockState(progress, fit.Bytes, plan.Source.HasInputs)
        {
            Pools = new PoolPlan(plan).Count,
            RecordingShards = plan.Stored.ShardsRecord ? [.. plan.Recorded.Select(position => position.Shard).Distinct()] : [],
            Waves = fit.ShardsAtOnce is { } atOnce ? new WaveState(atOnce, WorkSizes.WaveMicroseconds(silos)) : null,
        };
    });

    public Task PutInput(int shard, byte[] input) => Record.State?.Progress.Phase == RunPhase.Cancelled
        ? Task.CompletedTask
        : services.Store.Put(RecordKey.Input(Run, shard), input);

    public Task Start(bool repair) => Change(async found =>
    {
        ClockState state = Known(found);
        if (state.Progress.Phase is RunPhase.Finished or RunPhase.Cancelled)
        {
            return state;
        }

        // A run that is under way on a cluster is only being followed, and keeps the code that its shards are playing.
        bool isRestart = state.Progress.Phase == RunPhase.Failed || services.Options.IsEmbedded;
        RunProgress progress = isRestart && state.Progress.UserCode.Count > 0
            ? await UserCodeCheck.Renewed(services.Users, state.Progress)
            : state.Progress;
        return state with { Repair = repair, Progress = progress with { Phase = RunPhase.Running, Problem = null } };
    });

    public Task Conclude(RunProgress judged) => ChangeKnown(
        state => state with { Progress = state.Progress with { Thresholds = judged.Thresholds, ReportPath = judged.ReportPath } });

    public Task MarkCollected() => ChangeKnown(state => state with
    {
        Progress = state.Progress with { IsCollected = state.Progress.Phase == RunPhase.Finished },
    });

    public Task Cancel() => ChangeKnown(state => state.Progress.IsCollected
        ? state
        : state with { Progress = state.Progress with { Phase = RunPhase.Cancelled, Problem = null } });

    public Task Wake()
    {
        if (!_isChanging && (_driver is null || _driver.Work.IsCompleted))
        {
            _driver = new ClockDriver(Run, Record, _homes, services);
        }

        return Task.CompletedTask;
    }

    public async Task<RunProgress?> Progress(TimeSpan wait)
    {
        await Record.ReadOnce();
        if (Record.Shown?.Phase == RunPhase.Running && wait > TimeSpan.Zero)
        {
            await Wake();
            await Task.WhenAny(Task.Delay(wait), Record.NextPhase);
        }

        return Record.Shown;
    }

    public async Task<RunProgress> Stored()
    {
        await ChangeKnown(state => state);
        return Record.State!.Progress;
    }

    public async Task<int> CurveSegments()
    {
        await Record.ReadOnce();
        return Record.State?.CurveSegments ?? 0;
    }

    public async Task<byte[]> Ticks()
    {
        await Record.ReadOnce();
        return await Record.Ticks();
    }

    private Task ChangeKnown(Func<ClockState, ClockState> change) => Change(state => Task.FromResult(change(Known(state))));

    private ClockState Known(ClockState? state) =>
        state ?? throw new RunFailedException($"There is no run {Run}. `simcluster status` lists the runs.", isBadInput: true);

    private async Task Change(Func<ClockState?, Task<ClockState>> change)
    {
        _isChanging = true;
        try
        {
            await StopDriver();
            ClockState? before = await Record.Refresh();
            ClockState after = await change(before);
            if (after != before)
            {
                // The list comes first: a run that needs a clock must never be one that no silo would wake.
                await services.Runs.Set(after.ToEntry() with { Needs = RunNeed.Clock });
                await Record.Save(after);
            }
        }
        finally
        {
            _isChanging = false;
            await Wake();
        }
    }

    private async Task StopDriver()
    {
        if (_driver is not null)
        {
            await _driver.Stop();
        }
    }
}
