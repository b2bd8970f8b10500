namespace SimCluster.Runs;

/// <summary>The results of one group in a cell, of a cell's whole fleet, or of all the cells of a sweep.</summary>
internal sealed class Scoreboard
{
    public Scoreboard(RunPlan plan, FleetResults fleet, RunCurves curves, int first, CellPlan? cell, GroupPlan? group)
    {
        (Cell, Group, ProductLocations) = (cell, group, group?.ProductLocations ?? cell?.ProductLocations ?? fleet.Count);
        Range places = first..(first + ProductLocations);
        Tallies = cell is null ? [.. fleet.Groups.SelectMany(groups => groups)]
            : group is null ? fleet.Groups[cell.Index]
            : [fleet.Groups[cell.Index][group.Index]];
        Learners = [.. plan.LearnerNames.Select((_, learner) => new LearnerFigures(
            plan, learner, fleet, places, Tallies, cell is null ? null : () => curves.Of(cell, group)[learner]))];
        Comparisons = cell is null
            ? []
            : [.. Learners.SelectMany(first => Learners.Skip(first.Index + 1)
                .Select(second => Comparison.Of(plan.Scoring, first, second, fleet, places)))];

        // The optimum is a yardstick that knows the truth. That it wins is no finding.
        List<LearnerFigures> contenders =
            [.. Learners.Where(learner => !(cell ?? plan.Cells[0]).Learners[learner.Index].Kind.Has(LearnerTraits.OptimalLevels))];
        contenders = contenders.Count > 0 ? contenders : [.. Learners];
        contenders.Sort((a, b) => a.Ranked.Mean != b.Ranked.Mean ? a.Ranked.Mean.CompareTo(b.Ranked.Mean) : a.Index - b.Index);
        Ranking = contenders;

        if (cell is not null && plan.Scoring.HasRealShelf
            && Ranking.FirstOrDefault(IsRule) is { } rule && Ranking.FirstOrDefault(learner => !IsRule(learner)) is { } challenger)
        {
            AgainstRule = Comparison.Of(plan.Scoring with { Ranked = Figure.RealisedCost }, challenger, rule, fleet, places);
        }

        if (plan.Scoring.Has(Figure.Coverage))
        {
            (CoverageRatio, Uncovered) =
                (Quantiles.Median(fleet.CoverageRatio, places), fleet.CoverageRatio.Count(places, double.PositiveInfinity));
        }

        if (cell is { Groups.Count: > 1 } && group is null)
        {
            var groups = new List<Scoreboard>();
            foreach (GroupPlan part in cell.Groups)
            {
                groups.Add(new Scoreboard(plan, fleet, curves, first, cell, part));
                first += part.ProductLocations;
            }

            Groups = groups;
        }

        bool IsRule(LearnerFigures learner) => cell.Learners[learner.Index].Kind.Has(LearnerTraits.GivenLevels | LearnerTraits.Window);
    }

    public CellPlan? Cell { get; }

    public GroupPlan? Group { get; }

    public string CellLabel => Cell?.Label ?? "";

    public string GroupName => Group?.Name ?? "";

    public string Label => LabelOf(CellLabel, GroupName);

    public int ProductLocations { get; }

    public GroupTally[] Tallies { get; }

    /// <summary>In the scenario's order.</summary>
    public IReadOnlyList<LearnerFigures> Learners { get; }

    /// <summary>Best first, without the true optimum unless it stands alone.</summary>
    public IReadOnlyList<LearnerFigures> Ranking { get; }

    /// <summary>The learner that clearly beats every other.</summary>
    public LearnerFigures? Winner => LeadOf()?.Winner;

    /// <summary>Every pair of learners, within one cell.</summary>
    public IReadOnlyList<Comparison> Comparisons { get; }

    /// <summary>
    /// On a real shelf, what the best learner paid against the best of the rules that shops use today: given levels, or a moving average.
    /// </summary>
    public Comparison? AgainstRule { get; }

    /// <summary>The groups of a cell that has several.</summary>
    public IReadOnlyList<Scoreboard> Groups { get; } = [];

    /// <summary>The logging policy's, as a median.</summary>
    public double CoverageRatio { get; } = double.NaN;

    /// <summary>The product-locations whose coverage ratio is infinite.</summary>
    public int Uncovered { get; }

    public double MeanOptimalCost => Tallies.Sum(part => part.OptimalCost) / ProductLocations;

    public double GapBound => Tallies.Max(part => part.LargestGapBound);

    /// <summary>The cell and the group, as far as there are any.</summary>
    public static string LabelOf(string cell, string group) => cell != "" && group != "" ? $"{cell}; {group}" : cell + group;

    /// <summary>Among all the ranked learners, or within one pair. Null if there are not two to compare.</summary>
    public Lead? LeadOf(LearnerPair? pair = null)
    {
        IReadOnlyList<LearnerFigures> ranking =
            pair is null ? Ranking : [.. new[] { Learners[pair.First], Learners[pair.Second] }.OrderBy(learner => learner.Ranked.Mean)];
        if (Cell is null || ranking is not [var leader, var next, ..])
        {
            return null;
        }

        LearnerFigures rival = ranking.Skip(1).FirstOrDefault(other => Between(leader, other).AdjustedWinner != leader, next);
        return new Lead(leader, rival, Between(leader, rival));
    }

    public Comparison Between(LearnerFigures one, LearnerFigures other)
    {
        (int first, int second) = (Math.Min(one.Index, other.Index), Math.Max(one.Index, other.Index));
        return Comparisons[(first * ((2 * Learners.Count) - first - 1) / 2) + (second - first - 1)];
    }
}
