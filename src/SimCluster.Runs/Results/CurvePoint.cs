namespace SimCluster.Runs;

/// <summary>One learner's means after an episode, over a cell's whole fleet or over one group of it.</summary>
/// <param name="Cell">The index of the sweep's cell, or 0.</param>
/// <param name="Group">The index of the group, or <see cref="WholeFleet"/>. A fleet of one group has only the latter.</param>
/// <param name="Learner">The index of the learner.</param>
/// <param name="Episode">The episodes played, which offline is the size of the log.</param>
/// <param name="Headline">Cumulative regret, or in an offline study the gap of the fitted policy.</param>
/// <param name="MeanGap">The gap of the policy that would be played next.</param>
/// <param name="MeanRealisedCost">Cumulative.</param>
/// <param name="ShareAtOptimum">The share of product-locations with a gap of 0.</param>
/// <param name="MeanEffectiveSampleSize">Offline only, and otherwise 0.</param>
internal readonly record struct CurvePoint(
    int Cell, int Group, int Learner, int Episode, Interval Headline,
    double MeanGap, double MeanRealisedCost, double ShareAtOptimum, double MeanEffectiveSampleSize)
{
    public const int WholeFleet = -1;
}
