using System.Diagnostics;

namespace SimCluster.Grains;

/// <summary>
/// A shard's part in sharing. Its members meet at each sharing episode. If all its pools lie within it, they go straight on. Otherwise
/// they stay at the meeting, if need be over several of the clock's calls, until the shard has fetched the totals from the pools.
/// </summary>
internal sealed class SharingStep : IJointStep
{
    private readonly IGrainFactory _grains;
    private readonly string _run;
    private readonly int _shard;
    private readonly (int Learner, int Every, Pool[] PoolOfMember)[] _learners;
    private readonly Pool[] _pools;
    private TaskCompletionSource _met = NewSignal(), _totalsCame = NewSignal();

    private SharingStep(IGrainFactory grains, ActiveRun run, ShardPlan shard, IReadOnlyList<PlannedProductLocation> members)
    {
        (_grains, _run, _shard) = (grains, run.Id, shard.Index);
        OrderedDictionary<PoolKey, Pool> pools = [];
        _learners =
        [
            .. from learner in shard.Cell.Learners.Index()
               let settings = learner.Item.Settings
               where settings.Share != Sharing.None
               select (learner.Index, settings.ShareEvery, members.Select((_, place) => PoolOf(learner.Index, settings, place)).ToArray()),
        ];
        _pools = [.. pools.Values];
        SpansShards = _pools.Any(pool => pool.Spanning is not null);

        Pool PoolOf(int learner, LearnerSettings settings, int place)
        {
            int repeat = (shard.First + place) / (shard.Group.ProductLocations / run.Plan.Repeats);
            var key = PoolKey.Of(learner, settings.Share, repeat, members[place].Key);
            pools.TryAdd(key, new Pool(learner, settings.ShareEvery, run.Pools.Find(shard.Cell, key)));
            pools[key].Places.Add(place);
            return pools[key];
        }
    }

    public bool SpansShards { get; }

    /// <summary>The episodes that the members had played when they last met.</summary>
    public int Episode { get; private set; }

    /// <summary>The most episodes that may lie between a checkpoint and the present, for the pools still to have their totals.</summary>
    public long LongestReplay => (long)PoolGrain.RoundsBetweenCheckpoints * _learners.Min(one => one.Every);

    /// <summary>Every shard of a crew holds a step's demand and scores at once, so steps stay short.</summary>
    public int LongestStep => Math.Clamp(_learners.Min(one => one.Every), 16, 64);

    /// <summary>Null unless some learner shares.</summary>
    public static SharingStep? For(IGrainFactory grains, ActiveRun run, ShardPlan shard, IReadOnlyList<PlannedProductLocation> members) =>
        shard.Cell.Learners.Any(learner => learner.Settings.Share != Sharing.None) ? new SharingStep(grains, run, shard, members) : null;

    public int NextStop(int episodesPlayed)
    {
        long next = int.MaxValue;
        foreach ((_, int every, _) in _learners)
        {
            next = Math.Min(next, ((episodesPlayed / every) + 1L) * every);
        }

        return (int)next;
    }

    /// <summary>Reads the members' summaries in their order. All of them are waiting at the meeting, so none changes meanwhile.</summary>
    public Task Meet(IMembers members, int episodesPlayed)
    {
        Episode = episodesPlayed;
        foreach (Pool pool in _pools.Where(IsDue))
        {
            Array.Clear(pool.Sums);
            foreach (int place in pool.Places)
            {
                var learner = (ISharingLearner)members[place].PlayerOf(pool.Learner).Learner;
                learner.AddSummary(pool.Sums = pool.Sums.Length > 0 ? pool.Sums : new double[learner.SummaryLength]);
            }
        }

        if (!SpansShards)
        {
            return Task.CompletedTask;
        }

        Task totalsCame = _totalsCame.Task;
        _met.SetResult();
        return totalsCame;
    }

    public void Resume(int place, ProductLocation member, DecisionSampler sampler)
    {
        int episode = member.EpisodesPlayed;
        bool isTimed = sampler.Times(episode);
        foreach ((int learner, int every, Pool[] poolOfMember) in _learners)
        {
            if (episode % every == 0)
            {
                long started = isTimed ? Stopwatch.GetTimestamp() : 0;
                member.PlayerOf(learner).Borrow(episode, poolOfMember[place].Sums);
                if (isTimed && member.Setup.Supply is null)
                {
                    sampler.Report!(learner, Stopwatch.GetTimestamp() - started);
                }
            }
        }
    }

    /// <summary>
    /// Fetches the totals for each meeting of a step that is under way. Returns true once the step has ended, or false if a pool still
    /// lacks some other shard's sums. After that, or after a failure, it can be called again.
    /// </summary>
    public async Task<bool> Serve(Task step)
    {
        while (await Task.WhenAny(step, _met.Task) != step)
        {
            if (!await TryExchange())
            {
                return false;
            }

            TaskCompletionSource waiting = _totalsCame;
            (_met, _totalsCame) = (NewSignal(), NewSignal());
            waiting.SetResult();
        }

        return true;
    }

    public void Dispose() => _totalsCame.TrySetCanceled();

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task<bool> TryExchange()
    {
        Pool[] asked = [.. _pools.Where(pool => pool.Spanning is not null && IsDue(pool))];
        PoolSums?[] answers = await Task.WhenAll(asked.Select(pool => _grains.GetGrain<IPoolGrain>(pool.Spanning!.Value.Number, _run)
            .Exchange(_shard, pool.Spanning.Value.Shards, new PoolSums(Episode / pool.Every, [.. pool.Sums]))));
        if (answers.Contains(null))
        {
            return false;
        }

        foreach ((Pool pool, PoolSums? totals) in asked.Zip(answers))
        {
            // A round that an earlier format stored has other sums, so for that one the shard's own must do.
            pool.Sums = totals!.Values.Length == pool.Sums.Length ? [.. totals.Values] : pool.Sums;
        }

        return true;
    }

    private bool IsDue(Pool pool) => Episode % pool.Every == 0;

    /// <summary>The members of one pool that are in this shard.</summary>
    private sealed record Pool(int Learner, int Every, SpanningPool? Spanning)
    {
        public List<int> Places { get; } = [];

        /// <summary>Their sums, which for a pool that spans shards give way to its totals.</summary>
        public double[] Sums { get; set; } = [];
    }
}
