using System.Diagnostics;

namespace SimCluster.Grains;

/// <summary>
/// A shard's part in sharing. If all its pools lie within it, the members meet at each sharing episode and go straight on. Otherwise
/// they stop there, and borrow only at the start of their next call, once the shard has fetched the totals from the pools.
/// </summary>
internal sealed class SharingStep : IJointStep
{
    private readonly IGrainFactory _grains;
    private readonly string _run;
    private readonly int _shard;
    private readonly (int Learner, int Every, Pool[] PoolOfMember)[] _learners;
    private readonly Pool[] _pools;
    private readonly Participant?[] _members;
    private readonly bool[] _mayBorrow;
    private readonly Func<Task> _addUp;

    private SharingStep(IGrainFactory grains, ActiveRun run, ShardPlan shard, IReadOnlyList<PlannedProductLocation> members)
    {
        (_grains, _run, _shard, _addUp) = (grains, run.Id, shard.Index, AddUpHere);
        (_members, _mayBorrow) = (new Participant?[members.Count], new bool[members.Count]);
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

    /// <summary>Whether the members have stopped at a sharing episode, and have not borrowed yet.</summary>
    public bool IsWaiting { get; set; }

    /// <summary>The most episodes that may lie between a checkpoint and the present, for the pools still to have their totals.</summary>
    public long LongestReplay => SpansShards ? (long)PoolGrain.RoundsBetweenCheckpoints * _learners.Min(one => one.Every) : long.MaxValue;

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

    public Task Start(StoredBytes? saved)
    {
        IsWaiting = saved?.Bytes.Span[0] == 1;
        return Task.CompletedTask;
    }

    public Task<byte[]> Save() => Task.FromResult<byte[]>([IsWaiting ? (byte)1 : (byte)0]);

    public ValueTask Open(Participant member)
    {
        _members[member.Place] = member;
        return default;
    }

    public void Resume(Participant member)
    {
        if (_mayBorrow[member.Place])
        {
            _mayBorrow[member.Place] = false;
            Borrow(member);
        }
    }

    public async ValueTask After(Participant member)
    {
        if (!SpansShards)
        {
            await member.All.Meet(_addUp);
            Borrow(member);
        }
    }

    /// <summary>Offers the waiting members' sums to every pool. If all have their totals, the members borrow in their next call.</summary>
    public async Task<bool> TryExchange()
    {
        int episode = AddUp();
        Pool[] asked = [.. _pools.Where(pool => pool.Spanning is not null && episode % pool.Every == 0)];
        PoolSums?[] answers = await Task.WhenAll(asked.Select(pool => _grains.GetGrain<IPoolGrain>(pool.Spanning!.Value.Number, _run)
            .Exchange(_shard, pool.Spanning.Value.Shards, new PoolSums(episode / pool.Every, [.. pool.Sums]))));
        if (answers.Contains(null))
        {
            return false;
        }

        foreach ((Pool pool, PoolSums? totals) in asked.Zip(answers))
        {
            totals!.Values.CopyTo(pool.Sums, 0);
        }

        Array.Fill(_mayBorrow, true);
        return true;
    }

    public void Dispose() => Array.Clear(_members);

    private Task AddUpHere()
    {
        AddUp();
        return Task.CompletedTask;
    }

    /// <summary>
    /// Reads the members' summaries in their order, and returns the episodes that they have played. None of them is running, since all
    /// wait at the rendezvous or for their shard. A turn of its own for each would cost more than the learning.
    /// </summary>
    private int AddUp()
    {
        int episode = _members[0]!.State.EpisodesPlayed;
        foreach (Pool pool in _pools.Where(pool => episode % pool.Every == 0))
        {
            Array.Clear(pool.Sums);
            foreach (int place in pool.Places)
            {
                var learner = (ISharingLearner)_members[place]!.State.PlayerOf(pool.Learner).Learner;
                learner.AddSummary(pool.Sums = pool.Sums.Length > 0 ? pool.Sums : new double[learner.SummaryLength]);
            }
        }

        return episode;
    }

    private void Borrow(Participant member)
    {
        int episode = member.State.EpisodesPlayed;
        bool isTimed = member.Sampler.Times(episode);
        foreach ((int learner, int every, Pool[] poolOfMember) in _learners)
        {
            if (episode % every == 0)
            {
                long started = isTimed ? Stopwatch.GetTimestamp() : 0;
                member.State.PlayerOf(learner).Borrow(episode, poolOfMember[member.Place].Sums);
                if (isTimed && member.State.Setup.Supply is null)
                {
                    member.Sampler.Report!(learner, Stopwatch.GetTimestamp() - started);
                }
            }
        }
    }

    /// <summary>The members of one pool that are in this shard.</summary>
    private sealed record Pool(int Learner, int Every, SpanningPool? Spanning)
    {
        public List<int> Places { get; } = [];

        /// <summary>Their sums, which for a pool that spans shards give way to its totals.</summary>
        public double[] Sums { get; set; } = [];
    }
}
