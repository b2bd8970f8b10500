namespace SimCluster.Grains;

/// <summary>A run's plan as one silo holds it, shared by its clock and shards there.</summary>
internal sealed class ActiveRun(string id, RunPlan plan, RunStore store, UserLearners users)
{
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

        // A solve may take minutes, which is far too long for a grain's turn.
        foreach (SupplySetup supply in members.Select(member => member.Setup.SupplySetup).OfType<SupplySetup>().Where(one => one.IsSolved))
        {
            await (supply.HasOptimum ? Task.CompletedTask : Task.Run(() => Planned(() => supply.Optimum)));
        }

        return members;
    }

    /// <summary>What a shard's members do together between episodes, in order. Most runs have nothing of the kind.</summary>
    public IReadOnlyList<IJointStep> JointStepsOf(
        IGrainFactory grains, ShardPlan shard, IReadOnlyList<PlannedProductLocation> members, TickRequest request) =>
    [
        .. new[] { SharingStep.For(grains, this, shard, members) }.OfType<IJointStep>(),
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

    private UserCode[] VersionsIn(TickRequest request) =>
        [.. plan.Stored.UserCode.Zip(request.Versions ?? [], (code, version) => code with { Version = version })];

    private sealed record Ending(int Episode, RunPlan Plan);
}
