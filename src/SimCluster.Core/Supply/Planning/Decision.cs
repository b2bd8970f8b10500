namespace SimCluster.Core.Supply;

/// <summary>What one order has to do, and the sizes that follow from it. Periods are counted from now.</summary>
internal sealed class Decision
{
    /// <summary>The most points that the planning grid needs for an order and the spread of the stock that it meets.</summary>
    private const int GridPoints = 192;

    private const int LongestCycle = 365;

    private const double StaysBuried = 0.6;

    private readonly Arrivals _arrivals = new();
    private int[] _waits = [];
    private int _period;

    public int Period => _period;

    public SupplyTerms Terms { get; private set; } = new();

    public InventoryCosts Costs { get; private set; } = null!;

    public DemandAhead Demand { get; } = new();

    /// <summary>With the usual delay.</summary>
    public int LeadTime { get; private set; }

    /// <summary>The periods that this order covers: from its arrival until the next one could arrive.</summary>
    public int Cover { get; private set; }

    /// <summary>The mean demand and the costs of a period, over an episode.</summary>
    public (double Demand, double Holding, double LostSale) Typical { get; private set; }

    /// <summary>The size of order that packs and the cost of ordering call for, if demand were steady.</summary>
    public double Lot { get; private set; }

    /// <summary>How many chances to order a <see cref="Lot"/> lasts for.</summary>
    public double ChancesPerLot { get; private set; }

    /// <summary>The largest order worth weighing, on the planning grid.</summary>
    public int Top { get; private set; }

    /// <summary>Whether this order could make the next one unnecessary. If not, later orders need no thought.</summary>
    public bool ReachesNextOrder { get; private set; }

    /// <summary>Follows the start of <see cref="Demand"/>. Orders are weighed up to <paramref name="reach"/> at least.</summary>
    public void Start(SupplyTerms terms, InventoryCosts costs, int[] waits, int period, int reach)
    {
        (Terms, Costs, _waits, _period) = (terms, costs, waits, period);
        (Cover, LeadTime) = (WaitAfter(0), terms.LeadTime + (int)(terms.Late.Mean + 0.5));
        int least = terms.LeastOrder, leadTime = LeadTime, nextCover = WaitAfter(Cover), span = Math.Max(costs.Periods, Cover + nextCover);
        double holding = 0, lostSale = 0;
        for (int index = 0; index < costs.Periods; index++)
        {
            (holding, lostSale) = (holding + costs.Holding[index], lostSale + costs.LostSale[index]);
        }

        (double mean, double variance, double most) = Demand.Over(leadTime, Cover);
        double nextMean = Demand.Over(leadTime + Cover, nextCover).Mean, deviation = Math.Sqrt(variance);
        ReachesNextOrder = terms.OrderCost > 0 || reach > 0 || nextMean < least + deviation;
        double perPeriod = ReachesNextOrder ? Demand.Over(leadTime, span).Mean / span : (mean + nextMean) / (Cover + nextCover);
        Typical = (perPeriod, holding / costs.Periods, lostSale / costs.Periods);

        double economic = terms.OrderCost > 0 ? Math.Sqrt(2 * terms.OrderCost * perPeriod / Math.Max(Typical.Holding, 1e-300)) : 0;
        double lasting = perPeriod * Math.Min(terms.ShelfLife ?? LongestCycle, LongestCycle);
        Lot = Math.Max(least, Math.Min(Math.Min(economic, lasting), terms.Capacity ?? int.MaxValue));
        ChancesPerLot = Math.Min(Lot / Math.Max(perPeriod, 1e-9), terms.ShelfLife ?? int.MaxValue) * 2 / (Cover + nextCover);

        // No demand needs more deviations than the root of the odds. A forecast's tail falls fast, so it needs far fewer.
        double odds = lostSale / Math.Max(holding, 1e-300);
        double deviations = Demand.Model.IsForecast ? Math.Clamp(0.75 * Math.Log(1 + odds), 2, 12) : Math.Clamp(Math.Sqrt(odds), 3, 12);
        double leadDeviation = Math.Sqrt(Demand.Over(0, leadTime).Variance + (terms.IsReliable ? 0 : SupplyVariance()));
        double top = Math.Min(most, mean + (deviations * deviation) + 1) + least;
        top = Math.Max(terms.IsReliable ? top : top + RoomForRisks(mean), reach);
        top += terms.OrderCost > 0 ? Lot + nextMean + leadDeviation : 0;
        Demand.Step = (int)Math.Ceiling((top + (3 * leadDeviation)) / GridPoints);
        Top = (int)Math.Ceiling(top / Demand.Step);
    }

    /// <summary>What follows if the order has this delay, or null if it cannot. It lasts until the next call.</summary>
    public Arrivals? Suppose(int delay, ReadOnlySpan<int> overdue)
    {
        if (!_arrivals.Suppose(delay, Terms, overdue))
        {
            return null;
        }

        _arrivals.FollowLaterOrders(_waits, _period);
        return _arrivals;
    }

    /// <summary>The variance that late and short deliveries add to the stock.</summary>
    public double SupplyVariance() => (Terms.Late.Variance * Typical.Demand * Typical.Demand)
        + (Terms.Short.Variance() * Math.Max(Lot, Cover * Typical.Demand) * Math.Max(Lot, (Cover + LeadTime) * Typical.Demand));

    /// <summary>The periods from an order placed that far ahead until the next chance to order.</summary>
    public int WaitAfter(int ahead) => _waits[PeriodOf(ahead)];

    /// <summary>The cost of holding a step of the planning grid. The same goes for the two costs below.</summary>
    public double Holding(int ahead) => Demand.Step * Costs.Holding[PeriodOf(ahead)];

    public double LostSale(int ahead) => Demand.Step * Costs.LostSale[PeriodOf(ahead)];

    public double Waste => Demand.Step * Terms.WasteCost;

    /// <summary>
    /// The waste to expect of stock that a newer delivery buries, when the newest sells first. It has a like chance to be reached before
    /// each later delivery, and then it spares a fresher item.
    /// </summary>
    public double BuriedWaste(int periodsLeft)
    {
        double wait = (Cover + WaitAfter(Cover)) / 2.0 * Math.Max(ChancesPerLot, 1);
        double lifetime = Math.Max((Terms.Ages / wait) - 1, 0), left = periodsLeft / wait;
        double fresh = Math.Pow(StaysBuried, lifetime) * (1 - StaysBuried) / (1 - Math.Pow(StaysBuried, lifetime + 1));
        double unsold = Math.Pow(StaysBuried, left);
        double spared = fresh * StaysBuried * (1 - unsold) / (1 - StaysBuried);
        return (Waste + (2 * Demand.Step * Typical.Holding)) * Math.Max(unsold - spared, 0);
    }

    /// <summary>An order may have to last until a late one comes, and to make up for a short one.</summary>
    private double RoomForRisks(double meanOfCover) => Demand.Over(Terms.LeadTime + Cover, Terms.Late.Longest).Mean
        + (Terms.Short.Chance > 0 ? 2 * meanOfCover * Math.Min((1 - Terms.Short.Share) / Math.Max(Terms.Short.Share, 1e-9), 2) : 0);

    private int PeriodOf(int ahead) => _period + ahead < _waits.Length ? _period + ahead : (_period + ahead) % _waits.Length;
}
