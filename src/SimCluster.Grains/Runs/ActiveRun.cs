namespace SimCluster.Grains;

/// <summary>A run's plan as one silo holds it, shared by its clock and shards there.</summary>
internal sealed class ActiveRun(string id, RunPlan plan, RunStore store, UserLearners users)
{
    private static readonly SemaphoreSlim SolvingThreads = new(Environment.ProcessorCount);

    private Ending? _ending;

    public string Id => id;

    public RunPlan Plan => plan;

    public PoolPlan Pools { get; } = new(plan);

    public bool RestsBetweenTicks { get; } = WorkSizes.RestsBetweenTicks(plan);

    /// <summary>The plan of the run's last tick, which is shorter than <see cref="Plan"/> if a threshold aborted the run.</summary>
    public RunPlan EndingAt(int episode) =>
        _ending is { } known && known.Episode == episode ? known.Plan : (_ending = new(episode, plan.EndingAt(episode))).Plan;

    public async Task<IReadOnlyList<PlannedProductLocation>> MembersOf(ShardPlan shard)
    {
        byte[]? input = plan.Source.HasInputs ? (await store.Read(RecordKey.Input(id, shard.Index))).Open().Bytes.ToArray() : null;
        IReadOnlyList<PlannedProductLocation> members = Planned(() => plan.Source.Open(shard, input));

        SupplySetup[] unsolved =
            [.. members.Select(member => member.Setup.SupplySetup).OfType<SupplySetup>().Where(one => one.IsSolved && !one.HasOptimum)];
        await (unsolved.Length == 0 ? Task.CompletedTask : Solve(unsolved));
        return members;
    }

    /// <summary>What a shard's members do together between episodes, in order. Most runs have nothing of the kind.</summary>
    public IReadOnlyList<IJointStep> JointStepsOf(
        IGrainFactory grains, ShardPlan shard, IReadOnlyList<PlannedProductLocation> members, TickRequest request) =>
    [
        .. new IJointStep?[] { SharingStep.For(grains, this, shard, members), WarehouseStep.For(members) }.OfType<IJointStep>(),
        .. users.StepsOf(id, shard.Index, members, VersionsIn(request)),
    ];

    /// <summary>Planning is deterministic, so its failures end the run instead of being retried.</summary>
    public static T Planned<T>(Func<T> plan)
    {
        try
        {
            return plan();
        }
        catch (Exception fault)
        {
            throw fault is BadInputException ? new RunFailedException(fault.Message, isBadInput: true) : RunFailedException.From(fault);
        }
    }

    /// <summary>A solve may take minutes. On the thread pool it would hold up Orleans' probes, and get a healthy silo evicted.</summary>
    private static async Task Solve(SupplySetup[] shelves)
    {
        await SolvingThreads.WaitAsync();
        try
        {
            await Task.Factory.StartNew(
                () => Array.ForEach(shelves, shelf => Planned(() => shelf.Optimum)), default, TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
        }
        finally
        {
            SolvingThreads.Release();
        }
    }

    private UserCode[] VersionsIn(TickRequest request) =>
        [.. plan.Stored.UserCode.Zip(request.Versions ?? [], (code, version) => code with { Version = version })];

    private sealed record Ending(int Episode, RunPlan Plan);
}
