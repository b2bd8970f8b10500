namespace SimCluster.Fitting;

/// <summary>
/// What a policy would have cost on recorded periods. The sales that the shop itself lost are left out, because no record shows them
/// and they are the same for every policy. If the policy holds more than the shop did on a day that sold out, nobody knows whether the
/// extra stock would have sold, so the cost is a range.
/// </summary>
/// <param name="Records">The records scored. One that is out of stock with no sales is not.</param>
/// <param name="ExactRecords">Those whose cost is known.</param>
/// <param name="LowCost">The least that the total could be.</param>
/// <param name="HighCost">The most that the total could be.</param>
internal readonly record struct HoldoutScore(long Records, long ExactRecords, double LowCost, double HighCost)
{
    public double ExactShare => (double)ExactRecords / Records;

    public double MeanLowCost => LowCost / Records;

    public double MeanHighCost => HighCost / Records;

    public static HoldoutScore operator +(HoldoutScore one, HoldoutScore other) => new(
        one.Records + other.Records, one.ExactRecords + other.ExactRecords, one.LowCost + other.LowCost, one.HighCost + other.HighCost);

    public static HoldoutScore Of(Policy policy, StockGrid grid, InventoryCosts costs, ReadOnlySpan<SalesRecord> records)
    {
        // Two shelves, in the user's units, bound the stock. On one, a day that sold out took all there was. On the other, no more.
        Shelf least = new(costs.PaperShelf, [0, 0]), most = new(costs.PaperShelf, [0, 0]);
        (HoldoutScore total, Score unused, int lastEpisode) = (default, default, -1);
        foreach (SalesRecord record in records)
        {
            if (record.Stock == 0)
            {
                continue;
            }

            (int episode, int period) = Math.DivRem(record.Step, costs.Periods);
            if (episode != lastEpisode)
            {
                (least.ByAge[0], most.ByAge[0], lastEpisode) = (0, 0, episode);
            }

            (double lowest, double highest) = LevelsFor(policy, grid, period, least.OnHand, most.OnHand);
            (double holding, double lostSale, double sales) = (costs.Holding[period], costs.LostSale[period], record.Sales);
            double fewest =
                Step.Close(least, period, lowest - least.OnHand, record.SoldOut ? SalesLimits.Quantity : sales, ref unused).Stock;
            double greatest = Step.Close(most, period, highest - most.OnHand, sales, ref unused).Stock;
            double low = record.SoldOut ? lostSale * (sales - greatest) : CostIfDemandIsSales(Math.Min(Math.Max(sales, fewest), greatest));
            double high = Math.Max(CostIfDemandIsSales(fewest), CostIfDemandIsSales(greatest));
            total += new HoldoutScore(1, low == high ? 1 : 0, low, high);

            double CostIfDemandIsSales(double stock) => stock > sales ? holding * (stock - sales) : lostSale * (sales - stock);
        }

        return total;
    }

    /// <summary>The range of levels that a policy orders up to, from a range of stock left over.</summary>
    private static (double Lowest, double Highest) LevelsFor(Policy policy, StockGrid grid, int period, double least, double most)
    {
        (int lowest, int highest) = (policy.Levels[period], policy.Levels[period]);
        if (policy.IsTable)
        {
            (lowest, highest) = (int.MaxValue, 0);
            for (int left = (int)grid.InSteps(least); left <= Math.Min(grid.InSteps(most), grid.Steps); left++)
            {
                (lowest, highest) = (Math.Min(lowest, policy.OrderUpTo(period, left)), Math.Max(highest, policy.OrderUpTo(period, left)));
            }
        }

        return (grid.InUnits(lowest), grid.InUnits(highest));
    }
}
