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
        HoldoutScore total = default;
        (double least, double most, int lastEpisode) = (0, 0, -1);
        foreach (SalesRecord record in records)
        {
            if (record.Stock == 0)
            {
                continue;
            }

            (int episode, int period) = Math.DivRem(record.Step, costs.Periods);
            (least, most) = episode == lastEpisode ? Order(policy, grid, period, least, most) : Order(policy, grid, period, 0, 0);
            (double holding, double lostSale, double sales) = (costs.Holding[period], costs.LostSale[period], record.Sales);
            double low = record.SoldOut ? lostSale * (sales - most) : CostIfDemandIsSales(Math.Clamp(sales, least, most));
            double high = Math.Max(CostIfDemandIsSales(least), CostIfDemandIsSales(most));
            total += new HoldoutScore(1, low == high ? 1 : 0, low, high);
            (least, most, lastEpisode) = (record.SoldOut ? 0 : Math.Max(least - sales, 0), Math.Max(most - sales, 0), episode);

            double CostIfDemandIsSales(double stock) => stock > sales ? holding * (stock - sales) : lostSale * (sales - stock);
        }

        return total;
    }

    /// <summary>The range of stock after ordering, from a range of stock left over.</summary>
    private static (double Least, double Most) Order(Policy policy, StockGrid grid, int period, double least, double most)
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

        return (Math.Max(least, grid.InUnits(lowest)), Math.Max(most, grid.InUnits(highest)));
    }
}
