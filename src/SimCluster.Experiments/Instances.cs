namespace SimCluster.Experiments;

/// <summary>The problems of the paper's Appendix C, and two stationary ones with the same stock and costs.</summary>
internal static class Instances
{
    public const int MaxStock = 30;

    /// <summary>How far the spike of demand lies above <see cref="Season"/>.</summary>
    public const int Spike = 10;

    /// <summary>12 + round(5 sin(2 pi t / 12)). Four periods meet an exact half, which rounds away from zero.</summary>
    public static IReadOnlyList<int> Season { get; } = [15, 16, 17, 16, 15, 12, 9, 8, 7, 8, 9, 12];

    public static InventoryProblem SeasonalPoisson() =>
        Solve(DemandModel.Poisson([.. Enumerable.Range(1, 6).Select(t => 10 * (1 + (0.5 * Math.Sin(2 * Math.PI * t / 6))))], MaxStock));

    public static InventoryProblem NearCritical() => AroundSeason((-1, 0.5), (0, 0.26), (Spike, 0.24));

    public static InventoryProblem Bimodal() => AroundSeason((0, 0.65), (Spike, 0.35));

    public static InventoryProblem StationaryPoisson(int periods) =>
        Solve(DemandModel.Poisson([.. Enumerable.Repeat(10.0, periods)], MaxStock));

    public static InventoryProblem StationaryUniform(int periods) =>
        Solve(DemandModel.FromWeights([.. Enumerable.Repeat(Enumerable.Repeat(1.0, MaxStock + 1).ToArray(), periods)]));

    private static InventoryProblem AroundSeason(params (int Offset, double Mass)[] points) => Solve(DemandModel.FromWeights(
        [.. Season.Select(centre => Enumerable.Range(0, MaxStock + 1)
            .Select(demand => points.Sum(point => demand == centre + point.Offset ? point.Mass : 0)).ToArray())]));

    private static InventoryProblem Solve(DemandModel demand) => new(demand, InventoryCosts.Constant(demand.Periods, 1, 3));
}
