namespace SimCluster.Reports;

/// <summary>The costs, caps and terms of supply that the levels rest on, in sentences.</summary>
internal static class FitAssumptions
{
    public static string Of(FitResult fit)
    {
        SalesSeries[] all = [.. fit.Series.Select(series => series.Series)];
        string holding = Cost(all.Select(series => series.HoldingCost), fit.Settings.Holding);
        string lostSale = Cost(all.Select(series => series.LostSaleCost), fit.Settings.LostSale);
        string cap = all.Any(series => series.MaxStock is not null) ? " Some series have a max-stock of their own, which caps their levels."
            : fit.Settings.MaxStock is { } most ? $" No level may be above {FitText.Quantity(most)}."
            : "";
        return $"The levels assume that an item left over at the end of a period costs {holding}, and a lost sale {lostSale}.{cap}"
            + OfSupply(fit.Settings.Orders, all);
    }

    public static string Of(FitResult fit, SeriesFit series) =>
        $"An item left over costs {Cost([series.Series.HoldingCost], fit.Settings.Holding)}, and a lost sale "
        + $"{Cost([series.Series.LostSaleCost], fit.Settings.LostSale)}. No level above {FitText.Quantity(series.MaxStock)} was considered."
        + OfSupply(fit.Settings.Orders, [series.Series])
        + (series.Series.HasStockData ? "" : " It has no record of stock, so its sales were taken for its demand.");

    private static string OfSupply(OrderSettings? orders, SalesSeries[] all)
    {
        if (orders is null)
        {
            return " An order is taken to arrive at once.";
        }

        SeriesSupply[] terms = [.. all.Select(orders.TermsOf).Distinct()];
        string days =
            orders.OrderPeriods is { } some ? $"in periods {string.Join(", ", some.Select(period => period + 1))}" : "in any period";
        string expiry = terms.All(one => one.ShelfLife is null) ? "Nothing expires"
            : $"Where goods expire, their life in periods is {Of(one => one.ShelfLife)}, and an item that does costs "
                + Of(one => one.WasteCost ?? 0);
        return $" Orders are placed {days}, with a lead time of {Of(one => one.LeadTime ?? 0)} and a pack size of "
            + $"{Of(one => one.PackSize ?? 1)}, and placing one costs {Of(one => one.OrderCost ?? 0)}. {expiry}."
            + (terms.All(one => one.Capacity is null) ? "" : $" Stock and open orders together are at most {Of(one => one.Capacity)}.");

        string Of(Func<SeriesSupply, double?> term) => Cost(terms.Select(term).Where(value => value is not null), byPeriod: null);
    }

    /// <summary>A series' own cost, where it has one, replaces the flag's.</summary>
    private static string Cost(IEnumerable<double?> own, double[]? byPeriod)
    {
        double[] costs = [.. own.Distinct().SelectMany(cost => cost is { } one ? [one] : byPeriod!)];
        (string least, string most) = (FitText.Quantity(costs.Min()), FitText.Quantity(costs.Max()));
        return least == most ? least : $"{least} to {most} (by {(own.Any(cost => cost is not null) ? "series" : "period")})";
    }
}
