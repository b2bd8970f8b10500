namespace SimCluster.Core.Demand;

/// <summary>The levels that can be ordered up to: 0 to <paramref name="Top"/> in equal steps (the paper's section 7).</summary>
/// <param name="Steps">The number of steps, which learners and the solver see as the largest stock.</param>
/// <param name="Top">The largest stock, in the user's units.</param>
/// <param name="IsExact">Whether demand comes in whole steps, so that rounding it up loses nothing.</param>
internal readonly record struct StockGrid(int Steps, double Top, bool IsExact)
{
    public const int DefaultSteps = 200;

    /// <summary>A recorded series of whole numbers up to this size keeps a step of 1.</summary>
    public const int LargestExactSeries = 1000;

    public double Step => Top / Steps;

    public static StockGrid Whole(int maxStock) => new(maxStock, maxStock, IsExact: true);

    public static StockGrid Even(double top, int steps) => new(steps, top, IsExact: false);

    public static StockGrid OfSteps(double step, int steps) => Even(Tidy(steps * step), steps);

    /// <summary>
    /// A grid for one recorded series. Without a cap, its step is 1, 2 or 5 times a power of ten, so that levels are round.
    /// </summary>
    public static StockGrid ForSeries(double largest, bool wholeNumbers, double? cap = null, int mostSteps = DefaultSteps)
    {
        double top = cap ?? (largest > 0 ? largest : 1);
        if (wholeNumbers && double.IsInteger(top) && top <= Math.Max(LargestExactSeries, mostSteps))
        {
            return Whole((int)top);
        }

        double power = Math.Pow(10, Math.Floor(Math.Log10(top / mostSteps)));
        double step = new[] { power, 2 * power, 5 * power, 10 * power }.First(size => Snap(top / size) <= mostSteps);
        int steps = (int)Math.Ceiling(Snap(top / step));
        return Even(cap ?? Tidy(steps * step), steps);
    }

    /// <summary>The same step, with room for demand well above the largest sale so far.</summary>
    public StockGrid WithRoomAbove(double largestSale, int times = 2, int mostSteps = 4096)
    {
        int steps = (int)Math.Min(times * (Math.Max(Math.Ceiling(InSteps(largestSale)), Steps) + 5), Math.Max(Steps, mostSteps));
        return IsExact ? Whole(steps) : Even(Tidy(steps * Step), steps);
    }

    /// <summary>A quantity in steps, not rounded.</summary>
    public double InSteps(double quantity) => IsExact ? quantity : Snap(quantity / Step);

    /// <summary>The paper's rounding: up to the next level, and no higher than the top.</summary>
    public int LevelOf(double quantity) => (int)Math.Min(Math.Ceiling(InSteps(quantity)), Steps);

    public double InUnits(double steps) => IsExact ? steps : Tidy(steps * Step);

    /// <summary>The most by which a gap on the grid can understate the gap under the unrounded demand (Lemma 7.1).</summary>
    public double GapBound(InventoryCosts costsPerStep) =>
        IsExact ? 0 : 4 * costsPerStep.LargestSum * costsPerStep.Periods * costsPerStep.Periods;

    /// <summary>Allows for rounding errors. For example, 1.1 / 0.1 comes out just over 11, and must not be rounded up to 12.</summary>
    private static double Snap(double steps) => Math.Abs(steps - Math.Round(steps)) < 1e-9 ? Math.Round(steps) : steps;

    /// <summary>A decimal keeps 15 digits, which turns 0.30000000000000004 into 0.3.</summary>
    private static double Tidy(double value) => value is > 1e-12 and < 1e27 ? (double)(decimal)value : value;
}
