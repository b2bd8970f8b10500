namespace SimCluster.Reports;

/// <summary>The costs, caps and terms of supply that the levels rest on, in sentences.</summary>
internal static class FitAssumptions
{
    public static string Of(FitResult fit)
    {
        SalesSeries[] all = [.. fit.Table.Series.Where(series => series.Fault is null)];
        string cap = fit.Settings.Orders is not null ? ""
            : all.Any(series => series.MaxStock is not null) ? " Some series have a max-stock of their own, which caps their levels."
            : fit.Settings.MaxStock is { } most ? $" No level may be above {FitText.Quantity(most)}."
            : "";
        return $"It is assumed that an item left over at the end of a period costs {OfCosts(fit, all)}.{cap}{OfSupply(fit, all)}";
    }

    public static string Of(FitResult fit, SeriesFit series) => series.Series.Fault is not null ? ""
        : $"An item left over costs {OfCosts(fit, [series.Series])}."
        + (fit.Settings.Orders is null ? $" No level above {FitText.Quantity(series.MaxStock)} was considered." : "")
        + OfSupply(fit, [series.Series])
        + (series.Series.HasStockData ? "" : " It has no record of stock, so its sales were taken for its demand.");

    private static string OfCosts(FitResult fit, SalesSeries[] all)
    {
        InventoryCosts[] costs =
            [.. all.DistinctBy(series => (series.HoldingCost, series.LostSaleCost, series.Supply?.ShelfLife)).Select(fit.Settings.CostsOf)];
        return $"{Range(costs.SelectMany(each => each.Holding.ToArray()))}, "
            + $"and a lost sale {Range(costs.SelectMany(each => each.LostSale.ToArray()))}";
    }

    private static string OfSupply(FitResult fit, SalesSeries[] all)
    {
        if (fit.Settings.Orders is not { } orders)
        {
            return " An order is taken to arrive at once.";
        }

        SeriesSupply[] terms = [.. all.Select(orders.TermsOf)];
        string[] days = [.. terms.Select(one => one.OrderPeriodsAmong(fit.Settings.Periods, orders.OrderPeriods) is { } some
            ? $"in periods {string.Join(", ", some.Select(fit.Table.PeriodLabel))}"
            : "in any period").Distinct().Take(2)];
        SeriesSupply[] perishable = [.. terms.Where(one => one.ShelfLife is not null)];
        return $" Orders are placed {(days is [var same] ? same : "on each product's own days")}, with a lead time of "
            + $"{Range(terms.Select(one => one.LeadTime ?? 0))} and a pack size of {Range(terms.Select(one => one.PackSize ?? 1))}."
            + IfAny(" Placing one costs", one => one.OrderCost)
            + IfAny(" The mean delay in periods is", one => Math.Round(Delays.Of(one.Late).Mean, 2))
            + IfAny(" The percentage of an order that is missing on average is", one => Math.Round(100 * one.Short?.MeanLoss() ?? 0, 1))
            + IfAny(" The least order is", one => one.MinOrder)
            + IfAny(" Stock and open orders together are at most", one => one.Capacity)
            + (perishable.Length == 0 ? " Nothing expires."
                : $" The shelf life in periods is {Range(perishable.Select(one => one.ShelfLife!.Value))}, and an item that expires costs "
                    + $"{Range(perishable.Select(one => one.WasteCost ?? 0))}.");

        string IfAny(string words, Func<SeriesSupply, double?> term) =>
            terms.Any(one => term(one) > 0) ? $"{words} {Range(terms.Select(term).OfType<double>())}." : "";
    }

    private static string Range(IEnumerable<double> values) =>
        (FitText.Quantity(values.Min()), FitText.Quantity(values.Max())) is var (least, most) && least == most ? least
            : $"{least} to {most}";
}
