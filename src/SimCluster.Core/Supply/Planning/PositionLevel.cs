namespace SimCluster.Core.Supply;

/// <summary>An order-up-to level from the demand until the next delivery: where one more item costs as much as it saves.</summary>
internal static class PositionLevel
{
    public static int For(Decision decision, StockChances stock)
    {
        SupplyTerms terms = decision.Terms;
        DemandAhead demand = decision.Demand;
        int leadTime = decision.LeadTime, cover = Math.Min(decision.Cover, terms.ShelfLife ?? int.MaxValue);
        int end = terms.LeadTime + terms.Late.Longest + cover;

        // Entry i is about the item that takes the position from first + i to one more.
        (double mean, double variance, _) = demand.Over(0, terms.LeadTime);
        int first = (int)(Math.Max(mean - (4 * Math.Sqrt(variance)), 0) / demand.Step);
        Span<double> slopes = stackalloc double[(int)(8 * Math.Sqrt(variance) / demand.Step) + decision.Top + 2];
        Span<double> held = stackalloc double[end], ends = stackalloc double[end];
        double covers = WeighPeriods(decision, held, ends);

        // A lost sale is not made up later, so the position goes further than the demand over the lead time suggests.
        double lostSale = decision.LostSale(leadTime + cover - 1), holding = demand.Step * decision.Typical.Holding;
        int floor = -first - slopes.Length;
        stock.Start(0);
        for (int ahead = 0; ahead < end; ahead++)
        {
            stock.Meet(demand, ahead, floor);
            AddIfUnsold(slopes, first, stock, held[ahead] / covers * decision.Holding(ahead));
            AddIfUnsold(slopes, first, stock, ends[ahead] / covers * (lostSale + (0.5 * leadTime * holding)));
        }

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
        long level = lostSale > 0 ? (long)((double)(first + index) * demand.Step / Math.Max(1 - terms.Short.MeanLoss(), 0.1)) : 0;
        return (int)Math.Min(Math.Max(level - ((terms.PackSize - 1) / 2), Math.Min(level, 1)), terms.Capacity ?? int.MaxValue);
    }

    /// <summary>
    /// Writes the chance that the order's stock is held at the end of each period, and that its cover ends there. Returns the chance that
    /// it covers any period, which it does not if the next order comes with it.
    /// </summary>
    private static double WeighPeriods(Decision decision, Span<double> held, Span<double> ends)
    {
        (double covers, int life) = (0, decision.Terms.ShelfLife ?? int.MaxValue);
        for (int delay = 0; delay <= decision.Terms.Late.Longest; delay++)
        {
            Arrivals? supposed = decision.Suppose(delay, overdue: []);
            int periods = supposed is null ? 0 : Math.Min(Math.Min(supposed.Newest.Length, life), held.Length - supposed.LeadTime);
            for (int index = 0; index < periods; index++)
            {
                double ending = supposed!.Chance * (supposed.Newest[index] - (index + 1 < periods ? supposed.Newest[index + 1] : 0));
                held[supposed.LeadTime + index] += index + 1 < life ? supposed.Chance * supposed.Newest[index] : 0;
                ends[supposed.LeadTime + index] += ending;
                covers += ending;
            }
        }

        return covers;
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
