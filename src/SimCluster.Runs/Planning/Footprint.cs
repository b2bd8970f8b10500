namespace SimCluster.Runs;

/// <summary>Estimates of a product-location's time and memory. They size ticks and shards, and may be tuned.</summary>
internal sealed class Footprint
{
    private readonly Dictionary<(LearnerSettings Settings, int Periods, int Steps), long> _measured = [];

    /// <summary>A CDF, slopes and a sampler's guide for each period. An offline study has the same again for its logging policy.</summary>
    public static long OfSetup(CellSpec cell, int steps) =>
        (cell.Logging is null ? 1 : 2) * (512 + (cell.Periods * ((16L * steps) + 160)));

    /// <summary>
    /// Each learner's real shelf has a number for every age of its stock and every period of its lead time. A checkpoint has them again.
    /// </summary>
    public static long OfShelves(CellSpec cell, SupplySpec supply, SeriesSupply? own) => (long)(2 * sizeof(double) * cell.Learners.Count
        * ((own?.LeadTime ?? supply.LeadTime?.Most ?? 0) + (own?.ShelfLife ?? supply.ShelfLife?.Most ?? 0)));

    /// <summary>
    /// What the learners take for an episode. It is fitted to dp-lcb, which takes up to 0.4 at 12 periods and 30 levels. The last term
    /// counts only near the size limit, where early episodes each need a full solve of some 0.2 s.
    /// </summary>
    public static double LearningMicroseconds(CellSpec cell, int steps)
    {
        double solveWork = (double)cell.Periods * steps * steps, nearLimit = solveWork / Limits.SolveWork;
        double dpLcb = (cell.Periods * (0.012 + (steps * 0.0006))) + (solveWork * 4e-6);
        return cell.Learners.Sum(learner => (learner.Kind.RelativeWork * dpLcb) + (2e5 * nearLimit * nearLimit));
    }

    /// <summary>The same with what demand that moves, and a real shelf, add.</summary>
    public static double EpisodeMicroseconds(CellSpec cell, IFleetGroup group)
    {
        int steps = group.LargestSteps;
        double solving = group.Spec.Movement is null ? 0 : cell.Periods * steps * (0.05 + (steps * 3e-4));
        double ordering = group.HasRealShelf ? cell.Learners.Sum(one => PeriodMicroseconds(one.Kind, group.Spec.Supply, steps)) : 0;
        return LearningMicroseconds(cell, steps) + solving + (cell.Periods * ordering);
    }

    /// <summary>Two counts and a model for each period and level. An algorithm with a size limit also counts by stock and sales.</summary>
    public static double StateBytes(CellSpec cell, int steps) =>
        16.0 * cell.Periods * steps * cell.Learners.Sum(learner => double.IsFinite(learner.Kind.LargestProblem) ? 1 + (steps / 8.0) : 1);

    /// <summary>What the learners hold, found by making one of each, so that it stays right as algorithms are added.</summary>
    public long OfLearners(CellSpec cell, int steps) =>
        256 + (cell.Logging is null ? 0 : 8L * (cell.Periods + 1) * steps)
        + cell.Learners.Sum(learner => 128 + OfLearner(learner, cell, steps));

    /// <summary>What a period on a real shelf adds. The planner follows the shelf through the lead time, level by level.</summary>
    private static double PeriodMicroseconds(LearnerKind kind, SupplySpec supply, int steps) =>
        kind.Has(LearnerTraits.GivenLevels | LearnerTraits.Window | LearnerTraits.NeedsOptimum)
            ? 0.03
            : 0.02 * Math.Min(steps, 200) * (2 + (supply.LeadTime?.Most ?? 2));

    private long OfLearner(LearnerSpec learner, CellSpec cell, int steps)
    {
        (LearnerSettings, int, int) key = (learner.Settings with { Delta = 0, Gamma = 0, Safety = 0 }, cell.Periods, steps);
        if (!_measured.TryGetValue(key, out long bytes))
        {
            LearnerSettings settings = learner.Settings with { Levels = new int[cell.Periods] };
            var task = new LearningTask(InventoryCosts.Constant(cell.Periods, 1, 1), steps, cell.Episodes)
            {
                IsOffline = cell.Logging is not null,
            };

            // The first one also pays for the buffers and tables that all of them share.
            learner.Kind.Make(settings, task);
            long before = GC.GetAllocatedBytesForCurrentThread();
            ILearner made = learner.Kind.Make(settings, task);
            bytes = GC.GetAllocatedBytesForCurrentThread() - before;

            // One that shares also keeps what it has not shared yet, and its demand and scores for the rounds that are under way.
            _measured[key] = bytes += made is ISharingLearner sharer && settings.Share != Sharing.None
                ? (settings.ShareEvery > 1 ? 4L * sharer.SummaryLength : 0) + 3000
                : 0;
        }

        return bytes;
    }
}
