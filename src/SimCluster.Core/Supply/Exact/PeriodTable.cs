namespace SimCluster.Core.Supply;

/// <summary>The optimum in one period, for the states within the bounds.</summary>
/// <param name="States">Numbers the states.</param>
/// <param name="Values">What each state will cost from here on, over the long-run mean.</param>
/// <param name="BestPacks">Each state's best order.</param>
/// <param name="FirstChoice">Where each state's advantages start.</param>
/// <param name="Advantages">What an order of 0 packs, 1 pack and so on costs over the best.</param>
internal sealed record PeriodTable(StateSpace States, double[] Values, int[] BestPacks, int[] FirstChoice, float[] Advantages)
{
    /// <summary>The best order. A state beyond the bounds gets that of the nearest within them, if it fits.</summary>
    public int OrderFor(ReadOnlySpan<int> line, SupplyTerms terms)
    {
        Span<int> trimmed = stackalloc int[line.Length];
        line.CopyTo(trimmed);
        States.Trim(trimmed);
        return terms.Allowed(BestPacks[States.IndexOf(trimmed)] * terms.PackSize, SupplyProblem.Total(line));
    }
}
