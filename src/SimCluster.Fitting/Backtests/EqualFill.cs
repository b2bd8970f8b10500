namespace SimCluster.Fitting;

/// <summary>
/// Finds what a method's stock costs at another fill rate, which it reaches by ordering as if a lost sale cost more or less. The lost sales
/// themselves are left out, since at one fill rate they would differ only by which products' margins they were.
/// </summary>
internal static class EqualFill
{
    /// <summary>In doublings of the cost of a lost sale.</summary>
    private const double FirstStride = 1.5, Farthest = 14;

    private const int Halvings = 2;

    /// <summary>Holding, waste and the placing of orders.</summary>
    public static double StockCost(Tally tally) => tally.Ledger.HoldingCost + tally.Ledger.WasteCost + tally.Ledger.OrderCost;

    /// <summary>NaN if no weight gives that fill rate.</summary>
    /// <param name="fillRate">The one to reach.</param>
    /// <param name="played">What the method came to as it is.</param>
    /// <param name="play">Plays it with the cost of a lost sale multiplied by a weight.</param>
    public static double StockCostAt(double fillRate, Tally played, Func<double, Tally> play)
    {
        (double Doublings, Tally Tally) near = (0, played), far = near;
        int way = fillRate.CompareTo(played.FillRate);
        for (double stride = FirstStride; way != 0 && FallsShort(far.Tally); stride *= 2)
        {
            if (Math.Abs(far.Doublings) >= Farthest)
            {
                return double.NaN;
            }

            (near, far) = (far, Try(Math.Clamp(far.Doublings + (way * stride), -Farthest, Farthest)));
        }

        for (int halving = 0; way != 0 && halving < Halvings; halving++)
        {
            (double, Tally Tally) middle = Try((near.Doublings + far.Doublings) / 2);
            (near, far) = FallsShort(middle.Tally) ? (middle, far) : (near, middle);
        }

        double share = way == 0 ? 0 : (fillRate - near.Tally.FillRate) / (far.Tally.FillRate - near.Tally.FillRate);
        return double.Lerp(StockCost(near.Tally), StockCost(far.Tally), share);

        bool FallsShort(Tally tally) => fillRate.CompareTo(tally.FillRate) == way;

        (double, Tally) Try(double doublings) => (doublings, play(Math.Pow(2, doublings)));
    }
}
