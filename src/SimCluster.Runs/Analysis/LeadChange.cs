namespace SimCluster.Runs;

/// <summary>When the lead between two learners last changed hands, among the episodes that their curves record.</summary>
/// <param name="Episode">The first at which the new leader's mean was ahead.</param>
/// <param name="Low">The last at which the old leader was clearly ahead, or null if it never was.</param>
/// <param name="High">The first from which the new leader stayed clearly ahead, or null if it is not yet.</param>
internal sealed record LeadChange(int Episode, int? Low, int? High)
{
    public static LeadChange? Of(Scoring scoring, LearnerCurve first, LearnerCurve second, Interval finalDifference)
    {
        (int leader, int change) = (0, -1);
        for (int index = 0; index < first.Count; index++)
        {
            int ahead = Math.Sign(Difference(index));
            change = ahead * leader < 0 ? index : change;
            leader = ahead == 0 ? leader : ahead;
        }

        if (change < 0)
        {
            return null;
        }

        int low = Enumerable.Range(0, change).LastOrDefault(index => IsClearlyAhead(index, -leader), -1);
        int high = Enumerable.Range(change, first.Count - change).LastOrDefault(index => !IsClearlyAhead(index, leader), change - 1) + 1;
        return new LeadChange(first[change].Episode, low < 0 ? null : first[low].Episode, high == first.Count ? null : first[high].Episode);

        double Difference(int index) => scoring.Ranked == scoring.Exact
            ? Comparison.Subtract(first[index].Headline.Mean, second[index].Headline.Mean)
            : Comparison.Subtract(first[index].MeanRealisedCost, second[index].MeanRealisedCost);

        // A paired interval exists only for the end. Before it, the two learners' own margins added up bound the paired one. A figure
        // that accumulates also spreads as it grows, so the margin at the end serves where that is smaller.
        bool IsClearlyAhead(int index, int who)
        {
            double own = scoring.Ranked == scoring.Exact ? Margin(first[index].Headline) + Margin(second[index].Headline) : double.MaxValue;
            bool finalServes = scoring.Ranked != Figure.Gap || index == first.Count - 1;
            return who * Difference(index) > (finalServes ? Math.Min(own, Margin(finalDifference)) : own);
        }
    }

    private static double Margin(Interval interval) => interval.High - interval.Mean;
}
