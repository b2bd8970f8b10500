namespace SimCluster.Core.Supply;

/// <summary>
/// Stock that expires is back within the bounds after a lead time and a shelf life. Its ages make an exact sum too long, so the cost
/// until then is the mean over a few evenly spread paths of demand. The paths depend on the state alone.
/// </summary>
internal sealed class SampledReturn(SupplyProblem problem, PeriodTable[] tables, double costPerPeriod) : IBeyondBounds
{
    // The paths are a lattice: each period's demands take every 17th part of the distribution once, in a different order.
    private const int Paths = 17, Generator = 5;

    public double CostOf(int period, ReadOnlySpan<int> line, int ordered)
    {
        ulong seed = (ulong)period;
        foreach (int quantity in line)
        {
            seed = Scramble(seed + (ulong)quantity);
        }

        double total = 0;
        for (int path = 0; path < Paths; path++)
        {
            total += Follow(period, line, ordered, path, seed);
        }

        return total / Paths;
    }

    private static ulong Scramble(ulong value) => (value * 6364136223846793005) + 1442695040888963407;

    private double Follow(int period, ReadOnlySpan<int> start, int ordered, int part, ulong seed)
    {
        Span<int> line = stackalloc int[start.Length];
        start.CopyTo(line);
        double cost = 0;
        for (int periodsLeft = 2 * line.Length; ; periodsLeft--)
        {
            problem.Place(line, ordered);
            cost += (ordered > 0 ? problem.Terms.OrderCost : 0) + problem.ExpectedCost(period, line) - costPerPeriod;
            (seed, part) = (Scramble(seed), part * Generator % Paths);
            double share = (((double)part / Paths) + ((seed >> 11) / (double)(1L << 53))) % 1;
            problem.Sell(line, Math.Min(problem.Demand(period).Quantile(share), problem.OnHand(line)), line);
            PeriodTable table = tables[period = problem.Next(period)];
            if (periodsLeft == 0 || table.States.Holds(line))
            {
                table.States.Trim(line);
                return cost + table.Values[table.States.IndexOf(line)];
            }

            ordered = table.OrderFor(line, problem.Terms);
        }
    }
}
