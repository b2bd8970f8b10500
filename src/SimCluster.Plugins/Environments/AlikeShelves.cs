using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Many = SimCluster.Core.Supply.Moves<SimCluster.Core.Supply.Lanes>;

namespace SimCluster.Plugins;

/// <summary>
/// A fast path, which a test holds equal to <see cref="SeparateShelves"/>. Shelves with one shape and reliable suppliers make the step's
/// moves together, in <see cref="Lanes"/>. Their costs, packs and capacities may differ.
/// </summary>
internal sealed class AlikeShelves : IShelves
{
    private readonly ShelfRules _shape;
    private readonly Lanes[] _stock, _books, _opening, _steps, _packs, _leastOrders, _capacities, _orderCosts, _wasteCosts;
    private readonly Lanes[][] _holding, _lostSale;
    private readonly Range _places;
    private readonly int _ages, _leadTime;
    private readonly bool _hasCapacity;
    private int _period;

    /// <summary>The places must be a whole number of <see cref="Lanes"/>.</summary>
    public AlikeShelves(IReadOnlyList<ProductLocationSetup> all, Range places)
    {
        ProductLocationSetup[] setups = [.. all.Take(places)];
        (_places, _shape) = (places, setups[0].SupplySetup!.Rules);
        (_ages, _leadTime, _steps) = (_shape.Terms.Ages, _shape.Terms.LeadTime, Each(setup => setup.Grid.Step));
        (_packs, _leastOrders, _capacities) = (Of(rules => rules.Pack), Of(rules => rules.LeastOrder), Of(rules => rules.Capacity));
        (_orderCosts, _wasteCosts) = (Of(rules => rules.Terms.OrderCost), Of(rules => rules.Terms.WasteCost));
        _holding = [.. Enumerable.Range(0, setups[0].Periods).Select(period => Of(rules => rules.Costs.Holding[period]))];
        _lostSale = [.. Enumerable.Range(0, setups[0].Periods).Select(period => Of(rules => rules.Costs.LostSale[period]))];
        _hasCapacity = setups.Any(setup => setup.SupplySetup!.Rules.Capacity < double.PositiveInfinity);
        (_stock, _books) = (new Lanes[_steps.Length * _ages], new Lanes[_steps.Length * _leadTime]);
        _opening = Each(setup => setup.Opening.Steps);

        Lanes[] Of(Func<ShelfRules, double> value) => Each(setup => value(setup.SupplySetup!.Rules));

        Lanes[] Each(Func<ProductLocationSetup, double> value) => [.. MemoryMarshal.Cast<double, Lanes>(setups.Select(value).ToArray())];
    }

    public static bool CanJoin(ProductLocationSetup first, ProductLocationSetup other) =>
        (first.Supply!, other.Supply!) is var (shape, terms) && other.Opens == 0
        && other.SupplySetup!.Rules is { IsReliable: true, IsDivisible: false, Closures: null }
        && (terms.ShelfLife, terms.LeadTime, terms.SellsNewestFirst) == (shape.ShelfLife, shape.LeadTime, shape.SellsNewestFirst)
        && (terms.OrderPeriods ?? []).SequenceEqual(shape.OrderPeriods ?? []);

    public void Reset(IReadOnlyList<PlannedProductLocation> members)
    {
        Array.Clear(_stock);
        Array.Clear(_books);
        for (int block = 0; block < _opening.Length; block++)
        {
            _stock[block * _ages] = _opening[block];
        }
    }

    /// <summary>A delivery stays first in the book until the period closes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int episode, int period, Observer observer, ReadOnlySpan<double> sales, Span<float> columns)
    {
        ReadOnlySpan<Lanes> sold = MemoryMarshal.Cast<double, Lanes>(sales[_places]);
        bool mayOrder = _shape.OrdersIn(_period = period);
        for (int block = 0, place = _places.Start.Value; block < sold.Length; block++, place += Lanes.Count)
        {
            Span<Lanes> book = _books.AsSpan(block * _leadTime, _leadTime);
            observer.Write(
                place, _stock.AsSpan(block * _ages, _ages), book.IsEmpty ? default : book[0], book, longestDelay: 0, sold[block],
                _steps[block], mayOrder, columns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(ReadOnlySpan<double> wanted, ReadOnlySpan<double> demand, Span<double> rewards, Span<double> sales)
    {
        ReadOnlySpan<Lanes> wants = MemoryMarshal.Cast<double, Lanes>(wanted[_places]);
        ReadOnlySpan<Lanes> demands = MemoryMarshal.Cast<double, Lanes>(demand[_places]);
        Span<Lanes> paid = MemoryMarshal.Cast<double, Lanes>(rewards[_places]), sold = MemoryMarshal.Cast<double, Lanes>(sales[_places]);
        (Lanes[] holding, Lanes[] lostSale, SupplyTerms terms) = (_holding[_period], _lostSale[_period], _shape.Terms);
        for (int block = 0; block < wants.Length; block++)
        {
            Span<Lanes> byAge = _stock.AsSpan(block * _ages, _ages), book = _books.AsSpan(block * _leadTime, _leadTime);
            Lanes ordered = _shape.OrdersIn(_period) ? Allowed(block, wants[block], byAge, book) : default;
            byAge[0] += Many.Enter(book, ordered);

            // A period with no record has a demand of NaN. It sells nothing, and costs nothing.
            Lanes asked = demands[block], taken = Lane.IfAtLeast(asked, default, Lane.Min(Many.Sum(byAge), asked), default);
            Many.Sell(byAge, taken, terms.SellsNewestFirst);
            Lanes wasted = terms.ShelfLife is null ? default : Many.Expire(byAge);
            Lanes cost = (holding[block] * Many.Sum(byAge)) + (lostSale[block] * (asked - taken)) + (_wasteCosts[block] * wasted)
                + Lane.IfAtLeast(default, ordered, default, _orderCosts[block]);
            paid[block] = Lane.IfAtLeast(asked, default, default(Lanes) - cost, default);
            sold[block] = Lane.IfAtLeast(asked, default, taken, asked);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Allowed(int block, in Lanes wanted, Span<Lanes> byAge, Span<Lanes> book)
    {
        Lanes pack = _packs[block], packs = Many.Packs(wanted, pack, _leastOrders[block]);
        return pack * (_hasCapacity
            ? Many.Fitting(packs, _capacities[block] - (Many.Sum(byAge) + Many.Sum(book)), pack, _leastOrders[block])
            : packs);
    }
}
