namespace SimCluster.Core.Supply;

/// <summary>An order-up-to level from the demand until the next delivery: where one more item costs as much as it saves.</summary>
internal static class PositionLevel
{
    public static int For(Decision decision, StockChances stock)
    {
        SupplyTerms terms = decision.Terms;
        DemandAhead demand = decision.Demand;
        int leadTime = terms.LeadTime, cover = Math.Min(decision.Cover, terms.ShelfLife ?? int.MaxValue), end = leadTime + cover;

        // Entry i is about the item that takes the position from first + i to one more.
        (double mean, double variance, _) = demand.Over(0, leadTime);
        int first = (int)(Math.Max(mean - (4 * Math.Sqrt(variance)), 0) / demand.Step);
        Span<double> slopes = stackalloc double[(int)(8 * Math.Sqrt(variance) / demand.Step) + decision.Top + 2];
        int floor = -first - slopes.Length;
        stock.Start(0);
        for (int ahead = 0; ahead < end; ahead++)
        {
            stock.Meet(demand, ahead, floor);
            AddIfUnsold(slopes, first, stock, ahead >= leadTime && ahead - leadTime + 1 != terms.ShelfLife ? decision.Holding(ahead) : 0);
        }

        // A lost sale is not made up later, so the position goes further than the demand over the lead time suggests.
        double lostSale = decision.LostSale(end - 1), holding = demand.Step * decision.Typical.Holding;
        AddIfUnsold(slopes, first, stock, lostSale + (0.5 * leadTime * holding));
        if (terms.ShelfLife is { } life)
        {
            for (int ahead = end; ahead < leadTime + life && stock.Highest > floor; ahead++)
            {
                stock.Meet(demand, ahead, floor);
            }

            AddIfUnsold(slopes, first, stock, decision.Waste);
        }

        int index = 0;
        while (index < slopes.Length && slopes[index] < lostSale * (1 - 1e-7))
        {
            index++;
        }

        // Rounding up to whole packs adds half a pack on average.
        long level = lostSale > 0 ? (long)(first + index) * demand.Step : 0;
        return (int)Math.Min(Math.Max(level - ((terms.PackSize - 1) / 2), Math.Min(level, 1)), terms.Capacity ?? int.MaxValue);
    }

    private static void AddIfUnsold(Span<double> slopes, int first, StockChances stock, double cost)
    {
        ReadOnlySpan<double> chances = stock.Chances;
        double unsold = 0;
        for (int index = 0, next = chances.Length - 1; index < slopes.Length && cost > 0; index++)
        {
            for (; next >= 0 && stock.Lowest + next >= -first - index; next--)
            {
                unsold += chances[next];
            }

            slopes[index] += cost * unsold;
        }
    }
}
