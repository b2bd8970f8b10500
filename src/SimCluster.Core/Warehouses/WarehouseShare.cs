namespace SimCluster.Core.Simulation;

/// <summary>A shop's equal share of what its warehouse did, in the user's units. Checkpoints store these fields in this order.</summary>
internal struct WarehouseShare
{
    public double HoldingCost, OrderCost, WasteCost, Wasted, Orders, Asked, Shipped;

    /// <summary>The stock at the end of each period, added up.</summary>
    public double Stock;

    /// <summary>Those that the warehouse has played. They are not divided among the shops.</summary>
    public double Periods;

    public readonly double Cost => HoldingCost + OrderCost + WasteCost;

    public readonly double MeanStock => Periods > 0 ? Stock / Periods : 0;

    public void Add(in WarehouseShare other)
    {
        (HoldingCost, OrderCost, WasteCost) = (HoldingCost + other.HoldingCost, OrderCost + other.OrderCost, WasteCost + other.WasteCost);
        (Wasted, Orders, Stock, Periods) = (Wasted + other.Wasted, Orders + other.Orders, Stock + other.Stock, Periods + other.Periods);
        (Asked, Shipped) = (Asked + other.Asked, Shipped + other.Shipped);
    }
}
