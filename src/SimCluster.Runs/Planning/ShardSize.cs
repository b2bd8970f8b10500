namespace SimCluster.Runs;

/// <summary>
/// How many product-locations a shard holds. That fixes the order of every sum, and so the last digits of released results. Never
/// change a figure here, even when a learner gets faster: the estimates that may be tuned are in <see cref="Footprint"/>.
/// </summary>
internal static class ShardSize
{
    private const int Largest = 256, ShardsWanted = 16;
    private const double CheckpointBytes = 4 << 20, EpisodeMicroseconds = 100_000, LargestSolve = 2e9;

    public static int For(CellSpec cell, int steps, long fleetSize)
    {
        string[] algorithms = [.. cell.Learners.Select(learner => learner.Kind.Name)];
        double bytes = 16.0 * cell.Periods * steps * algorithms.Sum(name => name is "sail" or "sail-ce" ? 1 + (steps / 8.0) : 1);
        double solve = (double)cell.Periods * steps * steps, nearLimit = solve / LargestSolve;
        double dpLcb = (cell.Periods * (0.012 + (steps * 0.0006))) + (solve * 4e-6);
        double microseconds = algorithms.Sum(name => (WeightOf(name) * dpLcb) + (2e5 * nearLimit * nearLimit));
        double affordable = Math.Min(CheckpointBytes / bytes, EpisodeMicroseconds / microseconds);
        return (int)Math.Clamp(Math.Min(affordable, fleetSize / ShardsWanted), 1, Largest);
    }

    private static double WeightOf(string algorithm) => algorithm switch
    {
        "fixed" or "optimal" => 0.5,
        "dp-lcb" or "dp-ucb" => 1,
        "gradient" => 2.5,
        "greedy" => 3,
        "sales-as-demand" => 4,
        "sail" => 8,
        "thompson" => 25,
        "sail-ce" => 40,

        // This is kaplan-meier's, and serves for every algorithm that is added later.
        _ => 5,
    };
}
