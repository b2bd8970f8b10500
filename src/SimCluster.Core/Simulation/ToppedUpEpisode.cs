using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Simulation;

/// <summary>
/// Plays the usual episode on a <see cref="PaperShelf"/>: demand is whole, and no period is left more than its level. Each period then
/// opens at
/// its level, so a vector of them can be played at once. Whole numbers add up exactly in any order, and costs are added in the shelf's.
/// </summary>
internal static class ToppedUpEpisode
{
    /// <summary>Adding this to a whole number leaves that number in the low bits.</summary>
    private const double TwoTo52 = 1L << 52;

    private const double LargestDemand = 1 << 30;

    /// <summary>Three counts of periods share one number, with this many bits each.</summary>
    private const int CountBits = 20, CountMask = (1 << CountBits) - 1;

    private static int Lanes => Vector<double>.Count;

    /// <summary>Returns false, and leaves the score as it was, if the episode is of another kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryPlay(
        Policy policy, InventoryCosts costs, double opening, ReadOnlySpan<double> demand, Span<Observation> seen, ref Score score,
        out double closing)
    {
        (int periods, closing) = (demand.Length, 0);
        ReadOnlySpan<int> levels = policy.PaddedLevels[..(periods + Vector<int>.Count)];
        if (periods < Lanes || policy.IsTable || opening > levels[0] || demand[0] != Math.Floor(demand[0]))
        {
            return false;
        }

        ref long records = ref Unsafe.As<Observation, long>(ref seen[..periods][0]);
        Vector<long> isUsual = Vector<long>.AllBitsSet, counts = default;
        Vector<double> demanded = default, sold = default, held = default;
        for (int done = 0; done < periods; done += Lanes)
        {
            // The last vector may overlap the one before. The periods that it repeats are not counted again.
            int first = Math.Min(done, periods - Lanes);
            Vector<long> period = Vector<long>.Indices + new Vector<long>(first);
            Vector<long> isNew = Vector.GreaterThan(period, new(done - 1)), hasNext = Vector.LessThan(period, new(periods - 1));
            Vector<long> wholeLevel = LevelsAt(levels, first);
            Vector<double> level = ToDouble(wholeLevel), nextLevel = ToDouble(LevelsAt(levels, first + 1));
            Vector<double> wanted = Vector.LoadUnsafe(ref MemoryMarshal.GetReference(demand), (uint)first);
            Vector<double> sales = Vector.MinNative(level, wanted), left = level - sales;
            isUsual &= Vector.Equals(wanted, Vector.Floor(Vector.MinNative(wanted, new(LargestDemand))));
            isUsual = Vector.AndNot(isUsual, Vector.GreaterThan(left, nextLevel) & hasNext);
            (wholeLevel | (Vector.AsVectorInt64(sales + new Vector<double>(TwoTo52)) << 32)).StoreUnsafe(ref records, (uint)first);

            demanded += wanted & Vector.AsVectorDouble(isNew);
            sold += sales & Vector.AsVectorDouble(isNew);
            held += left & Vector.AsVectorDouble(isNew);
            counts += isNew & (Count(Vector.GreaterThanOrEqual(wanted, level), 0) | Count(Vector.GreaterThan(wanted, level), 1)
                | Count(Vector.LessThan(left, nextLevel), 2));
        }

        if (isUsual != Vector<long>.AllBitsSet)
        {
            return false;
        }

        (double allDemand, double allSales, double allHeld) = (Vector.Sum(demanded), Vector.Sum(sold), Vector.Sum(held));
        (double cost, double holdingCost) = costs.Whole is var (holding, lostSale)
            ? ((holding * allHeld) + (lostSale * (allDemand - allSales)), holding * allHeld)
            : CostsInTurn(costs, levels, demand);
        long counted = Vector.Sum(counts);
        score.RealisedCost += cost;
        score.Demand += allDemand;
        score.Sales += allSales;
        score.StockOuts += (int)(counted & CountMask);
        score.Periods += periods;
        score.Ledger.HoldingCost += holdingCost;
        score.Ledger.LostSaleCost += cost - holdingCost;
        score.Ledger.Stock += allHeld;
        score.Ledger.Orders += (counted >> (2 * CountBits)) + (levels[0] > opening ? 1 : 0);
        score.Ledger.ShortPeriods += (counted >> CountBits) & CountMask;
        closing = double.MaxNative(levels[periods - 1] - demand[^1], 0);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double All, double Holding) CostsInTurn(InventoryCosts costs, ReadOnlySpan<int> levels, ReadOnlySpan<double> demand)
    {
        ReadOnlySpan<double> holding = costs.Holding[..demand.Length], lostSale = costs.LostSale[..demand.Length];
        (double all, double ofHolding) = (0, 0);
        for (int period = 0; period < demand.Length; period++)
        {
            double level = levels[period], sales = double.MinNative(level, demand[period]), held = holding[period] * (level - sales);
            (all, ofHolding) = (all + (held + (lostSale[period] * (demand[period] - sales))), ofHolding + held);
        }

        return (all, ofHolding);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Count(Vector<long> holds, int which) => holds & new Vector<long>(1L << (which * CountBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> LevelsAt(ReadOnlySpan<int> padded, int period) =>
        Vector.WidenLower(Vector.LoadUnsafe(ref MemoryMarshal.GetReference(padded), (uint)period));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToDouble(Vector<long> whole) =>
        (Vector.AsVectorDouble(whole) | new Vector<double>(TwoTo52)) - new Vector<double>(TwoTo52);
}
