using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// Follows the stock on the shelf and on order through the lead time and beyond, exactly, as one distribution. One is enough even with a
/// shelf life. When the oldest sells first, expiry only cuts the stock to the sum of the younger batches. When the newest sells first,
/// the younger batches sell as if the older were not there.
/// </summary>
internal sealed class ShelfProjection(DemandAhead demand)
{
    /// <summary>
    /// Expiry soon wipes out what chance did to the stock, so of a long lead time only the last few shelf lives need care.
    /// </summary>
    private const int LivesFollowed = 2;

    private SupplyTerms _terms = new();
    private int _floor, _batches, _oldest, _reached;
    private Arrivals? _supposed;

    // Entry k is the sum of the batches before batch k. They are in order of arrival, so batch k expires at the end of period k from now.
    private int[]? _before;

    /// <summary>The stock without the order that is being decided. With an order of q, the shelf holds q more, or else nothing.</summary>
    public StockChances Stock { get; } = new();

    /// <summary>The periods until the order arrives.</summary>
    public int LeadTime { get; private set; }

    /// <summary>The mean stock that the order will find on the shelf, less what has since expired.</summary>
    public double Usable { get; private set; }

    /// <summary>The period from now at whose end the last of the present batches expires.</summary>
    public int LastExpiry { get; private set; }

    /// <summary>Moves to the moment when the order arrives. Shortfalls are followed up to <paramref name="largestOrder"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(SupplyTerms terms, ShelfView shelf, int largestOrder, Arrivals? supposed = null)
    {
        supposed?.FollowOpenOrders(shelf);
        ReadOnlySpan<int> due = supposed is null ? shelf.Due : supposed.Due;
        (LeadTime, _supposed) = (supposed?.LeadTime ?? terms.LeadTime, supposed);
        (_terms, _floor, _batches, _reached, LastExpiry) = (terms, -largestOrder, terms.Ages + LeadTime, LeadTime, 0);
        int[] before = Buffers.AtLeast(ref _before, _batches + 1);
        long total = 0;
        for (int batch = 0; batch < _batches; batch++)
        {
            int age = terms.Ages - 1 - batch;
            int quantity = (age >= 0 ? shelf.ByAge[age] : 0) + (age <= 0 && -age < due.Length ? due[-age] : 0);
            before[batch + 1] = demand.OnGrid(total += quantity);
            LastExpiry = quantity > 0 ? batch : LastExpiry;
        }

        _oldest = terms is { ShelfLife: not null, SellsNewestFirst: true } ? LeadTime : 0;
        Project();
    }

    /// <summary>Meets the demand of the next period after the order's arrival.</summary>
    public void Sell() => Stock.Meet(demand, _reached++, _floor);

    /// <summary>Whether <see cref="Expire"/> could change the stock.</summary>
    public bool HasBatch(int expiry) => _terms.ShelfLife is not null && _before![expiry + 1] > _before[expiry];

    /// <summary>Takes away what is left of the batch that expires at the end of that period from now.</summary>
    public void Expire(int expiry)
    {
        if (_terms.SellsNewestFirst)
        {
            _oldest = expiry + 1;
            Project();
        }
        else
        {
            Usable -= Stock.CutTo(_before![_batches] - _before[expiry + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project()
    {
        ReadOnlySpan<int> before = _before;
        int ages = _terms.Ages, leadTime = LeadTime, received = before[_oldest];
        bool cuts = _terms is { ShelfLife: not null, SellsNewestFirst: false };
        ReadOnlySpan<Arrivals.Risk> losses = _supposed is null ? [] : _supposed.Losses,
            holdups = _supposed is null ? [] : _supposed.Holdups;
        int first = cuts && _supposed is null ? Math.Max(leadTime - (LivesFollowed * ages), 0) : 0;
        Stock.Start(first == 0 ? 0 : MeanStockAfter(first));
        received = first == 0 ? received : before[first - 1 + ages];
        for (int ahead = first; ahead <= leadTime; ahead++)
        {
            int arrived = Math.Max(before[ahead + ages], received);
            Stock.Receive(arrived - received);
            received = arrived;
            for (; !losses.IsEmpty && losses[0].Ahead == ahead; losses = losses[1..])
            {
                Stock.Lose(losses[0].Chance, ahead + ages > _oldest ? demand.OnGrid(losses[0].Quantity) : 0);
            }

            if (ahead < leadTime)
            {
                Stock.Meet(demand, ahead, floor: 0);
                _ = cuts ? Stock.CutTo(arrived - before[ahead + 1]) : 0;
                holdups = holdups.IsEmpty ? holdups : Meet(holdups, ahead);
            }
        }

        Usable = Stock.Mean();
        for (int ahead = leadTime; ahead < _reached; ahead++)
        {
            Stock.Meet(demand, ahead, _floor);
        }
    }

    /// <summary>What the first periods leave if each sells its mean.</summary>
    private int MeanStockAfter(int periods)
    {
        (double gone, int ages) = (0, _terms.Ages);
        for (int ahead = 0; ahead < periods; ahead++)
        {
            gone = Math.Clamp(gone + (demand.Over(ahead, 1).Mean / demand.Step), _before![ahead + 1], _before[ahead + ages]);
        }

        return _before![periods - 1 + ages] - (int)Math.Round(gone);
    }

    /// <summary>What had not come could not be sold, so at least that much is left. Returns the later periods' holdups.</summary>
    private ReadOnlySpan<Arrivals.Risk> Meet(ReadOnlySpan<Arrivals.Risk> holdups, int ahead)
    {
        for (double noLarger = 1; !holdups.IsEmpty && holdups[0].Ahead == ahead; holdups = holdups[1..])
        {
            if (1 - holdups[0].Chance < noLarger)
            {
                Stock.Keep(1 - ((1 - holdups[0].Chance) / noLarger), demand.OnGrid(holdups[0].Quantity));
                noLarger = 1 - holdups[0].Chance;
            }
        }

        return holdups;
    }
}
