using System.Runtime.CompilerServices;

namespace SimCluster.Sales;

/// <summary>The steps from Start up to, but not including, End, on none of which anything was sold.</summary>
internal readonly record struct Lull(int Start, int End)
{
    public int Length => End - Start;
}

/// <summary>The stretches in which a series or a location sold nothing, and whether chance or the season explains each.</summary>
internal sealed class Lulls
{
    /// <summary>Below this, a lull is not chance. So few true lulls are lost by it that no mean moves.</summary>
    public const double BeyondChance = 1e-4;

    /// <summary>A lull is judged by this many steps on each side, since a product's pace changes over the years.</summary>
    private const int Beside = 35;

    private readonly double[] _sold;
    private readonly Cadence _cadence;
    private bool[]? _isAway;

    /// <param name="sold">Each step's sales, and NaN where nothing is known. The caller may turn zeros into NaN as it goes.</param>
    /// <param name="cadence">The length of the steps.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lulls(double[] sold, Cadence cadence)
    {
        (_sold, _cadence) = (sold, cadence);
        (int start, bool hasZero) = (0, false);
        for (int step = 0; step < sold.Length; step++)
        {
            if (sold[step] > 0)
            {
                if (start == 0)
                {
                    Leading = new Lull(0, step);
                }
                else if (hasZero)
                {
                    Inner.Add(new Lull(start, step));
                }

                (start, hasZero) = (step + 1, false);
            }

            hasZero |= sold[step] == 0;
        }

        Trailing = new Lull(start, sold.Length);
    }

    public bool HasSales => Trailing.Start > 0;

    public Lull Leading { get; }

    public List<Lull> Inner { get; } = [];

    public Lull Trailing { get; }

    /// <summary>Whether it has been away for about as long before, and came back.</summary>
    public bool CameBackBefore => Inner.Any(lull => 3 * lull.Length >= 2 * Trailing.Length);

    /// <summary>The step from which the lull before the first sale is an off-season, since the next year has it too.</summary>
    public int FirstOffSeasonStep
    {
        get
        {
            if (_cadence.Year is not { } year)
            {
                return Leading.End;
            }

            // A season may start some weeks earlier or later than it did the year before.
            int again = Leading.End + year, slack = year / 8;
            return Inner.Append(Trailing)
                .Where(lull => lull.Length >= _cadence.LongLull && lull.Start < again)
                .Where(lull => lull.End > again - slack && (lull.End < again + slack || lull == Trailing))
                .Select(lull => Math.Max(lull.Start - year, 0)).Append(Leading.End).Min();
        }
    }

    public int ZerosIn(Lull lull) => Count(lull.Start, lull.End).Zeros;

    /// <summary>The chance of so many zeros in a row, going by the steps on both sides. The sales that end it prove nothing.</summary>
    public double Chance(Lull lull) => Chance(lull, ZerosIn(lull));

    public double Chance(Lull lull, int zeros)
    {
        (int Zeros, int Selling) before = Count(lull.Start - 1 - Beside, lull.Start - 1);
        (int Zeros, int Selling) after = Count(lull.End + 1, lull.End + 1 + Beside);
        double chance = ChanceOfRun(zeros, before.Zeros + after.Zeros, before.Selling + after.Selling);
        return chance < BeyondChance && (FitsSlowSide(before) || FitsSlowSide(after)) && lull.Start > 0 && lull.End < _sold.Length
            ? BeyondChance
            : chance;

        // Where a product slowed down or sped up, the lull belongs to its slow side.
        bool FitsSlowSide((int Zeros, int Selling) side) =>
            2 * (side.Zeros + side.Selling) > Beside && ChanceOfRun(zeros, side.Zeros, side.Selling) > 0.01;
    }

    /// <summary>The share of the steps before the last lull on which nothing was sold.</summary>
    public double RecentShareOfZeros() =>
        Count(Trailing.Start - Beside, Trailing.Start) is var (zeros, selling) ? (zeros + 0.5) / (zeros + selling + 1) : 0;

    /// <summary>Whether the year before or after had a long lull at the same time. With no other year to ask, its length decides.</summary>
    public bool IsOffSeason(Lull lull)
    {
        if (_cadence.Year is not { } year || lull.Length >= year)
        {
            return false;
        }

        _isAway ??= StepsAway();
        bool hasOtherYear = false;
        int first = Array.IndexOf(_isAway, true) is >= 0 and int away ? Math.Min(away, Leading.End) : Leading.End;
        foreach (int shift in (ReadOnlySpan<int>)[-year, year])
        {
            (int from, int to) = (Math.Max(lull.Start + shift, first), Math.Min(lull.End + shift, _sold.Length));
            if (to - from >= Math.Min((lull.Length + 1) / 2, _cadence.LongLull))
            {
                hasOtherYear = true;
                if (2 * _isAway.AsSpan(from..to).Count(true) >= to - from)
                {
                    return true;
                }
            }
        }

        return !hasOtherYear && lull != Trailing && 3 * lull.Length >= year;
    }

    /// <summary>The share of zeros is itself uncertain, so each zero makes the next likelier: a beta-geometric law.</summary>
    private static double ChanceOfRun(int length, int zeros, int selling)
    {
        double chance = 1;
        for (int step = 0; step < length && chance > 1e-12; step++)
        {
            chance *= (zeros + step + 0.5) / (zeros + selling + step + 1);
        }

        return chance;
    }

    private (int Zeros, int Selling) Count(int from, int to)
    {
        (int zeros, int selling) = (0, 0);
        for (int step = Math.Max(from, 0); step < Math.Min(to, _sold.Length); step++)
        {
            zeros += _sold[step] == 0 ? 1 : 0;
            selling += _sold[step] > 0 ? 1 : 0;
        }

        return (zeros, selling);
    }

    private bool[] StepsAway()
    {
        bool[] isAway = new bool[_sold.Length];
        isAway.AsSpan(FirstOffSeasonStep..Leading.End).Fill(true);
        foreach (Lull lull in Inner.Append(Trailing).Where(lull => lull.Length >= _cadence.LongLull))
        {
            isAway.AsSpan(lull.Start, lull.Length).Fill(true);
        }

        return isAway;
    }
}
