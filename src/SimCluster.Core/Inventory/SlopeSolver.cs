using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SimCluster.Core.Inventory;

/// <summary>
/// Finds the same levels as <see cref="PlainSolver"/>, faster. A slope is the cost of one more item at a level. This works on several
/// levels at once, and skips slopes that cannot decide a level. Every skipped term is exactly zero, so the two agree to the bit.
/// </summary>
internal static class SlopeSolver
{
    [ThreadStatic]
    private static Workspace? t_workspace;

    private static int Lanes => Vector<double>.Count;

    /// <summary>The optimal levels under a model. The span is valid until this thread solves again.</summary>
    public static ReadOnlySpan<int> Solve(CdfTable model, InventoryCosts costs) => Solve(model, costs, out _);

    /// <summary>
    /// Also says whether stock can be left above a later level. If not, the levels follow from each period's quantile and least demand
    /// alone, and stay as they are while those do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<int> Solve(CdfTable model, InventoryCosts costs, out bool leftoversMatter)
    {
        leftoversMatter = false;
        Workspace work = WorkspaceFor(costs.Periods, model.MaxStock);
        Span<PeriodRange> ranges = work.Ranges.AsSpan(0, costs.Periods);
        Span<int> levels = work.Levels.AsSpan(0, costs.Periods);
        FindRanges(model, costs, ranges);

        int laterLevel = model.MaxStock;
        for (int period = ranges.Length - 1; period >= 0; period--)
        {
            // Below this stock nothing is left over that the next period would not have ordered anyway.
            PeriodRange range = ranges[period];
            int from = Math.Min(laterLevel + range.LeastDemand, range.Quantile);
            leftoversMatter |= from < range.Reach;
            laterLevel = levels[period] = from < range.Reach
                ? SolvePeriod(model.Row(period), costs, period, range, from, laterLevel, work, [])
                : range.Quantile;
        }

        return levels;
    }

    /// <summary>The optimal levels, and every slope, period by period.</summary>
    public static (int[] Levels, double[] Slopes) SolveWithSlopes(CdfTable model, InventoryCosts costs)
    {
        int maxStock = model.MaxStock;
        Workspace work = WorkspaceFor(costs.Periods, maxStock);
        FindRanges(model, costs, work.Ranges.AsSpan(0, costs.Periods));
        int[] levels = new int[costs.Periods];
        double[] slopes = new double[costs.Periods * maxStock];

        int laterLevel = maxStock;
        for (int period = levels.Length - 1; period >= 0; period--)
        {
            PeriodRange whole = work.Ranges[period] with { Reach = maxStock };
            Span<double> row = slopes.AsSpan(period * maxStock, maxStock);
            laterLevel = levels[period] = SolvePeriod(model.Row(period), costs, period, whole, 0, laterLevel, work, row);
        }

        return (levels, slopes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindRanges(CdfTable model, InventoryCosts costs, Span<PeriodRange> ranges)
    {
        ReadOnlySpan<double> holding = costs.Holding[..ranges.Length], lostSale = costs.LostSale[..ranges.Length];
        (int maxStock, int stride, double tie) = (model.MaxStock, model.StartOf(1), costs.Tie);
        ref double cdf = ref model.Values.AsSpan(0, ((ranges.Length - 1) * stride) + maxStock + CdfTable.Padding)[0];
        int leastDemand = 0, quantile = 0, leftOver = 0;
        for (int period = 0; period < ranges.Length; period++, cdf = ref Unsafe.Add(ref cdf, stride))
        {
            if (stride > 0 || period == 0 || holding[period] != holding[period - 1] || lostSale[period] != lostSale[period - 1])
            {
                leastDemand = FirstReaching(ref cdf, 0, maxStock, scale: 1, offset: 0, threshold: double.Epsilon);
                int from = lostSale[period] > tie ? leastDemand : 0;
                quantile = FirstReaching(ref cdf, from, maxStock, holding[period] + lostSale[period], lostSale[period], -tie);
            }

            int reach = Math.Max(quantile, leftOver);
            ranges[period] = new PeriodRange(leastDemand, quantile, reach);
            leftOver = reach - leastDemand;
        }
    }

    /// <summary>The first level from one on at which scale * F - offset reaches the threshold, or maxStock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstReaching(ref double cdf, int from, int maxStock, double scale, double offset, double threshold)
    {
        for (int level = from; level < maxStock; level += Vector512.IsHardwareAccelerated ? CdfTable.Padding : Lanes)
        {
            ref double values = ref Unsafe.Add(ref cdf, (uint)level);
            ulong reached = Vector512.IsHardwareAccelerated
                ? EightReaching(ref values, 0, scale, offset, threshold) | EightReaching(ref values, 8, scale, offset, threshold)
                : BitOfEachLane(Vector.GreaterThanOrEqual<double>(
                    (Vector.LoadUnsafe(ref values) * scale) - new Vector<double>(offset), new(threshold)));
            if (reached != 0)
            {
                return Math.Min(level + BitOperations.TrailingZeroCount(reached), maxStock);
            }
        }

        return maxStock;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightReaching(ref double cdf, int from, double scale, double offset, double threshold) =>
        Vector512.GreaterThanOrEqual(
            (Vector512.LoadUnsafe(ref cdf, (uint)from) * scale) - Vector512.Create(offset), Vector512.Create(threshold))
        .ExtractMostSignificantBits() << from;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint BitOfEachLane(Vector<double> mask) =>
        Lanes == 2 ? mask.AsVector128().ExtractMostSignificantBits()
        : Lanes == 4 ? mask.AsVector256().ExtractMostSignificantBits()
        : (uint)mask.AsVector512().ExtractMostSignificantBits();

    /// <summary>Computes the slopes in [from, Reach), leaves them in the workspace for the period before, and returns the level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SolvePeriod(
        ReadOnlySpan<double> row, InventoryCosts costs, int period, PeriodRange range, int from, int laterLevel, Workspace work,
        Span<double> keptSlopes)
    {
        work.Swap();
        Span<double> slopes = work.Slopes(later: false).Slice(Lanes, range.Reach + Lanes);
        ref double later = ref work.Slopes(later: true)[Lanes], cdf = ref work.Cdf[0];
        double highest = 0;
        row = row[..range.Reach];
        for (int level = Math.Min(from, range.LeastDemand); (uint)level < (uint)row.Length; level++)
        {
            Unsafe.Add(ref cdf, level) = highest = double.MaxNative(highest, row[level]);
        }

        double lostSale = costs.LostSale[period], bothCosts = costs.Holding[period] + lostSale;
        for (int level = from; level < range.Reach; level += Lanes)
        {
            Vector<double> slope = (Vector.LoadUnsafe(ref cdf, (uint)level) * bothCosts) - new Vector<double>(lostSale);
            nint mostDemand = Math.Min(level + Lanes, range.Reach) - 1 - laterLevel;
            double below = 0;
            for (nint demand = range.LeastDemand; demand <= mostDemand; demand++)
            {
                double atMost = Unsafe.Add(ref cdf, demand);
                slope += Vector.LoadUnsafe(ref Unsafe.Add(ref later, level - demand)) * (atMost - below);
                below = atMost;
            }

            slope.StoreUnsafe(ref slopes[level]);
        }

        slopes[..keptSlopes.Length].CopyTo(keptSlopes);
        int best = from;
        while (best < range.Quantile && slopes[best] < -costs.Tie)
        {
            best++;
        }

        // For the period before, leftovers below this level cost nothing extra, and leftovers above it never save anything.
        Vector<double>.Zero.CopyTo(work.Slopes(later: false)[best..]);
        for (int level = best; level < range.Reach && slopes[level] < costs.Tie; level++)
        {
            slopes[level] = Math.Max(slopes[level], 0);
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Workspace WorkspaceFor(int periods, int maxStock)
    {
        Workspace? work = t_workspace;
        return work is not null && work.Levels.Length >= periods && work.MaxStock >= maxStock
            ? work
            : t_workspace = new Workspace(Math.Max(periods, work?.Levels.Length ?? 0), Math.Max(maxStock, work?.MaxStock ?? 0));
    }

    /// <param name="LeastDemand">The smallest demand with any mass.</param>
    /// <param name="Quantile">The level if this were the only period. Stock left over only ever lowers it.</param>
    /// <param name="Reach">Slopes from here up decide no level, in this period or an earlier one.</param>
    private readonly record struct PeriodRange(int LeastDemand, int Quantile, int Reach);

    private sealed class Workspace(int periods, int maxStock)
    {
        private readonly double[] _slopes = new double[2 * (maxStock + (2 * Lanes))];
        private int _laterStart;

        public int MaxStock => maxStock;

        public PeriodRange[] Ranges { get; } = new PeriodRange[periods];

        public int[] Levels { get; } = new int[periods];

        /// <summary>The highest value of a row up to each level.</summary>
        public double[] Cdf { get; } = new double[maxStock + Lanes];

        /// <summary>Holds the slope of a level at index level + Lanes, so that a vector may start below level 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<double> Slopes(bool later) => _slopes.AsSpan(later ? _laterStart : (_slopes.Length / 2) - _laterStart);

        public void Swap() => _laterStart = (_slopes.Length / 2) - _laterStart;
    }
}
