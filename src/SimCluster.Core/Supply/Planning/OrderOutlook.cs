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
        (SupplyTerms terms, DemandAhead demand, StockChances stock) = (decision.Terms, decision.Demand, projection.Stock);
        int end = terms.LeadTime + decision.Cover, ordered = demand.OnGrid(order);
        int lasts = (int)Math.Min(end, (long)terms.LeadTime + (terms.ShelfLife ?? int.MaxValue));
        projection.Start(terms, shelf, ordered + 1);
        double onArrival = projection.Usable * demand.Step;
        for (int ahead = terms.LeadTime; ahead < lasts; ahead++)
        {
            projection.Sell();
            if (ahead + 1 < lasts && projection.HasBatch(ahead))
            {
                projection.Expire(ahead);
            }
        }

        double enough = stock.Lowest < -ordered ? 1 - stock.Chances[0] : 1;
        for (int ahead = lasts; ahead < end; ahead++)
        {
            enough *= demand.Chances(ahead, out int least) is var chances && least == 0 ? chances[0] : 0;
        }

        (int low, int high) = Interval(demand, stock, 0, end);
        return new OrderOutlook(end, demand.Over(0, end).Mean, low, high, onArrival, Math.Clamp(1 - enough, 0, 1));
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
}
