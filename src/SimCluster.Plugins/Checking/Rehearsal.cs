namespace SimCluster.Plugins;

/// <summary>Plays one batch as a shard would, with no cluster, and keeps each product-location's stock and sales.</summary>
internal sealed class Rehearsal : IMembers, IDisposable
{
    private readonly IReadOnlyList<PlannedProductLocation> _planned;
    private readonly IJointStep _step;
    private readonly ProductLocation[] _members;
    private readonly JointPlay _play;

    /// <summary>Rehearsals of one <paramref name="run"/> share its workers.</summary>
    public Rehearsal(UserLearners users, string run, IReadOnlyList<PlannedProductLocation> planned, IReadOnlyList<UserCode> code)
    {
        (_planned, _step) = (planned, users.StepsOf(run, shard: 0, planned, code).Single());
        Records = planned.ToDictionary(member => member.Key, _ => new List<Observation>());
        _members = [.. planned.Select(member => ProductLocation.Create(member.Setup, member.Random))];
        _play = new JointPlay([_step], this) { ListenerOf = place => (_, _, seen) => Records[planned[place].Key].AddRange(seen) };
    }

    public Dictionary<ProductLocationKey, List<Observation>> Records { get; }

    /// <summary>Whether some periods, and some whole episodes, have no record.</summary>
    public bool HasGaps { get; init; }

    public int Count => _members.Length;

    public ProductLocation this[int place] => _members[place];

    public Task TakeTurns(Action<int, ProductLocation> work)
    {
        for (int place = 0; place < Count; place++)
        {
            work(place, _members[place]);
        }

        return Task.CompletedTask;
    }

    public Task Start() => _step.Start(null);

    /// <summary>Goes on from where another stands, by way of all that a checkpoint would hold.</summary>
    public async Task StartFrom(Rehearsal earlier)
    {
        await _step.Start(new StoredBytes(await earlier._step.Save()));
        foreach ((PlannedProductLocation planned, ProductLocation member, ProductLocation before) in _planned.Zip(
            _members, earlier._members))
        {
            using BinaryReader state = new StoredBytes(StoredBytes.Pack(before.Save)).Reader();
            member.Load(state);
            Records[planned.Key].AddRange(earlier.Records[planned.Key]);
        }
    }

    public Task Play(int episodes)
    {
        int from = _members[0].EpisodesPlayed;
        double[][] demand = [.. _planned.Select(member => DemandOf(member, from, episodes))];
        return _play.Play(from, from + episodes, place => demand[place], stops: [], _ => default);
    }

    /// <summary>The first product-location of this batch that was stocked otherwise in the other, and the episode, from 0.</summary>
    public (ProductLocationKey Key, int Episode)? FirstDifferenceFrom(Rehearsal other) => (
        from pair in Records
        let alike = pair.Value.Zip(other.Records[pair.Key]).TakeWhile(both => both.First == both.Second).Count()
        where alike < pair.Value.Count
        orderby alike
        select ((ProductLocationKey, int)?)(pair.Key, alike / _planned[0].Setup.Periods)).FirstOrDefault();

    public void Dispose() => _step.Dispose();

    private double[] DemandOf(PlannedProductLocation member, int first, int episodes)
    {
        (ProductLocationKey key, RandomSource random, ProductLocationSetup setup) = member;
        double[] demand = new double[episodes * setup.Periods];
        setup.DrawDemand(random, first, demand);
        RandomSource gaps = random.For("gaps");
        for (int index = 0; HasGaps && index < demand.Length; index++)
        {
            (int episode, int period) = (first + (index / setup.Periods), index % setup.Periods);
            bool startsLate = key.ProductIndex == 0 && episode < 3, isShut = gaps.Uniform(episode, setup.Periods) < 0.1;
            demand[index] = startsLate || isShut || gaps.Uniform(episode, period) < 0.15 ? double.NaN : demand[index];
        }

        return demand;
    }
}
