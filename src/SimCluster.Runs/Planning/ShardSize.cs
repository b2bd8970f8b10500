namespace SimCluster.Runs;

/// <summary>
/// How many product-locations a shard holds. That fixes the order of every sum, so it must depend on the scenario alone, and never on the
/// machine. A plan stores it, so it may be tuned between versions.
/// </summary>
internal static class ShardSize
{
    private const int Largest = 256, ShardsWanted = 16;
    private const double CheckpointBytes = 4 << 20, EpisodeMicroseconds = 100_000;

    public static int For(CellSpec cell, int steps, long fleetSize)
    {
        double affordable = Math.Min(
            CheckpointBytes / Footprint.StateBytes(cell, steps), EpisodeMicroseconds / Footprint.LearningMicroseconds(cell, steps));
        return (int)Math.Clamp(Math.Min(affordable, fleetSize / ShardsWanted), 1, Largest);
    }
}
