namespace SimCluster.Core.Supply;

/// <summary>What a model expects from now until the delivery after this order's. Quantities are in steps of the stock grid.</summary>
/// <param name="Periods">How long that is.</param>
/// <param name="MeanDemand">The demand of all those periods.</param>
/// <param name="Low">The low end of the range of whole quantities that comes closest to holding 80% of that demand.</param>
/// <param name="High">Its high end.</param>
/// <param name="StockOnArrival">The mean stock that the order will find on the shelf.</param>
/// <param name="StockOutChance">The chance of missing a sale between the order's arrival and the next delivery.</param>
internal readonly record struct OrderOutlook(
    int Periods, double MeanDemand, int Low, int High, double StockOnArrival, double StockOutChance)
{
    private const double Tail = 0.1;

    public static OrderOutlook Of(Decision decision, ShelfProjection projection, ShelfView shelf, int order)
    {
        (SupplyTerms terms, DemandAhead demand) = (decision.Terms, decision.Demand);
        (int ordered, double onArrival, double covers, double enough) = (demand.OnGrid(order), 0, 0, 0);
        for (int delay = 0; delay <= terms.Late.Longest; delay++)
        {
            if (decision.Suppose(delay, shelf.Overdue) is { } supposed)
            {
                projection.Start(terms, shelf, ordered + 1, terms.IsReliable ? null : supposed);
                onArrival += supposed.Chance * projection.Usable * demand.Step;
                covers += supposed.Newest.IsEmpty ? 0 : supposed.Chance * supposed.Newest[0];
                enough += supposed.Chance * ChanceOfEnough(decision, projection, supposed.Newest, order);
            }
        }

        int end = terms.LeadTime + decision.Cover;
        (int low, int high) = Interval(demand, projection.Stock, 0, end);
        return new OrderOutlook(end, demand.Over(0, end).Mean, low, high, onArrival, Math.Clamp(1 - (enough / covers), 0, 1));
    }

    /// <summary>The 80% interval of the demand of some periods. It uses <paramref name="stock"/> as room to work in.</summary>
    public static (int Low, int High) Interval(DemandAhead demand, StockChances stock, int from, int periods)
    {
        stock.Start(0);
        for (int ahead = from; ahead < from + periods; ahead++)
        {
            stock.Meet(demand, ahead, floor: int.MinValue / 2);
        }

        // The stock is minus the demand, so its first chances are those of the highest demands.
        ReadOnlySpan<double> chances = stock.Chances;
        (int first, int last, double above, double below) = (0, chances.Length - 1, 0, 0);
        while (first < last && below + (chances[last] / 2) < Tail)
        {
            below += chances[last--];
        }

        while (first < last && below + above + (chances[first] / 2) < 2 * Tail)
        {
            above += chances[first++];
        }

        return (-(stock.Lowest + last) * demand.Step, -(stock.Lowest + first) * demand.Step);
    }

    /// <summary>The chance that no sale is missed from the order's arrival until the next delivery, whenever that comes.</summary>
    private static double ChanceOfEnough(Decision decision, ShelfProjection projection, ReadOnlySpan<double> newest, int order)
    {
        (SupplyTerms terms, DemandAhead demand, StockChances stock) = (decision.Terms, decision.Demand, projection.Stock);
        (double enough, double sum, int life) = (1, 0, terms.ShelfLife ?? int.MaxValue);
        for (int index = 0, ahead = projection.LeadTime; index < newest.Length; index++, ahead++)
        {
            if (index < life)
            {
                projection.Sell();
                enough = Lasts(order) + (terms.Short.Chance * (Lasts((int)(terms.Short.Share * order)) - Lasts(order)));
                if (index + 1 < Math.Min(life, newest.Length) && projection.HasBatch(ahead))
                {
                    projection.Expire(ahead);
                }
            }
            else
            {
                enough *= demand.Chances(ahead, out int least) is var chances && least == 0 ? chances[0] : 0;
            }

            sum += enough * (newest[index] - (index + 1 < newest.Length ? newest[index + 1] : 0));
        }

        return sum;

        double Lasts(int quantity) =>
            1 - Shelf.Sum(stock.Chances[..Math.Clamp(-demand.OnGrid(quantity) - stock.Lowest, 0, stock.Chances.Length)]);
    }
}
