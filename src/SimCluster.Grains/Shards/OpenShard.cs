namespace SimCluster.Grains;

/// <summary>Where a shard's members stand in the tick that it has been asked for.</summary>
internal enum ShardStage
{
    /// <summary>Before the tick. The clock has the tallies of those episodes already, so they are only played again.</summary>
    Behind,

    /// <summary>Between two steps of the tick, or at its start.</summary>
    InTick,

    /// <summary>Within a step, which outlasts a call only if the members must wait for other shards. They cannot be saved here.</summary>
    InStep,

    /// <summary>At the end of the tick, with its tally.</summary>
    Done,
}

/// <summary>A shard's members while they are alive, on their way through one tick after another.</summary>
/// <param name="members">They have been opened at some episode, which needs no saving.</param>
/// <param name="tick">The tally that was saved with them, if there was one.</param>
internal sealed class OpenShard(ShardMembers members, ShardTick? tick)
{
    private (int From, int To) _asked;
    private Task? _step;
    private int _savedEpisode = members.Episode;

    public ShardMembers Members => members;

    public ShardStage Stage => _step is not null ? ShardStage.InStep
        : Tally is not null ? ShardStage.Done
        : members.Episode < _asked.From ? ShardStage.Behind
        : ShardStage.InTick;

    public byte[]? Tally => tick?.Packed;

    public bool HasUnsavedWork { get; private set; }

    /// <summary>Whether the pools would soon forget totals that a replay from the last checkpoint needs.</summary>
    public bool MustSaveForPools => members.Episode - _savedEpisode >= members.Sharing?.LongestReplay;

    /// <summary>Product-locations cannot go back, so they can serve a tick only from before its start, or from within it.</summary>
    public static bool CanServe(int episode, ShardTick? tally, int from, int to) => episode <= from || tally?.Is(from, to) == true;

    public bool CanServe(int from, int to) =>
        Stage == ShardStage.InStep ? _asked == (from, to) : CanServe(members.Episode, tick, from, to);

    public void TurnTo(int from, int to) => (_asked, tick) = ((from, to), tick?.Is(from, to) == true ? tick : null);

    /// <summary>Goes from <see cref="ShardStage.Behind"/> or <see cref="ShardStage.InTick"/> into a step.</summary>
    public void BeginStep(RunPlan plan, ShardPlan shard)
    {
        (int from, int to) = _asked;
        long stop = (long)members.Episode + Math.Min(WorkSizes.EpisodesPerStep(shard), members.LongestStep);
        stop = Math.Min(stop, _savedEpisode + members.Sharing?.LongestReplay ?? stop);
        HasUnsavedWork |= members.Episode < to;
        _step = Stage == ShardStage.Behind
            ? members.Play((int)Math.Min(stop, from), [], (_, _) => { })
            : (tick ??= ShardTick.Begin(plan, shard.Cell, from, to)).Step(plan, shard.Cell, members, (int)Math.Min(stop, to));
    }

    /// <summary>
    /// Ends the step, unless a pool still lacks another shard's sums, or cannot be reached. It returns the failure of the second case,
    /// and does not throw it, because the members are none the worse for it.
    /// </summary>
    public async Task<Exception?> ContinueStep()
    {
        Task step = _step!;
        try
        {
            if (members.Sharing is { } sharing && !await sharing.Serve(step))
            {
                return null;
            }
        }
        catch (Exception unreachable)
        {
            return unreachable;
        }

        _step = null;
        await step;
        return null;
    }

    public async Task<ShardCheckpoint> ToCheckpoint() => new(members.Episode, tick, await members.Save());

    public void MarkSaved() => (HasUnsavedWork, _savedEpisode) = (false, members.Episode);
}
