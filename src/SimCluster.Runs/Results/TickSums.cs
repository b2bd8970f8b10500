namespace SimCluster.Runs;

/// <summary>One tick's tallies, added up by group and by cell. Shards must come in index order.</summary>
internal sealed class TickSums(RunPlan plan, int from, int to)
{
    private readonly List<CurvePoint> _points = [];
    private readonly StandingTally[] _standings = [.. plan.LearnerNames.Select(_ => new StandingTally())];
    private readonly List<TickTally> _groupsOfCell = [];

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
}
