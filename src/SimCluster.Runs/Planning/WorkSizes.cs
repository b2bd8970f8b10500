namespace SimCluster.Runs;

/// <summary>How a run is cut into pieces of time. Nothing here changes a result.</summary>
internal static class WorkSizes
{
    /// <summary>Roughly what it costs to activate a product-location, to read its results and to free it.</summary>
    public const double GrainMicroseconds = 100;

    /// <summary>A wave keeps every core busy for about a second, which is cheap to save after and quick to play again.</summary>
    public static double WaveMicroseconds(int silos) => 1e6 * Environment.ProcessorCount * Math.Max(silos, 1);

    /// <summary>Enough for calls and the clock's write to be cheap beside the episodes, but few enough for progress to move.</summary>
    public static int EpisodesPerTick(RunPlan plan)
    {
        double fleetMicroseconds =
            plan.Cells.SelectMany(cell => cell.Groups).Sum(group => group.ProductLocations * group.EpisodeMicroseconds);
        double worthACall = 200 * plan.ProductLocations / fleetMicroseconds, worthAWrite = 100_000 / fleetMicroseconds;
        int fewestTicks = plan.Episodes >= 4 * worthACall ? 8 : 4;
        double chosen = Math.Min(Math.Max(worthACall, worthAWrite), (double)plan.Episodes / fewestTicks);
        return plan.Clock.EpisodesPerTick ?? (plan.Clock.Schedule is null ? (int)Math.Ceiling(chosen) : 1);
    }

    /// <summary>
    /// Whether product-locations keep their states packed between ticks. That takes as long as some twenty episodes, so it is for a
    /// large fleet with long ticks. A user's learner may be slow to save.
    /// </summary>
    public static bool RestsBetweenTicks(RunPlan plan) =>
        plan.ProductLocations >= 50_000 && EpisodesPerTick(plan) >= 32 && plan.Stored.UserCode.Count == 0;

    /// <summary>
    /// Keeps a product-location's turn near 20 ms, a shard's step near half a second, and its demand under half a megabyte.
    /// </summary>
    public static int EpisodesPerStep(ShardPlan shard)
    {
        double microseconds = Math.Min(20_000, 500_000.0 / shard.ProductLocations);
        return (int)Math.Clamp(microseconds / shard.Group.EpisodeMicroseconds, 1, Math.Max(1, 65_536 / shard.Cell.Periods));
    }
}
