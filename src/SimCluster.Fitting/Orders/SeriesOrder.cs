namespace SimCluster.Fitting;

/// <summary>The mean of some demand and its 80% interval, in the user's units.</summary>
internal readonly record struct DemandRange(double Mean, double Low, double High);

/// <summary>
/// An order that could be placed, with what it is expected to cost over none, and the chance of a stock-out that it leaves.
/// </summary>
internal readonly record struct OrderOption(double Order, double Cost, double StockOutChance);

/// <summary>
/// What to order for one series after its last record, and why. Quantities are in the user's units, and NaN where unknown.
/// </summary>
internal sealed record SeriesOrder(SalesSeries Series, SeriesSupply Terms, OrderWarning Warnings, OrderReason Reason)
{
    /// <summary>Demand is unusual beyond this many times the usual, or the same share of it, if that is also so many units.</summary>
    private const double UnusualTimes = 1.5, FewUnits = 5;

    /// <summary>A series is at risk if it is expected to miss this share of its demand.</summary>
    private const double RiskyShare = 0.2;

    public double Order { get; init; } = double.NaN;

    public double Value => Order * Series.Listing.UnitCost ?? double.NaN;

    /// <summary>What it would order if it could have any quantity, and placing an order cost nothing.</summary>
    public double Needed { get; init; }

    public Mistake? Fault { get; init; }

    public double OnHand { get; init; } = double.NaN;

    /// <summary>The open orders that arrive before the delivery after this order's.</summary>
    public double OnOrder { get; init; } = double.NaN;

    public int ArrivalStep => Series.StepCount + (int)(Terms.LeadTime ?? 0);

    /// <summary>The periods from now until the delivery after this order's.</summary>
    public int PeriodsCovered { get; init; }

    /// <summary>The demand of those periods together.</summary>
    public DemandRange Demand { get; init; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>What as many open periods have sold of late.</summary>
    public double UsualSales { get; init; } = double.NaN;

    /// <summary>The sales that would be missed before the order arrives, if each period's demand were its mean.</summary>
    public double EarlyShortfall { get; init; }

    public double StockOnArrival { get; init; } = double.NaN;

    public double StockOutChance { get; init; } = double.NaN;

    public double StockOutChanceWithout { get; init; } = double.NaN;

    /// <summary>The planner's order and some larger ones, if its supplier has a least order value.</summary>
    public OrderOption[] Options { get; init; } = [];

    public bool IsUnusual => Order > 0 && Math.Abs(Demand.Mean - UsualSales) >= FewUnits
        && (Demand.Mean > UnusualTimes * UsualSales || UnusualTimes * Demand.Mean < UsualSales);

    public bool IsAtRisk => Reason != OrderReason.Delisted
        && Math.Max(EarlyShortfall, Demand.Mean - OnHand - OnOrder - Order) >= Math.Max(RiskyShare * Demand.Mean, 2);

    public bool NeedsCheck => Warnings != OrderWarning.None || IsAtRisk || IsUnusual;
}
