using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core;

/// <summary>
/// What one learner did in some product-locations, as sums that merge, in the user's units. The clock, the client and the backtest all add
/// up with this, and <see cref="LearnerMetrics"/> turns it into figures. Checkpoints store these fields in this order, so add at the end.
/// </summary>
internal struct Tally
{
    /// <summary>These two merge by taking the larger. Every other field is a sum.</summary>
    public double LargestRegret, LargestGap;

    public double ProductLocations, Regret, Gap, AtOptimum, Cost, Demand, Sales, StockOuts, Periods, Episodes, EpisodesAtMaxStock;

    /// <summary>The product-locations that have played a period, and the sum of their mean stocks at the end of one.</summary>
    public double Stocked, MeanStock;

    public Ledger Ledger;

    /// <summary>A score does not hold the fields from here on. They are added by whoever knows them.</summary>
    public double EffectiveSampleSize, Trapped, ServiceLevelAsked;

    /// <summary>The final levels, one for each period, and those of them that are below and above the optimal ones.</summary>
    public double Levels, LevelsBelow, LevelsAbove;

    /// <summary>The product-locations whose warehouse has played a period, and their shares of its figures. The stock is a mean.</summary>
    public double Warehoused, WarehouseCost, WarehouseStock, WarehouseWasted, WarehouseAsked, WarehouseShipped;

    public readonly double FillRate => FillRateOf(Sales, Demand);

    /// <summary>With no demand, none was missed.</summary>
    public static double FillRateOf(double sales, double demand) => demand > 0 ? sales / demand : 1;

    /// <summary>One product-location, whose stock is counted in steps of <paramref name="step"/> units.</summary>
    public static Tally Of(in Score score, double step)
    {
        Tally one = default;
        one.Add(score, step);
        return one;
    }

    public static Tally Sum(IEnumerable<Tally> parts)
    {
        Tally sum = default;
        foreach (Tally part in parts)
        {
            sum.Add(part);
        }

        return sum;
    }

    /// <summary>A sum that was added to this type after the bytes were stored is unknown, and stays blank.</summary>
    public static Tally Load(BinaryReader reader)
    {
        Tally tally = default;
        Fields(ref tally).Fill(double.NaN);
        reader.ReadValues(Fields(ref tally)[..reader.ReadByte()]);
        return tally;
    }

    /// <inheritdoc cref="Of"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Score score, double step)
    {
        (LargestRegret, LargestGap) = (Math.Max(LargestRegret, score.Regret), Math.Max(LargestGap, score.Gap));
        ProductLocations++;
        Regret += score.Regret;
        Gap += score.Gap;
        AtOptimum += score.AtOptimum;
        Cost += score.RealisedCost;
        Demand += score.Demand * step;
        Sales += score.Sales * step;
        StockOuts += score.StockOuts;
        Periods += score.Periods;
        Episodes += score.Episodes;
        EpisodesAtMaxStock += score.EpisodesAtMaxStock;
        Stocked += score.Periods > 0 ? 1 : 0;
        MeanStock += score.Periods > 0 ? score.Ledger.Stock * step / score.Periods : 0;
        Ledger.Add(score.Ledger, step);
    }

    public void Add(in WarehouseShare share)
    {
        if (share.Periods > 0)
        {
            (Warehoused, WarehouseCost, WarehouseStock) = (Warehoused + 1, WarehouseCost + share.Cost, WarehouseStock + share.MeanStock);
            (WarehouseAsked, WarehouseShipped) = (WarehouseAsked + share.Asked, WarehouseShipped + share.Shipped);
            WarehouseWasted += share.Wasted;
        }
    }

    public void Add(Tally other)
    {
        (double regret, double gap) = (Math.Max(LargestRegret, other.LargestRegret), Math.Max(LargestGap, other.LargestGap));
        Span<double> sums = Fields(ref this), added = Fields(ref other);
        for (int field = 0; field < sums.Length; field++)
        {
            sums[field] += added[field];
        }

        (LargestRegret, LargestGap) = (regret, gap);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write((byte)Fields(ref this).Length);
        writer.WriteValues<double>(Fields(ref this));
    }

    private static Span<double> Fields(ref Tally tally) => MemoryMarshal.Cast<Tally, double>(new Span<Tally>(ref tally));
}
