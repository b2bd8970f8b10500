namespace SimCluster.Runs;

/// <summary>
/// A place along a swept key at which the winner changes. Its interval runs from the last cell that one learner clearly wins to the
/// first that another does, so it allows both for sampling and for the gaps in the grid.
/// </summary>
/// <param name="Key">The key along which it changes. The other keys stay as they are in <paramref name="Below"/>.</param>
/// <param name="Below">The cell or group at the low end of the interval.</param>
/// <param name="Above">The one at its high end.</param>
/// <param name="WinnerBelow">The winner at the low end.</param>
/// <param name="WinnerAbove">The one at the high end.</param>
/// <param name="At">Where the two learners' mean difference passes 0, by interpolation. NaN along a key that is no number.</param>
internal sealed record Crossover(
    SweptValues Key, Scoreboard Below, Scoreboard Above, LearnerFigures WinnerBelow, LearnerFigures WinnerAbove, double At)
{
    public double Low => Key.PositionOf(Below.Cell!);

    public double High => Key.PositionOf(Above.Cell!);

    /// <summary>Those of each pair of learners on its own, along each key that is a number.</summary>
    public static List<Crossover> OfPairs(SweepGrid grid, IEnumerable<Scoreboard> cellsAndGroups) =>
    [
        .. from key in grid.Keys
           where key.Numbers is not null
           from line in grid.LinesAlong(key, cellsAndGroups)
           from pair in Enumerable.Range(0, line[0].Comparisons.Count)
           from crossover in Along(key, line, board => board.Comparisons[pair].Winner)
           select crossover,
    ];

    public static Crossover[] Along(SweptValues key, Scoreboard[] line, Func<Scoreboard, LearnerFigures?> winnerOf)
    {
        LearnerFigures?[] winners = [.. line.Select(winnerOf)];
        int[] decided = [.. Enumerable.Range(0, line.Length).Where(place => winners[place] is not null)];
        return
        [
            .. from ends in decided.Zip(decided.Skip(1), (below, above) => (below, above))
               let before = winners[ends.below]!
               let after = winners[ends.above]!
               where before.Index != after.Index
               let at = key.Numbers is null ? double.NaN : Zero(key, line[ends.below..(ends.above + 1)], before, after)
               select new Crossover(key, line[ends.below], line[ends.above], before, after, at),
        ];
    }

    /// <summary>Noise may take the mean across 0 several times between the two ends, and the middle crossing stands for them all.</summary>
    private static double Zero(SweptValues key, Scoreboard[] stretch, LearnerFigures one, LearnerFigures other)
    {
        double[] means = [.. stretch.Select(board => board.Between(one, other).Difference.Mean)];
        int[] crossings = [.. Enumerable.Range(0, means.Length - 1).Where(place => (means[place] < 0) != (means[place + 1] < 0))];
        int place = crossings[crossings.Length / 2];
        double share = means[place] / (means[place] - means[place + 1]);
        return key.Between(key.PositionOf(stretch[place].Cell!), key.PositionOf(stretch[place + 1].Cell!), share);
    }
}
