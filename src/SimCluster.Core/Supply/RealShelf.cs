using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>What one period ordered, opened with after any delivery, was asked for, sold, kept and threw away.</summary>
internal readonly record struct ShelfPeriod(double Ordered, double Stock, double Demand, double Sales, double Left, double Wasted);

/// <summary>
/// One learner's stock and open orders, which carry over from one episode to the next. Quantities are in steps of the grid. They are
/// whole unless demand comes in fractions of a step.
/// </summary>
internal sealed class RealShelf
{
    /// <summary>A sum of fractions that is this close to a whole number is that number.</summary>
    public const double Rounding = 1e-9;

    private readonly SupplySetup _supply;
    private readonly int _ages;

    /// <summary>The stock by age, newest first, and then the open orders, with the next to arrive first.</summary>
    private readonly double[] _quantities;

    public RealShelf(SupplySetup supply, double openingStock)
    {
        (_supply, _ages) = (supply, supply.Terms.Ages);
        _quantities = new double[_ages + supply.Terms.LeadTime];
        _quantities[0] = openingStock;
    }

    /// <summary>The stock by age, newest first.</summary>
    public ReadOnlySpan<double> ByAge => _quantities.AsSpan(0, _ages);

    /// <summary>The open orders. The first arrives in the period that is played next.</summary>
    public ReadOnlySpan<double> Due => _quantities.AsSpan(_ages);

    /// <summary>The length of the room that <see cref="View"/> needs.</summary>
    public int ViewLength => _quantities.Length;

    /// <summary>The inventory position: the shelf, and all that is on order.</summary>
    public double Position => Sum(_quantities);

    /// <summary><see cref="ByAge"/>, and then <see cref="Due"/>.</summary>
    public Span<double> Quantities => _quantities;

    /// <summary>The shelf to the nearest whole steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShelfView View(Span<int> room)
    {
        for (int index = 0; index < _quantities.Length; index++)
        {
            room[index] = double.ConvertToIntegerNative<int>(_quantities[index] + 0.5);
        }

        return new ShelfView(room[.._ages], room[_ages.._quantities.Length]);
    }

    /// <summary>What is really ordered: the wanted quantity rounded up to whole packs, less the packs that would not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Allowed(double wanted)
    {
        if (wanted <= Rounding)
        {
            return 0;
        }

        double packs = Math.Ceiling((_supply.Pack == 1 ? wanted : wanted / _supply.Pack) - Rounding);
        if (_supply.Capacity < double.PositiveInfinity)
        {
            double fitting = Math.Floor(((_supply.Capacity - Position) / _supply.Pack) + Rounding);
            packs = double.MinNative(packs, fitting > 0 ? fitting : 0);
        }

        return _supply.Pack * packs;
    }

    /// <summary>Plays one period, and gives what the learner sees. With no record of demand, time passes and nothing counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Observation Play(int period, double ordered, double demand, ref Score score)
    {
        double arrived = Advance(_quantities.AsSpan(_ages), ordered), stock, sales, left, wasted = 0;
        if (_supply.Terms.ShelfLife is null)
        {
            stock = _quantities[0] + arrived;
            sales = double.IsNaN(demand) ? 0 : double.MinNative(stock, demand);
            left = _quantities[0] = stock - sales;
        }
        else
        {
            (stock, sales, left, wasted) = SellAndAge(arrived, demand);
        }

        if (double.IsNaN(demand))
        {
            return Observation.Missing;
        }

        AddToScore(_supply, period, new(ordered, stock, demand, sales, left, wasted), ref score);

        // Rounding both up is the same as hiding the rounded demand behind the rounded stock, so it biases no estimate.
        return new Observation(RoundUp(stock), RoundUp(sales));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddToScore(SupplySetup supply, int period, ShelfPeriod played, ref Score score)
    {
        (double ordered, double stock, double demand, double sales, double left, double wasted) = played;
        double missed = demand - sales, orders = Count(ordered > 0);
        double holdingCost = supply.Costs.Holding[period] * left, lostSaleCost = supply.Costs.LostSale[period] * missed;
        double orderCost = orders * supply.Terms.OrderCost, wasteCost = supply.Terms.WasteCost * wasted;
        score.RealisedCost += holdingCost + lostSaleCost + wasteCost + orderCost;
        score.Demand += demand;
        score.Sales += sales;
        score.StockOuts += Count(stock - sales <= Rounding);
        score.Periods++;
        ref Ledger ledger = ref score.Ledger;
        ledger.HoldingCost += holdingCost;
        ledger.LostSaleCost += lostSaleCost;
        ledger.OrderCost += orderCost;
        ledger.WasteCost += wasteCost;
        ledger.Wasted += wasted;
        ledger.Stock += left;
        ledger.Orders += orders;
        ledger.ShortPeriods += Count(missed > Rounding);
    }

    /// <summary>A shelf in the same state, on which periods can be tried without touching this one.</summary>
    public RealShelf Copy()
    {
        var copy = new RealShelf(_supply, 0);
        _quantities.CopyTo(copy._quantities, 0);
        return copy;
    }

    public void Save(BinaryWriter writer) => writer.WriteValues<double>(_quantities);

    public void Load(BinaryReader reader) => reader.ReadValues<double>(_quantities);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RoundUp(double steps) => double.ConvertToIntegerNative<int>(Math.Ceiling(steps - Rounding));

    /// <summary>1 or 0, with no branch for the processor to guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Count(bool holds) => Unsafe.BitCast<bool, byte>(holds);

    /// <summary>Moves every order a period closer, adds the new one, and returns what arrives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Advance(Span<double> due, double ordered)
    {
        for (int index = due.Length - 1; index >= 0; index--)
        {
            (due[index], ordered) = (ordered, due[index]);
        }

        return ordered;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> quantities)
    {
        double total = 0;
        foreach (double quantity in quantities)
        {
            total += quantity;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Stock, double Sales, double Left, double Expired) SellAndAge(double arrived, double demand)
    {
        Span<double> byAge = _quantities.AsSpan(0, _ages);
        byAge[0] += arrived;
        double stock = Sum(byAge), sales = double.IsNaN(demand) ? 0 : double.MinNative(stock, demand), unserved = sales;
        for (int turn = 0; turn < byAge.Length && unserved > 0; turn++)
        {
            ref double batch = ref byAge[_supply.Terms.SellsNewestFirst ? turn : byAge.Length - 1 - turn];
            double taken = double.MinNative(batch, unserved);
            (batch, unserved) = (batch - taken, unserved - taken);
        }

        double expired = 0;
        foreach (ref double batch in byAge)
        {
            (batch, expired) = (expired, batch);
        }

        return (stock, sales, Sum(byAge), expired);
    }
}
