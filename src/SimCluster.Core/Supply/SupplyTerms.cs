using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>How a real shelf is supplied. Quantities are in steps of the stock grid, and periods count from 0.</summary>
internal sealed record SupplyTerms
{
    /// <summary>Far above any real level, and low enough for sums of them not to overflow.</summary>
    public const int LargestLevel = 100_000_000;

    /// <summary>The periods from an order to its arrival. With 0, it arrives before that period's demand.</summary>
    public int LeadTime { get; init; }

    public Delays Late { get; init; } = Delays.None;

    public Shortfall Short { get; init; }

    /// <summary>The periods that its warehouse may need to get stock, if it has one. A learner must look that much further ahead.</summary>
    public int WarehouseWait { get; init; }

    /// <summary>Whether every order comes on time and in full.</summary>
    public bool IsReliable => Late.Longest == 0 && Short.MeanLoss() == 0;

    /// <summary>The length of <see cref="ShelfView.Open"/>. A late order needs a place to arrive in, even with no lead time.</summary>
    public int OpenOrders => Late.Longest == 0 ? LeadTime : Math.Max(LeadTime, 1) + Late.Longest;

    /// <summary>The periods of an episode in which an order may be placed, or null for all of them.</summary>
    public IReadOnlyList<int>? OrderPeriods { get; init; }

    public int PackSize { get; init; } = 1;

    /// <summary>An order is 0, or at least this.</summary>
    public int MinOrder { get; init; }

    /// <summary>The smallest order above 0, in whole packs.</summary>
    public int LeastOrder => Math.Max((MinOrder + PackSize - 1) / PackSize, 1) * PackSize;

    /// <summary>The most that may be on the shelf and on order together.</summary>
    public int? Capacity { get; init; }

    /// <summary>The periods that an item can spend on the shelf, counting the one in which it arrives.</summary>
    public int? ShelfLife { get; init; }

    public bool SellsNewestFirst { get; init; }

    /// <summary>The cost of placing an order, whatever its size.</summary>
    public double OrderCost { get; init; }

    /// <summary>The cost of a step of stock that expires.</summary>
    public double WasteCost { get; init; }

    /// <summary>How many ages of stock a shelf tells apart. Where nothing expires, one is enough.</summary>
    public int Ages => ShelfLife ?? 1;

    public bool OrdersIn(int period) => OrderPeriods?.Contains(period) ?? true;

    /// <summary>The periods that an order placed in this one must last for: until the next order is due.</summary>
    public int PeriodsToCover(int period, int periods) =>
        LeadTime + Enumerable.Range(1, periods).First(ahead => OrdersIn((period + ahead) % periods));

    /// <summary>The most episodes, counting the present one, that those periods can reach into.</summary>
    public int EpisodesInView(int periods) => 1 + ((LeadTime + Late.Longest + WarehouseWait + (2 * periods) - 2) / periods);

    /// <summary>
    /// What is really ordered: the wanted quantity rounded up to the least order and to whole packs, less the packs that would not fit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Allowed(int wanted, int position)
    {
        int packs = wanted > 0 ? (Math.Max(wanted, MinOrder) + PackSize - 1) / PackSize : 0;
        int order = PackSize * (Capacity is { } capacity ? Math.Min(packs, Math.Max(capacity - position, 0) / PackSize) : packs);
        return order < MinOrder ? 0 : order;
    }
}
