namespace SimCluster.Hosting;

/// <summary>Submits, follows and collects one run, embedded or on a cluster. It outlasts any outage, until it is told to stop.</summary>
internal sealed class RunClient(IGrainFactory grains, string run, CancellationToken stop)
{
    private const int CallsAhead = 4;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(250);

    private readonly IClockGrain _clock = grains.GetGrain<IClockGrain>(run);
    private readonly IRunRecordsGrain _records = grains.GetGrain<IRunRecordsGrain>(run);

    /// <summary>Hears why the cluster has not answered for a while.</summary>
    public Action<string>? OnTrouble { get; init; }

    /// <summary>On a cluster, finds the cause when a call is overdue or the run stands still.</summary>
    public StallWatch? Stalls { get; init; }

    /// <inheritdoc cref="MemoryRoom.IsWatched"/>
    public bool IsWatched { get; init; } = true;

    /// <summary>Null if the cluster has no such run.</summary>
    public Task<RunProgress?> Progress() => Call(() => _clock.Progress(TimeSpan.Zero));

    /// <summary>Stores all that the run needs. It does not start it.</summary>
    public async Task Submit(RunPlan plan, long? memoryLimit = null)
    {
        byte[] stored = plan.Stored.ToBytes();
        plan = plan.WithoutReusedCells();
        await Call(() => _clock.Create(stored, memoryLimit, IsWatched));
        foreach (ShardPlan[] shards in plan.Source.HasInputs ? plan.Shards.Chunk(CallsAhead) : [])
        {
            await Task.WhenAll(shards.Select(shard => Call(() => _clock.PutInput(shard.Index, plan.Source.InputOf(shard)))));
        }
    }

    public Task Start(bool repair = false) => Call(() => _clock.Start(repair));

    /// <summary>Reports progress until the run stops running, and returns its last.</summary>
    public async Task<RunProgress> Follow(Action<RunProgress> report)
    {
        while (true)
        {
            RunProgress progress = await Call(() => _clock.Progress(ProgressInterval)) ?? throw StallWatch.Lost();
            report(progress);
            if (progress.Phase != RunPhase.Running)
            {
                return progress;
            }

            Stalls?.Saw(progress);
        }
    }

    /// <summary>Each shard's results in order, fetched a few ahead.</summary>
    public async IAsyncEnumerable<(ShardPlan Shard, IReadOnlyList<ProductLocationResult> ProductLocations)> Results(RunPlan plan)
    {
        var ahead = new Queue<Task<List<ProductLocationResult>>>();
        foreach (ShardPlan shard in plan.Shards)
        {
            while (ahead.Count < CallsAhead && shard.Index + ahead.Count < plan.Shards.Count)
            {
                ahead.Enqueue(ResultsOf(shard.Index + ahead.Count));
            }

            yield return (shard, await ahead.Dequeue());
        }

        async Task<List<ProductLocationResult>> ResultsOf(int shard) =>
            new StoredBytes(await Call(() => _records.ResultsOf(shard))).ReadAll(ResultCodec.ReadResult);
    }

    /// <summary>
    /// Hands over the curve points a page at a time, each curve's in order of episode. Returns the segment to go on from.
    /// </summary>
    public async Task<int> ReadCurves(Action<List<CurvePoint>> add, int firstSegment = 0, int[]? cells = null)
    {
        int end = await Call(_clock.CurveSegments);
        for (var page = new CurvePage([], firstSegment, 0); page.Segment < end;)
        {
            page = await Call(() => _records.Curves(page.Segment, page.Skipped, end, cells));
            add(new StoredBytes(page.Points).ReadAll(ResultCodec.ReadPoint));
        }

        return end;
    }

    public async Task<IReadOnlyList<TickTimes>> Ticks() => new StoredBytes(await Call(_clock.Ticks)).ReadAll(TickTimes.Load);

    public async Task<RunPlan> Plan() => RunPlanner.Restore(await Call(_records.Plan));

    public async Task<IReadOnlyList<PlannedProductLocation>> MembersOf(RunPlan plan, ShardPlan shard) =>
        plan.Source.Open(shard, plan.Source.HasInputs ? await Call(() => _records.InputOf(shard.Index)) : null);

    /// <summary>Those of a shard's recorded product-locations, in a run whose shards record.</summary>
    public async Task<IReadOnlyList<Trajectory>> TrajectoriesOf(int shard) =>
        new StoredBytes(await Call(() => _records.TrajectoriesOf(shard))).ReadAll(Trajectory.Load);

    public Task Conclude(RunProgress judged) => Call(() => _clock.Conclude(judged));

    public Task MarkCollected() => Call(_clock.MarkCollected);

    public Task Cancel() => Call(_clock.Cancel);

    private Task Call(Func<Task> call)
    {
        Task known = Retry.UntilKnown(() => call().WaitAsync(stop), stop, Report);
        return Stalls?.Await(known) ?? known;
    }

    private void Report(FailedTry failure)
    {
        if (failure.HasLasted)
        {
            OnTrouble?.Invoke(failure.Cause);
        }
    }

    private async Task<T> Call<T>(Func<Task<T>> call)
    {
        Task<T>? last = null;
        await Call(Task () => last = call());
        return await last!;
    }
}
