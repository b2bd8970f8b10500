namespace SimCluster.Sales;

/// <summary>What the product master says of a series, besides its costs and terms of supply. Each is null where it is not given.</summary>
/// <param name="Supplier">Its name.</param>
/// <param name="UnitCost">What the shop pays for a unit.</param>
/// <param name="Price">What a customer usually pays.</param>
/// <param name="MinOrderValue">The least that its supplier takes an order for from one location.</param>
/// <param name="Like">The product whose sales a new one starts from.</param>
/// <param name="FirstStep">The first step on which it is sold.</param>
/// <param name="LastStep">The last.</param>
internal sealed record Listing(
    string? Supplier = null, double? UnitCost = null, double? Price = null, double? MinOrderValue = null, string? Like = null,
    int? FirstStep = null, int? LastStep = null)
{
    /// <summary>A product is new for so many days, and until then its own sales are too few to go by.</summary>
    public const int DaysNew = 56;

    public static Listing None { get; } = new();
}

/// <summary>Works a series' costs out from its unit cost and its price, wherever the user has given no such cost.</summary>
internal sealed record ListedCosts(bool HasHolding, bool HasLostSale, double YearlyRate = ListedCosts.UsualRate)
{
    public const double UsualRate = 0.25;

    public SalesTable AddTo(SalesTable table) => table with { Series = [.. table.Series.Select(series => AddTo(series, table.Dates))] };

    private SalesSeries AddTo(SalesSeries series, StepDates dates)
    {
        if (series.Listing.UnitCost is not { } cost)
        {
            return series;
        }

        double? margin = HasLostSale ? null : series.UsualPrice - cost;
        return series with
        {
            HoldingCost = series.HoldingCost ?? (HasHolding ? null : YearlyRate * cost / dates.StepsPerYear),
            LostSaleCost = series.LostSaleCost ?? (margin > 0 ? Math.Round(margin.Value, 9) : null),
        };
    }
}
