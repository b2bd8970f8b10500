namespace SimCluster.Runs;

/// <summary>Two learners, by their places in the scenario.</summary>
internal sealed record LearnerPair(int First, int Second);

/// <summary>Who is ahead in a cell or a group. Every sentence, table and map that names a winner takes it from here.</summary>
/// <param name="Leader">The one with the lowest mean.</param>
/// <param name="Rival">The best of those that the leader does not clearly beat, or else the runner-up.</param>
/// <param name="Pair">The comparison of the two.</param>
internal sealed record Lead(LearnerFigures Leader, LearnerFigures Rival, Comparison Pair)
{
    /// <summary>The leader, if its lead is clear after allowing for the number of comparisons in the run.</summary>
    public LearnerFigures? Winner => Pair.AdjustedWinner == Leader ? Leader : null;

    /// <summary>How far the leader's mean is below the rival's, as a share of that.</summary>
    public double Margin => Pair.IsTie ? 0 : 1 - (Leader.Ranked.Mean / Rival.Ranked.Mean);
}
