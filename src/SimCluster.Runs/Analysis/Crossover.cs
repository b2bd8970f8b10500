namespace SimCluster.Runs;

/// <summary>
/// A value of a swept key at which the winner of a pair changes. Its interval runs from the last cell that one learner clearly wins to
/// the first that the other does, so it allows both for sampling and for the gaps in the grid.
/// </summary>
/// <param name="Key">The key along which it changes. The other keys stay as they are in <paramref name="Below"/>.</param>
/// <param name="Below">The cell or group at the low end of the interval.</param>
/// <param name="Above">The one at its high end.</param>
/// <param name="Pair">The two learners, as compared in <paramref name="Above"/>.</param>
/// <param name="At">Where the mean difference passes 0, by interpolation.</param>
internal sealed record Crossover(SweptValues Key, Scoreboard Below, Scoreboard Above, Comparison Pair, double At)
{
    public double Low => Key.PositionOf(Below.Cell!);

    public double High => Key.PositionOf(Above.Cell!);

    public LearnerFigures WinnerAbove => Pair.Winner!;

    public LearnerFigures WinnerBelow => Pair.Winner == Pair.First ? Pair.Second : Pair.First;

    public static List<Crossover> FindAll(SweepGrid grid, IEnumerable<Scoreboard> cellsAndGroups) =>
    [
        .. from key in grid.Keys
           where key.Numbers is not null
           from line in LinesAlong(grid, key, cellsAndGroups)
           from pair in Enumerable.Range(0, line[0].Comparisons.Count)
           from crossover in Along(key, line, pair)
           select crossover,
    ];

    /// <summary>The cells, and separately their groups, that differ only in this key, in its rising order.</summary>
    public static IEnumerable<Scoreboard[]> LinesAlong(SweepGrid grid, SweptValues key, IEnumerable<Scoreboard> boards)
    {
        SweptValues[] others = [.. grid.Others(key)];
        return boards.GroupBy(board => (SweepGrid.Setting(board.Cell!, others), board.GroupName))
            .Select(line => line.OrderBy(board => key.PlaceOf(board.Cell!)).ToArray());
    }

    private static IEnumerable<Crossover> Along(SweptValues key, Scoreboard[] line, int pair)
    {
        int[] decided = [.. Enumerable.Range(0, line.Length).Where(place => line[place].Comparisons[pair].Winner is not null)];
        return decided.Zip(decided.Skip(1), (below, above) => (below, above))
            .Where(ends => Mean(ends.below) * Mean(ends.above) < 0)
            .Select(ends =>
            new Crossover(key, line[ends.below], line[ends.above], line[ends.above].Comparisons[pair], Zero(ends.below, ends.above)));

        double Mean(int place) => line[place].Comparisons[pair].Difference.Mean;

        // Noise may take the mean across 0 several times between the two, and the middle crossing stands for them all.
        double Zero(int below, int above)
        {
            int[] crossings = [.. Enumerable.Range(below, above - below).Where(place => (Mean(place) < 0) != (Mean(place + 1) < 0))];
            int place = crossings[crossings.Length / 2];
            return key.Between(
                key.PositionOf(line[place].Cell!), key.PositionOf(line[place + 1].Cell!), Mean(place) / (Mean(place) - Mean(place + 1)));
        }
    }
}
