namespace SimCluster.Runs;

/// <summary>How a run is cut into pieces, and what it needs. Nothing here changes a result.</summary>
internal static class WorkSizes
{
    private const long BytesPerGrain = 2_500;
    private const long BytesPerSilo = 300L << 20;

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
    /// Keeps a product-location's turn near 20 ms, a shard's step near half a second, and its demand under half a megabyte.
    /// </summary>
    public static int EpisodesPerStep(ShardPlan shard)
    {
        double microseconds = Math.Min(20_000, 500_000.0 / shard.ProductLocations);
        return (int)Math.Clamp(microseconds / shard.Group.EpisodeMicroseconds, 1, Math.Max(1, 65_536 / shard.Cell.Periods));
    }

    /// <summary>The memory that the run's grains hold, over all silos.</summary>
    public static long Bytes(RunPlan plan) =>
        plan.Cells.SelectMany(cell => cell.Groups).Sum(group => group.ProductLocations * (group.BytesEach + BytesPerGrain));

    /// <summary>Null if the run fits beside the others, taking every silo to be as large as this one.</summary>
    public static string? Refusal(RunPlan plan, int silos, long bytesOfOtherRuns)
    {
        long needed = Bytes(plan) + (silos * BytesPerSilo), free = (silos * ProcessMemory.AvailableBytes) - bytesOfOtherRuns;
        return needed <= free ? null
            : $"{plan.ProductLocations:N0} product-locations need about {Gibibytes(needed)} of memory, and {Gibibytes(free)} is available. "
            + "Use fewer product-locations or learners, a smaller max_stock, or a cluster with more silos.";

        static string Gibibytes(long bytes) => $"{Math.Max(bytes, 0) / (double)(1 << 30):N1} GiB";
    }
}
