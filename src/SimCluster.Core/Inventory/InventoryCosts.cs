namespace SimCluster.Core.Inventory;

/// <summary>What a unit left over, and a unit of demand missed, cost in each period of an episode.</summary>
public sealed class InventoryCosts
{
    private readonly double[] _holding;
    private readonly double[] _lostSale;

    /// <summary>Takes one cost of each kind per period.</summary>
    public InventoryCosts(ReadOnlySpan<double> holding, ReadOnlySpan<double> lostSale)
    {
        if (holding.IsEmpty || holding.Length != lostSale.Length)
        {
            throw new ArgumentException("Give one holding cost and one lost-sale cost for each of 1 or more periods.");
        }

        _holding = holding.ToArray();
        _lostSale = lostSale.ToArray();
        if (!_holding.Concat(_lostSale).All(cost => double.IsFinite(cost) && cost >= 0))
        {
            throw new ArgumentException("Costs must be finite, and 0 or more.");
        }

        LargestSum = _holding.Max() + _lostSale.Max();
        double[] ratios = [.. _holding.Zip(_lostSale, (h, b) => h + b > 0 ? (b - Tie) / (h + b) : 0)];
        CriticalRatios = (ratios.Min() - 1e-12, ratios.Max() + 1e-12);
        bool isSteady = !holding.ContainsAnyExcept(holding[0]) && !lostSale.ContainsAnyExcept(lostSale[0]);
        Whole = isSteady && double.IsInteger(holding[0]) && double.IsInteger(lostSale[0]) && LargestSum * Periods < 1 << 20
            ? (holding[0], lostSale[0])
            : null;
    }

    /// <summary>The number of periods in an episode.</summary>
    public int Periods => _holding.Length;

    /// <summary>The paper's shelf has no terms but these costs.</summary>
    internal ShelfRules PaperShelf => field ??= new ShelfRules(new SupplyTerms(), this) { IsDivisible = true };

    /// <summary>The cost of a unit left at the end of each period.</summary>
    public ReadOnlySpan<double> Holding => _holding;

    /// <summary>The cost of a unit of demand missed in each period.</summary>
    public ReadOnlySpan<double> LostSale => _lostSale;

    /// <summary>The largest holding cost plus the largest lost-sale cost: the scale of every bound in the paper.</summary>
    internal double LargestSum { get; }

    /// <summary>A slope this close to zero is a tie, which the lower level wins. Rounding must not decide a level.</summary>
    internal double Tie => 1e-9 * LargestSum;

    /// <summary>The lowest and highest critical ratio of any period, widened a little to allow for rounding.</summary>
    internal (double Lowest, double Highest) CriticalRatios { get; }

    /// <summary>Set if every period has the same two costs, and they are small whole numbers, whose sums are exact in any order.</summary>
    internal (double Holding, double LostSale)? Whole { get; }

    /// <summary>The same two costs in every period.</summary>
    public static InventoryCosts Constant(int periods, double holding, double lostSale) =>
        new([.. Enumerable.Repeat(holding, periods)], [.. Enumerable.Repeat(lostSale, periods)]);

    /// <summary>The costs of one step of a grid, rather than of one unit.</summary>
    internal InventoryCosts PerStep(double step) =>
        step == 1 ? this : new([.. _holding.Select(cost => cost * step)], [.. _lostSale.Select(cost => cost * step)]);
}
