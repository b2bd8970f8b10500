namespace SimCluster.Runs;

/// <summary>
/// One tick's tallies, added up by group and by cell. Shards must come in index order. It holds one running sum for the group and one
/// for the cell under way, and can be saved between any two shards, so where a wave ends changes no bit.
/// </summary>
internal sealed class TickSums(RunPlan plan, int from, int to)
{
    private readonly StandingTally[] _standings = [.. plan.LearnerNames.Select(_ => new StandingTally())];
    private readonly OrderedDictionary<string, StandingTally[]> _groups = [];
    private List<CurvePoint> _points = [];
    private TickTally? _group, _cell;

    /// <summary>Each learner's threshold as it stands in the cell that fares worst.</summary>
    public LearnerThresholds Thresholds { get; } = new(plan);

    public int PendingPoints => _points.Count;

    public void Add(ShardPlan shard, TickTally tally)
    {
        _group?.Add(tally);
        _group ??= tally;
        if (shard.First + shard.ProductLocations == shard.Group.ProductLocations)
        {
            CloseGroup(shard.Cell, shard.Group, _group);
            _group = null;
        }
    }

    /// <summary>Hands over the curve points of the groups and cells that have closed since the last call.</summary>
    public IReadOnlyList<CurvePoint> TakePoints()
    {
        (List<CurvePoint> taken, _points) = (_points, []);
        return taken;
    }

    /// <summary>Over all the shards that have been added.</summary>
    public IReadOnlyList<LearnerStanding> Standings() =>
    [
        .. plan.LearnerNames.Select((name, learner) =>
        {
            var all = new StandingTally();
            StandingTally?[] parts = [_standings[learner], _cell?.Standings[learner], _group?.Standings[learner]];
            parts.OfType<StandingTally>().ToList().ForEach(all.Add);
            return all.ToStanding(name);
        }),
    ];

    public IReadOnlyList<GroupStanding> Groups() =>
        [.. _groups.SelectMany(group => group.Value.Select((tally, learner) => tally.ToStanding(group.Key, plan.LearnerNames[learner])))];

    /// <summary>The curve points are not part of this, so take them first.</summary>
    public void Save(BinaryWriter writer)
    {
        foreach (TickTally? open in new[] { _group, _cell })
        {
            writer.Write(open is not null);
            open?.Save(writer);
        }

        Array.ForEach(_standings, standing => standing.Save(writer));
        writer.Write(_groups.Count);
        foreach ((string name, StandingTally[] standings) in _groups)
        {
            writer.Write(name);
            Array.ForEach(standings, standing => standing.Save(writer));
        }

        Thresholds.Save(writer);
    }

    public void Load(BinaryReader reader)
    {
        _group = reader.ReadBoolean() ? TickTally.Load(reader) : null;
        _cell = reader.ReadBoolean() ? TickTally.Load(reader) : null;
        LoadStandings().CopyTo(_standings, 0);
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            _groups[reader.ReadString()] = LoadStandings();
        }

        Thresholds.Load(reader);

        StandingTally[] LoadStandings() => [.. plan.LearnerNames.Select(_ => StandingTally.Load(reader))];
    }

    private void CloseGroup(CellPlan cell, GroupPlan group, TickTally tally)
    {
        (_cell ??= new TickTally(tally.Points.Length / _standings.Length, _standings.Length)).Add(tally);
        if (cell.Groups.Count > 1)
        {
            AddPoints(cell, group.Index, tally);
        }

        if (group.Name != "")
        {
            Thresholds.Add(cell, group.Name, tally.Standings);
            AddNamedGroup(group.Name, tally.Standings);
        }

        if (group.Index == cell.Groups.Count - 1)
        {
            AddPoints(cell, CurvePoint.WholeFleet, _cell);
            Thresholds.Add(cell, group: null, _cell.Standings);
            AddAll(_standings, _cell.Standings);
            _cell = null;
        }
    }

    private void AddPoints(CellPlan cell, int group, TickTally tally)
    {
        int[] episodes = plan.CurveEpisodes(cell, from, to);
        for (int index = 0; index < tally.Points.Length; index++)
        {
            (int point, int learner) = Math.DivRem(index, _standings.Length);
            _points.Add(tally.Points[index].ToPoint(cell.Index, group, learner, episodes[point], tally.Sizes));
        }
    }

    private void AddNamedGroup(string name, StandingTally[] standings)
    {
        if (_groups.TryGetValue(name, out StandingTally[]? known))
        {
            AddAll(known, standings);
        }
        else if (_groups.Count < Limits.Groups)
        {
            _groups[name] = standings;
        }
    }

    private static void AddAll(StandingTally[] sums, StandingTally[] added)
    {
        for (int learner = 0; learner < sums.Length; learner++)
        {
            sums[learner].Add(added[learner]);
        }
    }
}
