namespace SimCluster.Runs;

/// <summary>The shifts and promotions that charts mark, in episodes counted from 1. A sweep has none, since its cells may differ.</summary>
/// <param name="Shifts">For each group, the episodes in which all of it shifts.</param>
/// <param name="Promoted">For each of the first episodes, the share of a sample of the fleet that is promoted. Empty if none is.</param>
internal sealed record DemandEvents(IReadOnlyList<int[]> Shifts, IReadOnlyList<float> Promoted)
{
    private const int MostEpisodes = 2000, Sampled = 200;

    /// <summary>Null if there is nothing to mark.</summary>
    public static DemandEvents? Of(Fleet fleet)
    {
        double size = fleet.Groups.Sum(group => (double)group.ProductLocations);
        double[] promoted = new double[Math.Min(fleet.Spec.Episodes, MostEpisodes)];
        foreach (IFleetGroup group in fleet.Groups.Where(IsPromoted))
        {
            // A prime stride visits many products and many locations.
            int count = Math.Min(group.ProductLocations, Math.Max(Sampled / fleet.Groups.Count, 8));
            foreach (int place in Enumerable.Range(0, count).Select(step => (int)(step * 1_000_000_007L % group.ProductLocations)))
            {
                ShopCalendar? calendar = group.Open(place, 1, input: null)[0].Setup.Calendar;
                for (int episode = 0; episode < promoted.Length; episode++)
                {
                    promoted[episode] += calendar.Promotes(episode, fleet.Spec.Periods) ? group.ProductLocations / size / count : 0;
                }
            }
        }

        int[][] shifts = [.. fleet.Groups.Select(ShiftsOf)];
        float[] shares = promoted.Any(share => share > 0) ? [.. promoted.Select(share => (float)share)] : [];
        return shares.Length > 0 || shifts.Any(episodes => episodes.Length > 0) ? new DemandEvents(shifts, shares) : null;
    }

    /// <summary>The shifts of one group, or with none those of any.</summary>
    public int[] ShiftsIn(GroupPlan? group) =>
        group is null ? [.. Shifts.SelectMany(each => each).Distinct().Order()] : Shifts[group.Index];

    private static bool IsPromoted(IFleetGroup group) =>
        group.Spec.Movement?.Promotions is not null || (group.Spec.Demand is HistorySpec history
            && (history.Has("promotion_column") || history.Has("calendar")));

    private static int[] ShiftsOf(IFleetGroup group) =>
    [
        .. (group.Spec.Movement?.Shifts ?? []).Where(shift => shift.Episode.Least == shift.Episode.Most)
            .Select(shift => (int)shift.Episode.Least).Distinct().Order(),
    ];
}
