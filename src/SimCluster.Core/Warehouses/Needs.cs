using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>A <see cref="Need"/> for each period from now on, set against the warehouse's stock and open orders.</summary>
internal sealed class Needs(ShelfRules rules)
{
    private const int LongestCycle = 120;

    /// <summary>A later shortage can still be spread over the days before it, so only this share of its price counts today.</summary>
    private const double Wariness = 0.65;

    private readonly int[] _waits = [.. Enumerable.Range(0, rules.Costs.Periods)
        .Select(period => rules.Terms.PeriodsToCover(period, rules.Costs.Periods) - rules.Terms.LeadTime)];

    private Need[]? _needs;
    private int _now;

    /// <summary>The periods that no order which is still to be placed can reach.</summary>
    private int _committed;

    /// <summary>The one of them in which stock is worth most, and the share of what is kept back today that is still spare then.</summary>
    private (int Ahead, double Spare) _scarcest;

    public int Count { get; private set; }

    /// <inheritdoc cref="ChainSurprises.Outflow"/>
    public double Outflow { get; private set; }

    /// <summary>Open orders that are due no sooner than today's would be, by the periods until then. Only a real book has any.</summary>
    public double[] LaterOrders { get; set; } = [];

    public ref Need this[int ahead] => ref _needs![ahead];

    /// <summary>The periods from one that far ahead until the warehouse's next order day.</summary>
    public int WaitAfter(int ahead) => rules.Closures?.WaitAfter(rules, _now + ahead) ?? _waits[(_now + ahead) % _waits.Length];

    /// <summary>Comes before the shops add theirs. It looks only as far ahead as today's decisions reach.</summary>
    public void Start(int episode, int period, double outflow, double demandPerPeriod)
    {
        (SupplyTerms terms, bool orders, _now) = (rules.Terms, rules.OrdersIn(episode, period), (episode * _waits.Length) + period);
        _committed = terms.LeadTime + (orders ? 0 : WaitAfter(0)) + (int)terms.Late.Mean;
        int reach = WaitAfter(0) + (terms.Short.Chance > 0 ? WaitAfter(WaitAfter(0)) : 0);
        if (terms.OrderCost > 0)
        {
            double lasts = Math.Sqrt(2 * terms.OrderCost / Math.Max(rules.Costs.Holding[period] * demandPerPeriod, 1e-300));
            reach += _waits.Max() + (int)Math.Min(1.5 * lasts, LongestCycle);
        }

        reach = Math.Max(reach, terms.ShelfLife <= LongestCycle ? terms.ShelfLife.Value : 0);
        (Count, Outflow) = (orders ? terms.LeadTime + terms.Late.Longest + reach : _committed, outflow);
        Buffers.AtLeast(ref _needs, Count).AsSpan(0, Count).Clear();
    }

    public void Finish(double varianceRatio)
    {
        foreach (ref Need need in _needs.AsSpan(0, Count))
        {
            need.Finish(varianceRatio);
        }
    }

    /// <summary>Works out each period's shortage. From the lead time on, it supposes that every open order has come.</summary>
    /// <param name="shelf">The warehouse's.</param>
    /// <param name="sent">What has left it today.</param>
    /// <param name="unmet">What the shops asked for today, and do not get.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(Shelf shelf, double sent, double unmet)
    {
        SupplyTerms terms = rules.Terms;
        Span<double> arrivals = stackalloc double[terms.LeadTime + 1];
        double ofSupply = ExpectArrivals(shelf, arrivals), supply = shelf.OnHand + sent, younger = shelf.OnHand;
        (_scarcest, double highest, double returned) = (default, 0, 0);
        for (int ahead = 0; ahead < Count; ahead++)
        {
            ref Need need = ref this[ahead];
            double arrived = (ahead < arrivals.Length ? arrivals[ahead] : 0) + (ahead < LaterOrders.Length ? LaterOrders[ahead] : 0);
            (supply, younger) = (supply + arrived, younger + arrived);
            need.Shortage = need.Mean - supply;
            need.Deviation = Math.Max(Math.Sqrt(need.Variance + (ahead > 0 ? ofSupply : 0)), 1e-3 * Math.Max(rules.Pack, need.Mean));
            supply += ahead < terms.LeadTime ? need.Lost(ahead == 0 ? unmet : need.Shortage) : 0;
            if (terms.ShelfLife is { } life)
            {
                younger -= ahead < life ? shelf.ByAge[life - 1 - ahead] : 0;
                younger -= ahead - life + 1 is > 0 and int came && came < arrivals.Length ? arrivals[came] : 0;
                supply -= Math.Min(need.Surplus(-younger), Math.Max(-need.Shortage, 0));
            }

            // What a shop is sent today it need not ask for next time, so for that shop little is gained by keeping it back.
            returned += need.Returning;
            double spare = 1 - (0.9 * returned / Math.Max(this[0].Mean, 1e-300));
            if (sent == 0 && ahead > 0 && ahead < _committed && spare * need.Price(0) is var worth && worth > highest)
            {
                (highest, _scarcest) = (worth, (ahead, spare));
            }
        }
    }

    /// <summary>What one more unit is worth to the coming periods, if so much of what was asked for today is kept back.</summary>
    public double WorthOfKeeping(double kept) =>
        _scarcest.Ahead == 0 ? 0 : Wariness * _scarcest.Spare * this[_scarcest.Ahead].Price(_scarcest.Spare * kept);

    /// <summary>Writes what comes in each period on average, and returns the variance that short deliveries add.</summary>
    private double ExpectArrivals(Shelf shelf, Span<double> arrivals)
    {
        (Delays late, Shortfall shortfall, double variance) = (rules.Terms.Late, rules.Terms.Short, 0);
        for (int due = 1 - late.Longest; due < rules.Terms.LeadTime; due++)
        {
            double ordered = shelf.OnOrder(due), left = ordered * (1 - shortfall.MeanLoss());
            variance += shortfall.Variance() * ordered * ordered;
            for (int ahead = Math.Max(due, 1); ahead < arrivals.Length && left > 0; ahead++)
            {
                double now = ahead + 1 < arrivals.Length ? left * late.NowIfNotYet(ahead - due) : left;
                (arrivals[ahead], left) = (arrivals[ahead] + now, left - now);
            }
        }

        return variance;
    }
}
