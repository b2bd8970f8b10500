using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>
/// What one shop will ask its warehouse for. On each order day it will want the demand until its next delivery, the safety stock that its
/// costs call for, and an offset. That is whatever its planner last wanted beyond those two, so it takes in packs, waste and all else.
/// Quantities are in the user's units.
/// </summary>
internal sealed class ShopOutlook
{
    /// <summary>The share of the newest offset in the usual one.</summary>
    private const double Rate = 0.05;

    /// <summary>The most periods that a closure is taken to add to an order's cover.</summary>
    private const int LongestClosure = 28;

    [ThreadStatic]
    private static Moments[]? t_upTo;

    private readonly Shop _shop;
    private readonly ShelfRules _rules;
    private readonly OrderDay[] _days;
    private readonly int _longestCover;
    private CdfTable _model;
    private Moments[] _rows = [];
    private State _state;

    public ShopOutlook(Shop shop)
    {
        (_shop, _rules) = (shop, shop.Player.Shelf.Rules);
        _days = [.. Enumerable.Range(0, _rules.Costs.Periods).Select(DayOf)];
        _longestCover = _days.Max(day => day.Cover) + (_rules.Closures is null ? 0 : LongestClosure);
    }

    /// <summary>Reports what has left the shop since the last period, and adds what it will need in the coming ones.</summary>
    /// <param name="episode">The present one.</param>
    /// <param name="period">The present one.</param>
    /// <param name="asked">Null if this is not its order day.</param>
    /// <param name="needs">Of all the shops.</param>
    /// <param name="surprises">Of all the shops.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int episode, int period, double? asked, Needs needs, ref ChainSurprises surprises)
    {
        ReadOnlySpan<Moments> upTo = DemandUpTo(episode, period, needs.Count + _longestCover);
        Shelf shelf = _shop.Player.Shelf;
        int now = (episode * _days.Length) + period;
        double position = shelf.Position * _shop.Step, lot = LotFor(upTo[^1].Mean / (upTo.Length - 1));
        surprises.Add(_state.Demand.Mean > 0 ? _state.Position - position : 0, _state.Demand.Mean, _state.Demand.Variance);
        _state.HasHadStock = shelf.OnHand + shelf.Delivery > 0 ? 1 : _state.HasHadStock;
        (_state.Position, _state.Demand) = (position, _state.HasHadStock > 0 ? upTo[1] : default);
        if (asked is { } today)
        {
            // A shop that asks for nothing may hold far more than it wants.
            (double mean, double ofCover) = upTo[CoverOf(now, _days[period])];
            double deviation = Math.Sqrt(ofCover), offset = position + today - mean - (_days[period].Deviations * deviation);
            (_state.Offset, _state.Orders) = (today > 0 ? offset : Math.Min(offset, lot + deviation), _state.Orders + 1);
            _state.UsualOffset += Math.Max(Rate, 1 / _state.Orders) * (_state.Offset - _state.UsualOffset);
        }

        (double need, double variance, double lumps, double spread) = (asked ?? 0, 0, 0, 0);
        for (int ahead = 0, day = period; ahead < needs.Count; ahead++, day = day + 1 < _days.Length ? day + 1 : 0)
        {
            ref readonly OrderDay terms = ref _days[day];
            bool orders = _rules.OrdersIn(day) && _rules.Closures?.Refuses(now + ahead + _rules.Terms.LeadTime) != true;
            if (orders || ahead == 0)
            {
                int end = ahead + CoverOf(now + ahead, terms);
                double ofCover = upTo[end].Variance - upTo[ahead].Variance, ofLots = lot * lot / 12;
                double ofLead = upTo[ahead + terms.Cover - terms.Wait].Variance - upTo[ahead].Variance;
                spread = Math.Sqrt(ofCover - ((1 - terms.Passed) * ofLead) + ofLots);
                if (ahead > 0)
                {
                    // Where a shop stands within its lot is forgotten once it has sold a lot's worth.
                    double flow = needs.Outflow * upTo[ahead].Mean;
                    double forgotten = Math.Min(flow / lot, 1) * ofLots / (ofLots + (0.2 * ofCover));
                    double wanted = upTo[end].Mean - upTo[ahead].Mean + (terms.Deviations * Math.Sqrt(ofCover))
                        + _state.Offset + (forgotten * (_state.UsualOffset - _state.Offset));
                    need = Math.Max(flow + wanted - position, asked ?? 0);
                    (variance, lumps) =
                        (need > 0 ? terms.Passed * terms.Passed * upTo[ahead].Variance : 0, Math.Min(ofLots, flow * lot / 2));
                }
            }

            needs[ahead].Add(need, variance, lumps, spread);
            if (orders)
            {
                needs[ahead].AddOrderDay(spread, terms);
                needs[ahead].Returning += asked > 0 && ahead == _days[period].Wait ? asked.Value : 0;
            }
        }
    }

    public void Receive(double shipped) => _state.Position += shipped;

    public void Save(BinaryWriter writer) => writer.WriteValues([_state]);

    public void Load(BinaryReader reader) => reader.ReadValues(new Span<State>(ref _state));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CoverOf(int step, in OrderDay day) =>
        day.Cover + Math.Min(_rules.Closures?.WaitAfter(_rules, step) - day.Wait ?? 0, LongestClosure);

    /// <summary>The size of order that packs, the least order and the cost of a delivery call for.</summary>
    private double LotFor(double demandPerPeriod) => Math.Max(
        _rules.LeastOrder * _shop.Step,
        _rules.Terms.OrderCost == 0 ? 0 : Math.Min(
            Math.Sqrt(2 * _rules.Terms.OrderCost * demandPerPeriod * _shop.Step / Math.Max(_rules.PlanningCosts.Holding[0], 1e-300)),
            demandPerPeriod * (_rules.Terms.ShelfLife ?? 365)));

    /// <summary>Entry k is the demand of the first k periods from now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<Moments> DemandUpTo(int episode, int period, int periods)
    {
        CdfTable model = ((IPlanningController)_shop.Player.Controller).ModelOf(episode);
        if (model.Values != _model.Values || model.Edition != _model.Edition)
        {
            (_model, _rows) = (model, _rows.Length == model.Rows ? _rows : new Moments[model.Rows]);
            Array.Fill(_rows, new Moments(double.NaN, 0));
        }

        Span<Moments> upTo = Buffers.AtLeast(ref t_upTo, periods + 1).AsSpan(0, periods + 1);
        for (int ahead = 0, row = period % _rows.Length; ahead < periods; ahead++, row = row + 1 < _rows.Length ? row + 1 : 0)
        {
            if (double.IsNaN(_rows[row].Mean))
            {
                _rows[row] = Moments.Of(model.Row(row), _shop.Step);
            }

            upTo[ahead + 1] = new Moments(upTo[ahead].Mean + _rows[row].Mean, upTo[ahead].Variance + _rows[row].Variance);
        }

        return upTo;
    }

    private OrderDay DayOf(int period)
    {
        (SupplyTerms terms, int periods) = (_rules.Terms, _rules.Costs.Periods);
        int cover = terms.PeriodsToCover(period, periods), wait = cover - terms.LeadTime, sells = (period + terms.LeadTime) % periods;
        double holding = _rules.PlanningCosts.Holding[sells] / _shop.Step, lostSale = _rules.Costs.LostSale[sells] / _shop.Step;
        double tooMany = (holding * (wait + (0.23 * Math.Pow(terms.LeadTime, 0.75))))
            + (terms.ShelfLife is { } life ? terms.WasteCost / _shop.Step * Math.Min(Math.Pow((double)wait / life, 2), 1) : 0);
        double sellsOut = Math.Clamp(tooMany / Math.Max(tooMany + lostSale, 1e-300), 1e-4, 0.9);
        return new OrderDay(
            wait, cover + (int)(terms.Late.Mean + 0.5), Gauss.Exceeded(sellsOut), tooMany + lostSale,
            wait * ((_rules.Costs.Holding[sells] / _shop.Step) - holding), 1 / (1 + (sellsOut * terms.LeadTime / wait)));
    }

    /// <summary>Checkpoints store these fields in this order.</summary>
    private struct State
    {
        public double Offset, UsualOffset, Orders, HasHadStock;

        /// <summary>With the last period's shipment.</summary>
        public double Position;

        /// <summary>What was expected of the last period, or nothing until the shelf has had stock.</summary>
        public Moments Demand;
    }
}

/// <summary>A shop's terms on one period of an episode.</summary>
/// <param name="Wait">The periods until its next order day.</param>
/// <param name="Cover">The periods until the delivery of that day's order.</param>
/// <param name="Deviations">Its safety stock, in standard deviations of their demand.</param>
/// <param name="Stake">The cost of a unit too many, and that of a unit too few, together.</param>
/// <param name="Credit">The part of its own holding cost that its planner leaves out, over the wait.</param>
/// <param name="Passed">
/// The share of a gap in its position that it asks for. The rest will be lost sales before a delivery can help.
/// </param>
internal readonly record struct OrderDay(int Wait, int Cover, double Deviations, double Stake, double Credit, double Passed);

/// <summary>The mean and the variance of some demand.</summary>
internal readonly record struct Moments(double Mean, double Variance)
{
    /// <summary>Of one row of a model, in the user's units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments Of(ReadOnlySpan<double> cdf, double step)
    {
        double above = 1, mean = 0, square = 0, odd = 1;
        for (int level = 0; level < cdf.Length && above > 1e-5; level++, odd += 2)
        {
            above = double.MinNative(above, 1 - cdf[level]);
            (mean, square) = (mean + above, square + (odd * above));
        }

        return new Moments(mean * step, Math.Max(square - (mean * mean), 0) * step * step);
    }
}
