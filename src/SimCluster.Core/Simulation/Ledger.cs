using System.Runtime.InteropServices;

namespace SimCluster.Core.Simulation;

/// <summary>What a shelf held, ordered and threw away, and what each part cost. Checkpoints store these fields in this order.</summary>
internal struct Ledger
{
    public double HoldingCost, LostSaleCost, OrderCost, WasteCost;

    /// <summary>In steps of the stock grid, like <see cref="Stock"/>.</summary>
    public double Wasted;

    /// <summary>The stock at the end of each period, added up.</summary>
    public double Stock;

    /// <summary>The periods in which something was ordered.</summary>
    public double Orders;

    /// <summary>The periods in which some demand was missed.</summary>
    public double ShortPeriods;

    /// <summary>Stands for the episodes that were stored in format 1, which kept none of this. Every total then stays blank.</summary>
    public static Ledger Unknown()
    {
        Ledger unknown = default;
        MemoryMarshal.Cast<Ledger, double>(new Span<Ledger>(ref unknown)).Fill(double.NaN);
        return unknown;
    }

    /// <summary>Adds another ledger, each of whose steps of stock is <paramref name="step"/> of this one's.</summary>
    public void Add(in Ledger other, double step = 1)
    {
        HoldingCost += other.HoldingCost;
        LostSaleCost += other.LostSaleCost;
        OrderCost += other.OrderCost;
        WasteCost += other.WasteCost;
        Wasted += other.Wasted * step;
        Stock += other.Stock * step;
        Orders += other.Orders;
        ShortPeriods += other.ShortPeriods;
    }
}
