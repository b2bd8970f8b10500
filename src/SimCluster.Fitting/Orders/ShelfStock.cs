namespace SimCluster.Fitting;

/// <summary>Puts the stock of a position on a shelf, by age.</summary>
internal static class ShelfStock
{
    /// <summary>Stock that expires later than this many periods from now can change no order.</summary>
    private const int Soon = 56;

    /// <summary>A lot that will soon expire needs a shelf that tells ages apart, even if nobody gave a shelf life.</summary>
    public static SalesSeries WithRoomForLots(SalesSeries series, ShelfPosition? position, SeriesSupply terms) =>
        terms.ShelfLife is null && position?.Lots.Any(lot => lot.LastStep - series.StepCount is >= 0 and < Soon) == true
            ? series with { Supply = (series.Supply ?? SeriesSupply.None) with { ShelfLife = 2 * Soon } }
            : series;

    /// <summary>Gives the units that can still be sold, and what is wrong with the rest.</summary>
    public static (double OnHand, OrderWarning Warnings) Fill(Shelf shelf, Lot[] lots, SalesSeries series, StockGrid grid)
    {
        (int now, double onHand, OrderWarning warnings) = (series.StepCount, 0, OrderWarning.None);
        foreach (Lot lot in lots.Where(lot => lot.Quantity > 0).OrderBy(lot => (lot.Age ?? lot.LastStep) is not null))
        {
            int? age = lot.LastStep is { } last ? Math.Max(shelf.Rules.Terms.Ages - 1 - (last - now), 0) : lot.Age;
            double steps = InSteps(lot.Quantity, grid);
            bool isGood = !(lot.LastStep < now) && (age is { } known ? shelf.Put(steps, known) : PutUndated(shelf, steps, series, grid));
            (onHand, warnings) = isGood ? (onHand + lot.Quantity, warnings) : (onHand, OrderWarning.ExpiredStock);
        }

        double missing = -lots.Where(lot => lot.Quantity < 0).Sum(lot => lot.Quantity);
        shelf.Sell(InSteps(missing, grid));
        return (Math.Max(onHand - missing, 0), warnings | (missing > 0 ? OrderWarning.NegativeStock : 0));
    }

    /// <summary>Enters an open order, which is overdue if it is due below 0 periods ahead. A shelf with no book takes it at once.</summary>
    public static void Expect(Shelf shelf, double quantity, int ahead)
    {
        if (shelf.Book.Entries.IsEmpty)
        {
            shelf.Put(quantity, age: 0);
        }
        else if (ahead < 0)
        {
            shelf.Await(quantity, delay: -ahead);
        }
        else
        {
            shelf.Expect(quantity, Math.Min(ahead, Math.Max(shelf.Rules.Terms.LeadTime - 1, 0)));
        }
    }

    /// <summary>The cap keeps the sum of a year's deliveries within an integer, and is far above any demand on the grid.</summary>
    public static double InSteps(double quantity, StockGrid grid) => Math.Min(grid.InSteps(quantity), 4_000_000);

    /// <summary>
    /// Plays the latest records on the shelf: whatever a morning's stock has over what was left is that day's delivery. Stock that they do
    /// not explain is taken to be from the last day on which one could come.
    /// </summary>
    private static bool PutUndated(Shelf shelf, double quantity, SalesSeries series, StockGrid grid)
    {
        (SupplyTerms terms, int now, int periods) = (shelf.Rules.Terms, series.StepCount, shelf.Rules.Costs.Periods);
        var counted = series.AllRecords().TakeLast(terms.Ages > 1 ? 2 * terms.Ages : 0).Where(record => double.IsFinite(record.Stock))
            .ToDictionary(record => record.Step);
        for (int step = Math.Max(now - (2 * terms.Ages), 0); step < now && counted.Count > 0; step++)
        {
            if (counted.TryGetValue(step, out SalesRecord record))
            {
                double opening = InSteps(record.Stock, grid);
                shelf.Sell(shelf.OnHand - opening);
                shelf.Put(Math.Max(opening - shelf.OnHand, 0), age: 0);
                shelf.Sell(InSteps(record.Sales, grid));
            }

            shelf.Expire();
        }

        shelf.Sell(shelf.OnHand - quantity);
        int lastDelivery =
            Enumerable.Range(1, periods).First(age => terms.OrdersIn((((now - age - terms.LeadTime) % periods) + periods) % periods));
        return shelf.Put(Math.Max(quantity - shelf.OnHand, 0), lastDelivery) || shelf.OnHand > 0;
    }
}
