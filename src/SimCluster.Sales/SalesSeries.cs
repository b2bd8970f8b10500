using System.Runtime.InteropServices;

namespace SimCluster.Sales;

/// <summary>One period of one series.</summary>
/// <param name="Step">Periods since the file's first, counted from 0.</param>
/// <param name="Sales">The units sold, 0 or more.</param>
/// <param name="Stock">Units on hand before the sales. It equals the sales after a stock-out, and is infinite if uncounted.</param>
[StructLayout(LayoutKind.Auto)]
internal record struct SalesRecord(int Step, double Sales, double Stock)
{
    /// <summary>
    /// The share of a usual step that the record's days cover, as in a short last week. Sales and stock are already scaled to a whole
    /// step, so this says only how much the record weighs.
    /// </summary>
    public float Share { get; init; } = 1;

    public readonly bool SoldOut => Sales >= Stock;
}

/// <summary>
/// The usable records of one product-location, in order of time. They, its prices and its promotions may be on disk, and are then read at
/// each use. Work that uses them often starts from <see cref="Loaded"/>.
/// </summary>
internal sealed record SalesSeries(string Product, string Location, int StepCount, KeptRecords Records)
{
    private const char BetweenKinds = '\0';

    private Kept<int> _promotedSteps;
    private Kept<char> _promotionKinds;
    private Kept<float> _prices;

    /// <summary>Quoted, for messages.</summary>
    public string Name => Key.ToString();

    public SeriesKey Key => new(Product, Location);

    public double? HoldingCost { get; init; }

    public double? LostSaleCost { get; init; }

    public double? MaxStock { get; init; }

    /// <summary>Null unless a cost file gives it some.</summary>
    public SeriesSupply? Supply { get; init; }

    public Listing Listing { get; init; } = Listing.None;

    /// <summary>Null unless a calendar closes its location, or it is to be delisted.</summary>
    public Closures? Closures { get; init; }

    /// <summary>Whether it is there only because the product master launches its product, and does not say where.</summary>
    public bool IsLocationAssumed { get; init; }

    /// <summary>The master's price, or else the middle one of the latest, since offers are short.</summary>
    public double? UsualPrice => Listing.Price ?? Prices.Where(price => price > 0).TakeLast(365).Order().ToArray() switch
    {
        [] => null,
        var latest => (double)(decimal)latest[latest.Length / 2],
    };

    /// <summary>A mistake in its costs, terms or calendar. It has no levels and no order, but the other series do.</summary>
    public Mistake? Fault { get; init; }

    /// <summary>Its value in the group column, if one was named and it has one.</summary>
    public string? Group { get; init; }

    /// <summary>The promoted steps, in order. Those with no record of sales are among them.</summary>
    public int[] PromotedSteps { get => _promotedSteps.Load(); init => _promotedSteps = value; }

    /// <summary>The kind of each of those promotions, which is empty if it was only marked. The list is empty if all were.</summary>
    public string[] PromotionKinds
    {
        get => _promotionKinds.Length == 0 ? [] : new string(_promotionKinds.Load()).Split(BetweenKinds);
        init => _promotionKinds = string.Join(BetweenKinds, value.Select(kind => kind.Replace(BetweenKinds, ' '))).ToCharArray();
    }

    /// <summary>The price at each step, which may run past the file's end. It is NaN where unknown, and empty if none is known.</summary>
    public float[] Prices { get => _prices.Load(); init => _prices = value; }

    /// <summary>Its holidays and other events, past and to come, in order of step. Series with the same events share one list.</summary>
    public IReadOnlyList<(int Step, string Name)> Events { get; init; } = [];

    /// <summary>The steps that had stock for only a known share of their hours. Their records count as sold out.</summary>
    public IReadOnlyList<(int Step, float Share)> StockedShares { get; init; } = [];

    /// <summary>False if no row has a stock count or an in-stock flag, so that nothing shows whether it ever sold out.</summary>
    public bool HasStockData { get; init; } = true;

    public ShutDays ShutDays { get; init; } = ShutDays.Never;

    /// <summary>Whether it stopped so long before the file's end, given how it used to sell, that it is no longer sold.</summary>
    public bool IsDelisted { get; init; }

    /// <summary>
    /// Its terms on a real shelf: its own, then those that are given for all. A unit that expires costs what was paid for it.
    /// </summary>
    public SeriesSupply TermsAmong(SeriesSupply given) =>
        (Supply ?? SeriesSupply.None).Or(given).Or(new SeriesSupply(WasteCost: Listing.UnitCost) { Closures = Closures });

    public SalesSeries Loaded() => this with
    {
        Records = Records.Load(),
        _promotedSteps = _promotedSteps.Load(),
        _promotionKinds = _promotionKinds.Load(),
        _prices = _prices.Load(),
    };

    public SalesSeries WithPromotedSteps(Kept<int> steps) => this with { _promotedSteps = steps };

    public SalesSeries WithOffersIn(Spill spill) => this with
    {
        _promotedSteps = spill.Keep<int>(PromotedSteps),
        _promotionKinds = spill.Keep<char>(_promotionKinds.Load()),
        _prices = spill.Keep<float>(Prices),
    };

    /// <summary>Whether its location is shut on a step, which may lie past the file's end. A shut step has no record.</summary>
    public bool IsShut(int step) => ShutDays.Contains(step);
}
