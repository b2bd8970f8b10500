using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// Plays order-up-to levels on a <see cref="RealShelf"/> where nothing expires and every quantity is whole. Each period waits for the
/// last one's stock, and in whole numbers that wait is a tenth as long.
/// </summary>
internal static class WholeShelfEpisode
{
    /// <summary>Returns false, and changes nothing, if the episode is of another kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryPlay(
        SupplySetup supply, RealShelf shelf, ReadOnlySpan<int> levels, ReadOnlySpan<int> reorderPoints, ReadOnlySpan<double> demand,
        Span<Observation> seen, ref Score score)
    {
        SupplyTerms terms = supply.Terms;
        Span<double> quantities = shelf.Quantities;
        if (!supply.IsWhole || !AreWhole(quantities, SupplyTerms.LargestLevel / quantities.Length) || !AreWhole(demand, int.MaxValue))
        {
            return false;
        }

        // Entry t is what arrives in period t, so no order has to be moved along.
        int leadTime = terms.LeadTime, stock = (int)quantities[0], position = stock;
        Span<int> arrivals = stackalloc int[leadTime + demand.Length], stocks = stackalloc int[demand.Length];
        for (int ahead = 0; ahead < leadTime; ahead++)
        {
            position += arrivals[ahead] = (int)quantities[ahead + 1];
        }

        bool takesAnyOrder = terms is { PackSize: 1, Capacity: null };
        for (int period = 0; period < demand.Length; period++)
        {
            bool orders = supply.OrdersIn(period) && (reorderPoints.IsEmpty || position <= reorderPoints[period]);
            int wanted = orders ? levels[period] - position : 0;
            int ordered = takesAnyOrder ? wanted & ~(wanted >> 31) : terms.Allowed(wanted, position);
            (stocks[period], arrivals[period + leadTime]) = (stock, ordered);
            int opening = stock + arrivals[period], spare = opening - double.ConvertToIntegerNative<int>(demand[period]);
            stock = spare & ~(spare >> 31);
            int sales = opening - stock;
            position += ordered - sales;
            RealShelf.AddToScore(supply, period, new(ordered, opening, demand[period], sales, stock, 0), ref score);
            seen[period] = new Observation(opening, sales);
        }

        score.Regret = supply.Optimum?.AddAdvantages(score.Regret, stocks, arrivals) ?? score.Regret;
        quantities[0] = stock;
        for (int ahead = 0; ahead < leadTime; ahead++)
        {
            quantities[ahead + 1] = arrivals[demand.Length + ahead];
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreWhole(ReadOnlySpan<double> values, double most)
    {
        foreach (double value in values)
        {
            if (value != Math.Floor(double.MinNative(value, most)))
            {
                return false;
            }
        }

        return true;
    }
}
