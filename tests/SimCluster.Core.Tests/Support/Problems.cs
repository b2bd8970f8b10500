namespace SimCluster.Testing;

/// <summary>The paper's instances, and random ones.</summary>
internal static class Problems
{
    public static int[] LowDemand { get; } = [15, 16, 17, 16, 15, 12, 9, 8, 7, 8, 9, 12];

    public static InventoryProblem Coverage { get; } = Seasonal(periods: 6, amplitude: 0.5);

    public static InventoryProblem Pessimism { get; } = AroundLowDemand((-1, 0.5), (0, 0.26), (10, 0.24));

    public static InventoryProblem Bimodal { get; } = AroundLowDemand((0, 0.65), (10, 0.35));

    public static InventoryProblem Seasonal(int periods, double amplitude, int mean = 10) => new(
        DemandModel.Poisson(
            [.. Enumerable.Range(1, periods).Select(t => mean * (1 + (amplitude * Math.Sin(2 * Math.PI * t / periods))))], 3 * mean),
        InventoryCosts.Constant(periods, 1, 3));

    /// <summary>Lumpy demand, quiet periods after busy ones and some zero costs, at sizes on both sides of a vector's length.</summary>
    public static InventoryProblem Random(int seed)
    {
        var random = new Random(seed);
        int periods = Pick(random, 1, 2, 3, 5, 9), maxStock = Pick(random, 1, 2, 3, 4, 7, 8, 9, 17, 33);
        double[][] weights = [.. Enumerable.Range(0, periods).Select(_ => LumpyWeights(random, maxStock))];
        return new InventoryProblem(
            DemandModel.FromWeights(random.Next(5) == 0 ? [.. weights.Select(_ => weights[0])] : weights),
            new InventoryCosts(
                [.. weights.Select(_ => Pick(random, 0, 0.1, 1, 1, 2))], [.. weights.Select(_ => Pick(random, 0, 0.3, 3, 3, 9))]));
    }

    public static int[] RandomLevels(InventoryProblem problem, Random random) =>
        [.. Enumerable.Range(0, problem.Costs.Periods).Select(_ => random.Next(problem.Demand.MaxStock + 1))];

    private static double[] LumpyWeights(Random random, int maxStock)
    {
        int top = Pick(random, maxStock, maxStock, Math.Max(maxStock / 4, 1)), bottom = Pick(random, 0, 0, top / 2);
        double[] weights = [.. Enumerable.Range(0, maxStock + 1).Select(d => d >= bottom && d <= top ? Pick(random, 0.0, 0, 1, 2, 5) : 0)];
        weights[random.Next(bottom, top + 1)]++;
        return weights;
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static InventoryProblem AroundLowDemand(params (int Offset, double Chance)[] points) => new(
        DemandModel.FromWeights([.. LowDemand.Select(low => Enumerable.Range(0, 31)
            .Select(demand => points.Where(point => low + point.Offset == demand).Sum(point => point.Chance)).ToArray())]),
        InventoryCosts.Constant(LowDemand.Length, 1, 3));
}
