using System.Runtime.CompilerServices;

namespace SimCluster.Core.Simulation;

/// <summary>
/// Finds a warehouse's order. An order answers for the periods from its arrival until the next one's. If orders have a cost, it may last
/// for several order days, and is placed once waiting would cost more than an average period of the best such cycle.
/// </summary>
internal readonly struct WarehouseOrder(ShelfRules rules, Needs needs, int period)
{
    /// <summary>As in a shop, the next order cannot fully make up for a leftover, unless an order lasts for several order days.</summary>
    private readonly double _leftoverCost =
        rules.Terms.OrderCost > 0 ? 0 : 0.4 * Math.Pow(rules.Terms.LeadTime, 0.75) * rules.Costs.Holding[period];

    private SupplyTerms Terms => rules.Terms;

    /// <summary>The quantity, in whole packs that fit in the room, and the periods until the order after it.</summary>
    public (double Quantity, int Span) Best(double room)
    {
        int first = needs.WaitAfter(0);
        if (room < rules.LeastOrder || OrderDaysIn(first) == 0)
        {
            return (0, first);
        }

        ((double, int) best, double least, double before) = ((0, first), Cost(0, first) / OrderDaysIn(first), double.PositiveInfinity);
        for (int span = first; Terms.LeadTime + Terms.Late.Longest + span <= needs.Count; span += needs.WaitAfter(span))
        {
            double quantity = Cheapest(span, room), average = (Terms.OrderCost + Cost(quantity, span)) / OrderDaysIn(span);
            (best, least) = average < least - (1e-9 * Math.Abs(least)) ? ((quantity, span), average) : (best, least);
            if (Terms.OrderCost == 0 || span >= Terms.ShelfLife || (average > before && OrderDaysIn(span) >= 2 * OrderDaysIn(first) + 2))
            {
                break;
            }

            before = Math.Min(before, average);
        }

        return best;
    }

    /// <summary>What an order that must last for a span is expected to cost over none.</summary>
    public double CostOverNone(double order, int span) => order == 0 ? 0 : Terms.OrderCost + Cost(order, span) - Cost(0, span);

    /// <summary>
    /// The best order above 0 if the next is placed so many periods from now. The cost is convex, so this halves the range.
    /// </summary>
    private double Cheapest(int span, double room)
    {
        ref Need last = ref needs[Terms.LeadTime + Terms.Late.Longest + span - 1];
        double most = (last.Shortage + (5 * last.Deviation)) / (Terms.Short.Chance > 0 ? Math.Max(Terms.Short.Share, 0.3) : 1);
        double low = Math.Round(rules.LeastOrder / rules.Pack), stride = Math.Max(Math.Floor(last.Deviation / 32 / rules.Pack), 1);
        double high = Math.Min(Math.Ceiling(most / rules.Pack), Math.Floor((room / rules.Pack) + Shelf.Rounding));
        while (high - low >= stride)
        {
            double middle = low + Math.Floor((high - low + 1 - stride) / 2);
            (low, high) = Cost((middle + stride) * rules.Pack, span) < Cost(middle * rules.Pack, span)
                ? (Math.Min(middle + stride, high), high)
                : (low, Math.Min(middle, high - 1));
        }

        return low * rules.Pack;
    }

    private double Cost(double order, int span) => Terms.Short.Chance is > 0 and double chance
        ? ((1 - chance) * CostOfDelivery(order, span)) + (chance * CostOfDelivery(Terms.Short.Share * order, span))
        : CostOfDelivery(order, span);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CostOfDelivery(double quantity, int span)
    {
        int end = Terms.LeadTime + Terms.Late.Longest + span, expired = Terms.LeadTime + (int)Terms.Late.Mean + (Terms.ShelfLife ?? end);
        double cost = Terms.ShelfLife is not null && expired <= needs.Count ? Terms.WasteCost * needs[expired - 1].Surplus(quantity) : 0;
        for (int ahead = Terms.LeadTime; ahead < end; ahead++)
        {
            cost += Answers(ahead, span) * CostIn(ahead, ahead < expired ? quantity : 0);
        }

        cost += _leftoverCost * needs[Terms.LeadTime + span - 1].Surplus(quantity);

        // A unit that is left over makes the next order a unit smaller. If that order comes short, a part of the unit is a gain.
        int next = Terms.LeadTime + span, after = Math.Min(next + needs.WaitAfter(span), Math.Min(needs.Count, expired));
        for (int ahead = next; ahead < after && Terms.Short.Chance > 0; ahead++)
        {
            double brought = Terms.Short.Share * (needs[after - 1].Mean - needs[next - 1].Mean) / Math.Max(1 - Terms.Short.MeanLoss(), 0.1);
            cost += Terms.Short.MeanLoss() * CostIn(ahead, quantity + brought);
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostIn(int ahead, double more)
    {
        ref Need need = ref needs[ahead];
        double holding = rules.Costs.Holding[(period + ahead) % rules.Costs.Periods];
        return (holding * need.Surplus(more)) + need.ShopsCost(more);
    }

    /// <summary>The chance that this order has come by a period, and that the one placed after the span has not.</summary>
    private double Answers(int ahead, int span) =>
        Terms.Late.AtMost(ahead - Terms.LeadTime) - Terms.Late.AtMost(ahead - Terms.LeadTime - span);

    /// <summary>Time is counted in the shops' order days, since nothing can be missed on any other.</summary>
    private double OrderDaysIn(int span)
    {
        double days = 0;
        for (int ahead = Terms.LeadTime; ahead < Terms.LeadTime + Terms.Late.Longest + span; ahead++)
        {
            days += Answers(ahead, span) * needs[ahead].Weight;
        }

        return days;
    }
}
