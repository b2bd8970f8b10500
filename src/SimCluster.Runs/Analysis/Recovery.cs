namespace SimCluster.Runs;

/// <summary>How a learner's mean gap came back after a shift in demand.</summary>
/// <param name="Shift">The first episode with the new demand, counted from 1.</param>
/// <param name="Before">The gap just before it.</param>
/// <param name="After">The gap just after it.</param>
/// <param name="Episodes">How many episodes it took for most of that rise to go, or how many it has taken so far.</param>
/// <param name="IsOver">Whether it has gone.</param>
internal sealed record Recovery(int Shift, double Before, double After, int Episodes, bool IsOver)
{
    /// <summary>Some of the rise may stay, because higher demand makes even a good learner's gap larger.</summary>
    private const double ShareLeft = 0.2;

    /// <summary>A smaller rise is within the wobble of a learner that explores.</summary>
    private const double LeastSetback = 1.2;

    /// <summary>Follows a curve on from an earlier gap and the recovery then under way. Gives the last state of each recovery.</summary>
    public static List<Recovery> Follow(IEnumerable<CurvePoint> points, int[] shifts, double gap = double.NaN, Recovery? open = null)
    {
        List<Recovery> found = open is null ? [] : [open];
        foreach (CurvePoint point in points)
        {
            // A point's gap is that of the episode after it.
            int episode = point.Episode + 1, shift = shifts.LastOrDefault(first => first <= episode);
            if (shift > (found.LastOrDefault()?.Shift ?? 0) && !double.IsNaN(gap))
            {
                found.Add(new Recovery(shift, gap, point.MeanGap, 0, IsOver: point.MeanGap <= LeastSetback * gap));
            }
            else if (found is [.., { IsOver: false } last])
            {
                bool isOver = point.MeanGap <= last.Before + (ShareLeft * (last.After - last.Before));
                found[^1] = last with { Episodes = episode - last.Shift, IsOver = isOver };
            }

            gap = point.MeanGap;
        }

        return found;
    }

    /// <summary>For each learner of a finished run.</summary>
    public static IEnumerable<(LearnerFigures Learner, Recovery Recovery)> In(RunPlan plan, Scoreboard board) =>
        from learner in plan.Stored.Events is null ? [] : board.Learners
        let curve = learner.Curve!
        from recovery in Follow(Enumerable.Range(0, curve.Count).Select(index => curve[index]), plan.Stored.Events!.ShiftsIn(board.Group))
        select (learner, recovery);

    /// <summary>Adds to the progress after a tick what dashboards mark, and how each learner is getting over the latest shift.</summary>
    public static RunProgress Mark(RunPlan plan, RunProgress before, RunProgress after, IReadOnlyList<CurvePoint> points) =>
        plan.Stored.Events is not { } events ? after : after with
        {
            Shifts = events.ShiftsIn(null).Count(shift => shift <= after.Episode + 1),
            SharePromoted = events.Promoted.ElementAtOrDefault(after.Episode),
            Learners =
            [
                .. after.Learners.Select((learner, index) => learner with
                {
                    Recovery = Follow(
                        points.Where(point => point.Group == CurvePoint.WholeFleet && point.Learner == index), events.ShiftsIn(null),
                        before.Learners.ElementAtOrDefault(index)?.MeanGap ?? double.NaN,
                        before.Learners.ElementAtOrDefault(index)?.Recovery).LastOrDefault(),
                }),
            ],
        };
}
