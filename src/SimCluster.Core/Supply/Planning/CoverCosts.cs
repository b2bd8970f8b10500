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

    /// <summary>The most deliveries in a row that are weighed for being short.</summary>
    private const int ShortDeliveries = 4;

    private double[]? _costs;
    private double _weight, _chance;

    /// <summary>The mean stock on arrival that does not expire within the cover.</summary>
    public double Usable { get; private set; }

    /// <inheritdoc cref="ShelfProjection.LastExpiry"/>
    public int LastExpiry { get; private set; }

    /// <summary>What <see cref="Price"/> last gave.</summary>
    public ReadOnlySpan<double> Costs => _costs.AsSpan(0, decision.Top + 1);

    /// <summary>The cost of each delivery from 0 to the decision's top, over that of ordering nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Price(ShelfView now)
    {
        SupplyTerms terms = decision.Terms;
        Span<double> costs = Buffers.AtLeast(ref _costs, decision.Top + 1).AsSpan(0, decision.Top + 1);
        costs.Clear();
        (Usable, _weight) = (0, 0);
        if (terms.IsReliable)
        {
            shelf.Start(terms, now, decision.Top);
            Add(chance: 1, decision.Cover, newest: []);
            LastExpiry = shelf.LastExpiry;
        }
        else
        {
            AddEachDelay(now);
        }

        double slope = 0, cost = 0;
        foreach (ref double entry in costs)
        {
            (slope, entry) = (slope + entry, cost);
            cost += slope;
        }

        return costs;
    }

    private void AddEachDelay(ShelfView now)
    {
        double likeliest = 0;
        for (int delay = 0; delay <= decision.Terms.Late.Longest; delay++)
        {
            if (decision.Suppose(delay, now.Overdue) is { } supposed)
            {
                shelf.Start(decision.Terms, now, decision.Top, supposed);
                (likeliest, LastExpiry) = supposed.Chance > likeliest ? (supposed.Chance, shelf.LastExpiry) : (likeliest, LastExpiry);
                Add(supposed.Chance, supposed.Newest.Length, supposed.Newest);
            }
        }
    }

    /// <summary>
    /// Charges the periods from the order's arrival on, each with the chance that the next has not come, if there is doubt.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(double chance, int cover, ReadOnlySpan<double> newest)
    {
        SupplyTerms terms = decision.Terms;
        bool buries = terms is { ShelfLife: not null, SellsNewestFirst: true };
        int first = shelf.LeadTime, end = first + cover, expiry = first + (terms.ShelfLife ?? (int.MaxValue / 2)) - 1;
        (double share, _chance) = (newest.IsEmpty ? Math.Min(cover, 1) : newest[0], chance);
        for (int ahead = first; ahead < end && ahead <= expiry; ahead++)
        {
            if (!newest.IsEmpty && newest[ahead - first] < share)
            {
                _weight += (share - newest[ahead - first]) * (LeftoverCost() + (buries ? decision.BuriedWaste(expiry - ahead + 1) : 0));
                share = newest[ahead - first];
            }

            Play(ahead, expiry, share * decision.Holding(ahead), share * decision.LostSale(ahead), (buries ? share : 1) * decision.Waste);
        }

        Usable += chance * shelf.Usable;
        if (expiry >= end)
        {
            _weight += share * LeftoverCost();
            if (buries)
            {
                ChargeBuriedStock(end, expiry, share);
            }
            else if (terms.ShelfLife is not null)
            {
                ChargeLaterWaste(end, expiry);
            }
            else if (terms.Short.Chance > 0)
            {
                CoverShortDeliveries(end, newest.IsEmpty ? 0 : newest[0]);
            }
        }

        Charge();
    }

    /// <summary>
    /// The next order is placed before this one's leftover is known, so it cannot fully make up for it. This charge stands for that.
    /// It grows with the lead time up to a limit, since stock-outs wipe the slate. It fades where an order lasts for several chances.
    /// </summary>
    private double LeftoverCost()
    {
        (_, double holding, double lostSale) = decision.Typical;

        // Where deliveries are late, the lead time's own demand is the smaller part of what the next order cannot know.
        double leadTime = decision.Terms.Late.Mean + ((decision.Terms.Late.Longest > 0 ? 0.5 : 1) * decision.Terms.LeadTime);
        double chances = Math.Max(decision.ChancesPerLot, 1);
        double growing = 0.23 * holding * Math.Sqrt(leadTime * Math.Sqrt(leadTime));
        double limit = 0.75 * Math.Sqrt(lostSale * holding * decision.Cover);
        return decision.Demand.Step * Math.Min(growing, limit) / (chances * chances);
    }

    /// <summary>
    /// A unit that is left over makes the next order a unit smaller. If that order comes short, a part of the unit is a gain.
    /// </summary>
    private void CoverShortDeliveries(int ahead, double share)
    {
        Shortfall shortfall = decision.Terms.Short;
        share /= Math.Max(decision.ChancesPerLot, 1);
        for (int delivery = 0; delivery < ShortDeliveries && (share *= shortfall.MeanLoss()) > 0.005; delivery++)
        {
            int end = ahead + decision.Cover;
            double brought = shortfall.Share * decision.Demand.Over(ahead, decision.Cover).Mean / (1 - shortfall.MeanLoss());
            for (; ahead < end; ahead++, brought = 0)
            {
                _weight -= share * decision.LostSale(ahead);
                Charge();
                shelf.Stock.Receive(decision.Demand.OnGrid((long)Math.Round(brought)));
                shelf.Sell();
                _weight += share * (decision.LostSale(ahead) + decision.Holding(ahead));
            }
        }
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

    private void ChargeBuriedStock(int end, int expiry, double share)
    {
        int last = Math.Min(expiry, end + (BuriedDeliveries * decision.Cover));
        double charged = 0;
        for (int batch = end; batch <= last; batch++)
        {
            if (batch == last || shelf.HasBatch(batch))
            {
                double waste = share * decision.BuriedWaste((batch == last ? expiry : batch) - end + 1);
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

        ReadOnlySpan<double> chances = shelf.Stock.Chances;
        (double weight, double lacking, int deepest) = (_chance * _weight, 0, -shelf.Stock.Lowest);
        Span<double> bends = _costs.AsSpan(0, Math.Max(deepest, 0) + 1);
        for (int index = 0; index < deepest && index < chances.Length; index++)
        {
            bends[deepest - index] += weight * chances[index];
            lacking += chances[index];
        }

        bends[0] += weight * (1 - lacking);
        _weight = 0;
    }
}
