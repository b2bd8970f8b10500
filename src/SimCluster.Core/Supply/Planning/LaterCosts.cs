using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// What the stock at this delivery does to the costs after its cover, chiefly by sparing later orders. It is a dynamic programme over
/// the next chances to order, on a simpler shelf: all stock is as old as the last delivery, and the lead time only blurs the stock.
/// </summary>
internal sealed class LaterCosts(Decision decision)
{
    private const int MostStages = 32, Never = int.MaxValue;

    // A stage runs from one possible delivery to the next. Stage 0 is this order's cover.
    private readonly int[] _starts = new int[MostStages + 1];
    private readonly double[] _fromEmpty = new double[MostStages + 1];
    private double[]? _curves, _padded, _sums;
    private int _stages, _points;

    /// <summary>The later cost by the stock at the start of a stage.</summary>
    private Span<double> Value => Curve(0);

    /// <summary>The part of <see cref="Value"/> that is the waste of that stock, which <see cref="CoverCosts"/> counts exactly.</summary>
    private Span<double> OwnWaste => Curve(1);

    private Span<double> StageCost => Curve(2);

    private Span<double> AfterOrder => Curve(3);

    private Span<double> AfterNoOrder => Curve(4);

    /// <summary>
    /// The result lasts until the next call. The present stock expires at the end of period <paramref name="lastExpiry"/> from now.
    /// </summary>
    public LaterCurves Solve(int lastExpiry)
    {
        _stages = (int)Math.Clamp(2.5 + (2.5 * decision.ChancesPerLot), 3, MostStages);
        _points = decision.Top + 1;
        Buffers.AtLeast(ref _curves, (5 + _stages) * _points);
        int leadTime = _starts[0] = decision.LeadTime;
        for (int stage = 0; stage < _stages; stage++)
        {
            _starts[stage + 1] = _starts[stage] + decision.WaitAfter(_starts[stage] - leadTime);
        }

        StartAtHorizon();
        _fromEmpty[_stages] = Value[0];
        for (int stage = _stages - 1; stage >= 0; stage--)
        {
            int expiry = ExpiryOf(_starts[stage] + decision.Terms.Ages - 1);
            if (expiry != Never)
            {
                FollowBack(expiry, stage + 1);
            }

            if (stage > 0)
            {
                PlayBack(stage, expiry);
                PriceOrders(stage);
                Choose(stage, expiry);
            }
            else
            {
                ThroughCover(expiry, AfterOrder);
            }
        }

        if (ExpiryOf(lastExpiry) == Never)
        {
            AfterOrder.CopyTo(AfterNoOrder);
        }
        else
        {
            FollowBack(lastExpiry, 1);
            ThroughCover(lastExpiry, AfterNoOrder);
        }

        return new LaterCurves(new(_curves!, 3 * _points, _points), new(_curves!, 4 * _points, _points), decision.Demand.Step);
    }

    private Span<double> Curve(int index) => _curves.AsSpan(index * _points, _points);

    /// <summary>The later cost by the stock at the start of a stage, if something is ordered for it.</summary>
    private Span<double> Ordering(int stage) => Curve(5 + stage);

    private int ExpiryOf(int period) => decision.Terms.ShelfLife is not null && period < _starts[_stages] ? period : Never;

    /// <summary>Past the last stage demand is taken as steady, so stock saves the mean cost of each period that it lasts.</summary>
    private void StartAtHorizon()
    {
        (double demand, double holding, double lostSale) = decision.Typical;
        double rate = Math.Max(demand, 1e-9), lot = decision.Lot;
        double saving = Math.Min((decision.Terms.OrderCost / lot) + (holding * lot / (2 * rate)), lostSale);
        Span<double> value = Value;
        for (int point = 0; point < value.Length; point++)
        {
            double stock = (double)point * decision.Demand.Step;
            value[point] = stock * (Math.Min(holding * stock / (2 * rate), (holding * 1e4) + lostSale) - saving);
        }

        OwnWaste.Clear();
    }

    /// <summary>Works out the value of stock with a given expiry, from then back to the start of a stage.</summary>
    private void FollowBack(int expiry, int toStage)
    {
        int gone = toStage;
        while (_starts[gone] <= expiry)
        {
            gone++;
        }

        Value.Fill(_fromEmpty[gone]);
        OwnWaste.Clear();
        for (int stage = gone - 1; stage >= toStage; stage--)
        {
            PlayBack(stage, expiry);
            Choose(stage, expiry);
        }
    }

    /// <summary>Moves the value from the end of a stage to its start, with no order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlayBack(int stage, int expiry)
    {
        Span<double> cost = StageCost, value = Value;
        cost.Clear();
        for (int ahead = _starts[stage + 1] - 1; ahead >= _starts[stage]; ahead--)
        {
            double lostSale = decision.LostSale(ahead);
            if (ahead >= expiry)
            {
                cost.Fill(cost[0]);
                Line(OwnWaste, decision.Waste);
            }

            AddLine(cost, 0, lostSale + (ahead >= expiry ? decision.Waste : decision.Holding(ahead)));
            BeforeDemand(cost, ahead);
            AddLine(cost, lostSale * decision.Demand.Over(ahead, 1).Mean / decision.Demand.Step, -lostSale);
            BeforeDemand(value, ahead);
            if (expiry != Never && !decision.Terms.SellsNewestFirst)
            {
                BeforeDemand(OwnWaste, ahead);
            }
        }

        // An order is placed a lead time early, so the stock that it meets is uncertain. Three points stand for that.
        int leadTime = decision.LeadTime, last = value.Length - 1;
        double variance = decision.Demand.Over(_starts[stage] - leadTime, leadTime).Variance + decision.SupplyVariance();
        int blur = (int)Math.Round(Math.Sqrt(variance) / decision.Demand.Step);
        for (int stock = 0; stock <= last; stock++)
        {
            int reach = Math.Min(blur, stock), beyond = Math.Max(stock + reach - last, 0);
            double above = cost[stock + reach - beyond] + (beyond * (cost[last] - cost[last - 1]));
            value[stock] += (cost[stock - reach] + cost[stock] + above) / 3;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceOrders(int stage)
    {
        SupplyTerms terms = decision.Terms;
        Span<double> ordering = Ordering(stage), value = Value;
        int pack = Math.Max(decision.Demand.OnGrid(terms.PackSize), 1), most = value.Length - 1;
        int least = Math.Max(decision.Demand.OnGrid(terms.LeastOrder), 1);
        if (terms.Capacity is { } capacity)
        {
            // What sells during the lead time takes up room when the order is placed.
            double cover = Math.Max(_starts[stage + 1] - _starts[stage], decision.Lot / Math.Max(decision.Typical.Demand, 1e-9));
            double sold = decision.Demand.Over(_starts[stage] - decision.LeadTime, decision.LeadTime).Mean;
            double room = Math.Max(capacity - sold, Math.Max(capacity * cover / (cover + decision.LeadTime), terms.LeastOrder));
            most = Math.Min(most, decision.Demand.OnGrid((long)Math.Round(room)));
        }

        for (int stock = value.Length - 1; stock >= 0; stock--)
        {
            ordering[stock] = stock + least > most
                ? double.PositiveInfinity
                : double.MinNative(terms.OrderCost + value[stock + least], ordering[stock + pack]);
        }

        // The stock that is already there has its own waste, at its own age, so it must not be charged again as fresh stock.
        ReadOnlySpan<double> asFresh = terms.SellsNewestFirst ? [] : OwnWaste;
        for (int stock = 0; stock < asFresh.Length; stock++)
        {
            ordering[stock] -= asFresh[stock];
        }

        _fromEmpty[stage] = Math.Min(value[0], ordering[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(int stage, int expiry)
    {
        Span<double> value = Value, ordering = Ordering(stage), ownWaste = OwnWaste;
        if (expiry != Never && decision.Terms.SellsNewestFirst)
        {
            Line(ownWaste, expiry < _starts[stage] ? 0 : decision.BuriedWaste(expiry - _starts[stage] + 1));
        }

        for (int stock = 0; stock < value.Length; stock++)
        {
            value[stock] = double.MinNative(value[stock], ordering[stock] + ownWaste[stock]);
        }
    }

    private void ThroughCover(int expiry, Span<double> costs)
    {
        ReadOnlySpan<double> value = Value, ownWaste = OwnWaste;
        for (int stock = 0; stock < costs.Length; stock++)
        {
            costs[stock] = value[stock] - ownWaste[stock];
        }

        for (int ahead = _starts[1] - 1; ahead >= _starts[0] && expiry >= _starts[1]; ahead--)
        {
            BeforeDemand(costs, ahead);
        }
    }

    /// <summary>Turns a function of the stock after a period's demand into its mean, by the stock before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BeforeDemand(Span<double> curve, int ahead)
    {
        ReadOnlySpan<double> chances = decision.Demand.Chances(ahead, out int least);
        int most = least + chances.Length - 1;
        Span<double> padded = Buffers.AtLeast(ref _padded, most + curve.Length + 1 + SlidingSums.Slack);
        Span<double> sums = Buffers.AtLeast(ref _sums, curve.Length + SlidingSums.Slack);
        padded[..most].Fill(curve[0]);
        curve.CopyTo(padded[most..]);
        SlidingSums.Behind(padded, chances, sums, curve.Length);
        sums[..curve.Length].CopyTo(curve);
    }

    private static void Line(Span<double> curve, double slope)
    {
        curve.Clear();
        AddLine(curve, 0, slope);
    }

    private static void AddLine(Span<double> curve, double start, double slope)
    {
        for (int stock = 0; stock < curve.Length; stock++)
        {
            curve[stock] += start + (slope * stock);
        }
    }
}
