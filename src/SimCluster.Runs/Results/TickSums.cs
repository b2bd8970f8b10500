namespace SimCluster.Runs;

/// <summary>One tick's tallies, added up by group and by cell. Shards must come in index order.</summary>
internal sealed class TickSums(RunPlan plan, int from, int to)
{
    private readonly List<CurvePoint> _points = [];
    private readonly StandingTally[] _standings = [.. plan.LearnerNames.Select(_ => new StandingTally())];
    private readonly List<TickTally> _groupsOfCell = [];
    private readonly OrderedDictionary<string, StandingTally[]> _groups = [];

    /// <summary>Each learner's threshold as it stands in the cell that fares worst.</summary>
    public LearnerThresholds Thresholds { get; } = new(plan);

    public void Add(ShardPlan shard, TickTally tally)
    {
        if (shard.First == 0)
        {
            _groupsOfCell.Add(tally);
        }
        else
        {
            _groupsOfCell[^1].Add(tally);
        }

        IReadOnlyList<ShardPlan> shards = plan.Shards;
        if (shard.Index + 1 == shards.Count || shards[shard.Index + 1].Cell.Index != shard.Cell.Index)
        {
            CloseCell(shard.Cell);
        }
    }

    public IReadOnlyList<CurvePoint> CurvePoints() => _points;

    public IReadOnlyList<LearnerStanding> Standings() =>
        [.. _standings.Select((standing, learner) => standing.ToStanding(plan.LearnerNames[learner]))];

    public IReadOnlyList<GroupStanding> Groups() =>
        [.. _groups.SelectMany(group => group.Value.Select((tally, learner) => tally.ToStanding(group.Key, plan.LearnerNames[learner])))];

    private void CloseCell(CellPlan cell)
    {
        int[] episodes = plan.CurveEpisodes(cell, from, to);
        var fleet = new TickTally(episodes.Length, _standings.Length);
        _groupsOfCell.ForEach(fleet.Add);
        for (int point = 0; point < episodes.Length; point++)
        {
            AddPoints(fleet, CurvePoint.WholeFleet, point);
            for (int group = 0; _groupsOfCell.Count > 1 && group < _groupsOfCell.Count; group++)
            {
                AddPoints(_groupsOfCell[group], group, point);
            }
        }

        for (int learner = 0; learner < _standings.Length; learner++)
        {
            _standings[learner].Add(fleet.Standings[learner]);
        }

        Thresholds.Add(cell, group: null, fleet.Standings);
        foreach ((GroupPlan group, TickTally tally) in cell.Groups.Zip(_groupsOfCell).Where(part => part.First.Name != ""))
        {
            Thresholds.Add(cell, group.Name, tally.Standings);
            AddGroup(group.Name, tally.Standings);
        }

        _groupsOfCell.Clear();

        void AddPoints(TickTally tally, int group, int point)
        {
            for (int learner = 0; learner < _standings.Length; learner++)
            {
                _points.Add(
                    tally.Points[(point * _standings.Length) + learner].ToPoint(cell.Index, group, learner, episodes[point], tally.Sizes));
            }
        }
    }

    private void AddGroup(string name, StandingTally[] standings)
    {
        if (_groups.TryGetValue(name, out StandingTally[]? known))
        {
            known.Zip(standings).ToList().ForEach(pair => pair.First.Add(pair.Second));
        }
        else if (_groups.Count < Limits.Groups)
        {
            _groups[name] = standings;
        }
    }
}
