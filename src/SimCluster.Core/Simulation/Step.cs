using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>What one period ordered, opened with after any delivery, was asked for, sold, kept and threw away.</summary>
internal readonly record struct PlayedPeriod(double Ordered, double Stock, double Demand, double Sales, double Left, double Wasted)
{
    /// <summary>Rounding both up is the same as hiding the rounded demand behind the rounded stock, so it biases no estimate.</summary>
    public Observation Seen => double.IsNaN(Demand) ? Observation.Missing : new Observation(RoundUp(Stock), RoundUp(Sales));

    private static int RoundUp(double steps) => double.ConvertToIntegerNative<int>(Math.Ceiling(steps - Shelf.Rounding));
}

/// <summary>
/// The rules of one period, by which all stock moves. The step has two halves, and the order is decided between them. So a program that
/// decides for many shelves at once can open them all, answer for them all, and then close them all.
/// </summary>
internal static class Step
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Open(Shelf shelf, Supplier supplier) => shelf.Delivery += supplier.Deliver(shelf);

    /// <summary>With no record of demand, which is NaN, time passes and nothing counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlayedPeriod Close(Shelf shelf, int period, double wanted, double demand, ref Score score) =>
        Close(shelf, supplier: default, period, shelf.Allowed(wanted), demand, ref score);

    /// <summary>The same, with the quantity that is really ordered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PlayedPeriod Close(Shelf shelf, Supplier supplier, int period, double ordered, double demand, ref Score score)
    {
        shelf.Delivery += supplier.Accept(shelf, ordered);
        double stock = shelf.Unload();
        double sales = double.IsNaN(demand) ? 0 : double.MinNative(stock, demand);
        shelf.Sell(sales);
        double wasted = shelf.Expire();
        var played = new PlayedPeriod(ordered, stock, demand, sales, shelf.OnHand, wasted);
        if (!double.IsNaN(demand))
        {
            Pay(shelf.Rules, period, played, ref score);
        }

        return played;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pay(ShelfRules rules, int period, PlayedPeriod played, ref Score score)
    {
        (double ordered, double stock, double demand, double sales, double left, double wasted) = played;
        double missed = demand - sales, orders = Count(ordered > 0);
        double holdingCost = rules.Costs.Holding[period] * left, lostSaleCost = rules.Costs.LostSale[period] * missed;
        double orderCost = orders * rules.Terms.OrderCost, wasteCost = rules.Terms.WasteCost * wasted;
        score.RealisedCost += holdingCost + lostSaleCost + wasteCost + orderCost;
        score.Demand += demand;
        score.Sales += sales;
        score.StockOuts += Count(stock - sales <= Shelf.Rounding);
        score.Periods++;
        ref Ledger ledger = ref score.Ledger;
        ledger.HoldingCost += holdingCost;
        ledger.LostSaleCost += lostSaleCost;
        ledger.OrderCost += orderCost;
        ledger.WasteCost += wasteCost;
        ledger.Wasted += wasted;
        ledger.Stock += left;
        ledger.Orders += orders;
        ledger.ShortPeriods += Count(missed > Shelf.Rounding);
    }

    /// <summary>1 or 0, with no branch for the processor to guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Count(bool holds) => Unsafe.BitCast<bool, byte>(holds);
}
