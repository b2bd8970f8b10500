using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// Plays order-up-to levels on a <see cref="Shelf"/> where nothing expires and every quantity is whole. Each period waits for the
/// last one's stock, and in whole numbers that wait is a tenth as long.
/// </summary>
internal static class WholeShelfEpisode
{
    /// <summary>Returns false, and changes nothing, if the episode is of another kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryPlay(
        Shelf shelf, ReadOnlySpan<int> levels, ReadOnlySpan<int> reorderPoints, ReadOnlySpan<double> demand, Span<Observation> seen,
        ref Score score, SupplyOptimum? optimum = null)
    {
        (ShelfRules rules, SupplyTerms terms) = (shelf.Rules, shelf.Rules.Terms);
        Span<double> onHand = shelf.ByAge, book = shelf.Book.Entries;
        int most = SupplyTerms.LargestLevel / (book.Length + 1);
        if (!rules.IsWhole || !AreWhole(onHand, most) || !AreWhole(book, most) || !AreWhole(demand, int.MaxValue))
        {
            return false;
        }

        // Entry t is what arrives in period t, so no order has to be moved along.
        int leadTime = terms.LeadTime, stock = (int)onHand[0], position = stock;
        Span<int> arrivals = stackalloc int[leadTime + demand.Length], stocks = stackalloc int[demand.Length];
        for (int ahead = 0; ahead < leadTime; ahead++)
        {
            position += arrivals[ahead] = (int)book[ahead];
        }

        bool takesAnyOrder = terms is { LeastOrder: 1, Capacity: null };
        for (int period = 0; period < demand.Length; period++)
        {
            bool orders = rules.OrdersIn(period) && (reorderPoints.IsEmpty || position <= reorderPoints[period]);
            int wanted = orders ? levels[period] - position : 0;
            int ordered = takesAnyOrder ? wanted & ~(wanted >> 31) : terms.Allowed(wanted, position);
            (stocks[period], arrivals[period + leadTime]) = (stock, ordered);
            int opening = stock + arrivals[period], spare = opening - double.ConvertToIntegerNative<int>(demand[period]);
            stock = spare & ~(spare >> 31);
            int sales = opening - stock;
            position += ordered - sales;
            Step.Pay(rules, period, new(ordered, opening, demand[period], sales, stock, 0), ref score);
            seen[period] = new Observation(opening, sales);
        }

        score.Regret = optimum?.AddAdvantages(score.Regret, stocks, arrivals) ?? score.Regret;
        onHand[0] = stock;
        for (int ahead = 0; ahead < leadTime; ahead++)
        {
            book[ahead] = arrivals[demand.Length + ahead];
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
