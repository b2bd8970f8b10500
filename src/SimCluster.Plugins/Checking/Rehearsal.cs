namespace SimCluster.Plugins;

/// <summary>Plays one batch as a shard would, with no cluster, and keeps each product-location's stock and sales.</summary>
internal sealed class Rehearsal : IDisposable
{
    private readonly IReadOnlyList<PlannedProductLocation> _planned;
    private readonly IJointStep _step;
    private readonly Participant[] _members;

    /// <summary>Rehearsals of one <paramref name="run"/> share its workers.</summary>
    public Rehearsal(UserLearners users, string run, IReadOnlyList<PlannedProductLocation> planned, IReadOnlyList<UserCode> code)
    {
        (_planned, _step) = (planned, users.StepsOf(run, shard: 0, planned, code).Single());
        Records = planned.ToDictionary(member => member.Key, _ => new List<Observation>());
        var all = new Rendezvous(planned.Count);
        _members =
        [
            .. planned.Select((member, place) =>
                new Participant(place, member.Key, ProductLocation.Create(member.Setup, member.Random), [_step], all)
                {
                    Listener = (_, _, seen) => Records[member.Key].AddRange(seen),
                }),
        ];
    }

    public Dictionary<ProductLocationKey, List<Observation>> Records { get; }

    /// <summary>Whether some periods, and some whole episodes, have no record.</summary>
    public bool HasGaps { get; init; }

    public Task Start() => _step.Start(null);

    /// <summary>Goes on from where another stands, by way of all that a checkpoint would hold.</summary>
    public async Task StartFrom(Rehearsal earlier)
    {
        await _step.Start(new StoredBytes(await earlier._step.Save()));
        foreach ((Participant member, Participant before) in _members.Zip(earlier._members))
        {
            using BinaryReader state = new StoredBytes(StoredBytes.Pack(before.State.Save)).Reader();
            member.State.Load(state);
            Records[_planned[member.Place].Key].AddRange(earlier.Records[_planned[member.Place].Key]);
        }
    }

    public async Task Play(int episodes)
    {
        await _members[0].All.Outcome(Task.WhenAll(_members.Select(member => member.Play(DemandOf(member, episodes), [], default))));
    }

    /// <summary>The first product-location of this batch that was stocked otherwise in the other, and the episode, from 0.</summary>
    public (ProductLocationKey Key, int Episode)? FirstDifferenceFrom(Rehearsal other) => (
        from pair in Records
        let alike = pair.Value.Zip(other.Records[pair.Key]).TakeWhile(both => both.First == both.Second).Count()
        where alike < pair.Value.Count
        orderby alike
        select ((ProductLocationKey, int)?)(pair.Key, alike / _planned[0].Setup.Periods)).FirstOrDefault();

    public void Dispose() => _step.Dispose();

    private double[] DemandOf(Participant member, int episodes)
    {
        (ProductLocationKey key, RandomSource random, ProductLocationSetup setup) = _planned[member.Place];
        double[] demand = new double[episodes * setup.Periods];
        setup.DrawDemand(random, member.State.EpisodesPlayed, demand);
        RandomSource gaps = random.For("gaps");
        for (int index = 0; HasGaps && index < demand.Length; index++)
        {
            (int episode, int period) = (member.State.EpisodesPlayed + (index / setup.Periods), index % setup.Periods);
            bool startsLate = key.ProductIndex == 0 && episode < 3, isShut = gaps.Uniform(episode, setup.Periods) < 0.1;
            demand[index] = startsLate || isShut || gaps.Uniform(episode, period) < 0.15 ? double.NaN : demand[index];
        }

        return demand;
    }
}
