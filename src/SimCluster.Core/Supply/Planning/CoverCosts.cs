using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// The expected cost of every size of order over the periods that it covers, with the waste that it will cause later. Each cost is a
/// weighted sum of expected stocks, so one pass through the periods prices all sizes at once.
/// </summary>
internal sealed class CoverCosts(Decision decision, ShelfProjection shelf)
{
    /// <summary>Stock that outlasts this many more deliveries is as good as fresh.</summary>
    private const int BuriedDeliveries = 8;

    private double[]? _costs;
    private double _weight;

    /// <summary>The mean stock on arrival that does not expire within the cover.</summary>
    public double Usable { get; private set; }

    /// <summary>The cost of each order from 0 to the decision's top, over that of ordering nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Price()
    {
        SupplyTerms terms = decision.Terms;
        Span<double> costs = Buffers.AtLeast(ref _costs, decision.Top + 1).AsSpan(0, decision.Top + 1);
        costs.Clear();
        _weight = 0;
        int end = terms.LeadTime + decision.Cover, expiry = terms.LeadTime + (terms.ShelfLife ?? (int.MaxValue / 2)) - 1;
        for (int ahead = terms.LeadTime; ahead < end && ahead <= expiry; ahead++)
        {
            Play(ahead, expiry, decision.Holding(ahead), decision.LostSale(ahead), decision.Waste);
        }

        Usable = shelf.Usable;
        if (expiry >= end)
        {
            _weight += LeftoverCost();
            if (terms is { ShelfLife: not null, SellsNewestFirst: true })
            {
                ChargeBuriedStock(end, expiry);
            }
            else if (terms.ShelfLife is not null)
            {
                ChargeLaterWaste(end, expiry);
            }
        }

        Charge();
        double slope = 0, cost = 0;
        foreach (ref double entry in costs)
        {
            (slope, entry) = (slope + entry, cost);
            cost += slope;
        }

        return costs;
    }

    /// <summary>
    /// The next order is placed before this one's leftover is known, so it cannot fully make up for it. This charge stands for that.
    /// It grows with the lead time up to a limit, since stock-outs wipe the slate. It fades where an order lasts for several chances.
    /// </summary>
    private double LeftoverCost()
    {
        (_, double holding, double lostSale) = decision.Typical;
        double leadTime = decision.Terms.LeadTime, chances = Math.Max(decision.ChancesPerLot, 1);
        double growing = 0.23 * holding * Math.Sqrt(leadTime * Math.Sqrt(leadTime));
        double limit = 0.75 * Math.Sqrt(lostSale * holding * decision.Cover);
        return decision.Demand.Step * Math.Min(growing, limit) / (chances * chances);
    }

    /// <summary>Sales are the stock before less the stock after, and waste is the stock after less the stock that is kept.</summary>
    private void Play(int ahead, int expiry, double holding, double lostSale, double waste)
    {
        _weight -= lostSale;
        Charge();
        shelf.Sell();
        _weight += lostSale + waste;
        if (ahead < expiry)
        {
            Expire(ahead);
            _weight += holding - waste;
        }
    }

    /// <summary>When the oldest sells first, later deliveries do not change what becomes of this one.</summary>
    private void ChargeLaterWaste(int end, int expiry)
    {
        for (int ahead = end; ahead <= expiry && shelf.Stock.Highest > -decision.Top; ahead++)
        {
            Play(ahead, expiry, holding: 0, lostSale: 0, decision.Waste);
        }
    }

    private void ChargeBuriedStock(int end, int expiry)
    {
        int last = Math.Min(expiry, end + (BuriedDeliveries * decision.Cover));
        double charged = 0;
        for (int batch = end; batch <= last; batch++)
        {
            if (batch == last || shelf.HasBatch(batch))
            {
                double waste = decision.BuriedWaste((batch == last ? expiry : batch) - end + 1);
                (_weight, charged) = (_weight + waste - charged, waste);
                if (batch < last)
                {
                    Expire(batch);
                }
            }
        }
    }

    private void Expire(int batch)
    {
        if (shelf.HasBatch(batch))
        {
            Charge();
            shelf.Expire(batch);
        }
    }

    /// <summary>Adds the weighted stock as changes of slope: a shortfall of s adds to the stock only once the order passes s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Charge()
    {
        if (_weight == 0)
        {
            return;
        }

        Span<double> bends = _costs;
        double weight = _weight, inStock = 0;
        int shortfall = -shelf.Stock.Lowest;
        foreach (double chance in shelf.Stock.Chances)
        {
            if (shortfall > 0)
            {
                bends[shortfall--] += weight * chance;
            }
            else
            {
                inStock += chance;
            }
        }

        bends[0] += weight * inStock;
        _weight = 0;
    }
}
