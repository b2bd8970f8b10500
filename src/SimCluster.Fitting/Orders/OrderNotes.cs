namespace SimCluster.Fitting;

/// <summary>What a reader of forecasts, orders and backtests should know about how they were made.</summary>
internal static class OrderNotes
{
    /// <summary>Above this share of stock-outs, sales are a poor stand-in for demand.</summary>
    private const double ManySoldOut = 0.1;

    public static void Add(NoteBook notes, SalesTable table, FitSettings settings, PoolFitter fitter)
    {
        long promoted = table.Series.Sum(series => (long)series.PromotedSteps.Count);
        if (settings.Kind.Has(LearnerTraits.Forecasts))
        {
            notes.Add("year", fitter.HasYear ? 1 : 0, fitter.HasYear
                ? "The forecast uses the same weeks of earlier years, as far as they have proved to repeat."
                : "The forecast does not know the seasons of the year. That takes dates, and about 13 months of records.");
            notes.Count("future_promotions", table.Series.Sum(series => (long)series.PromotedSteps.Count(step => step >= table.StepCount)),
                "Promoted periods still to come", "The forecast allows for them.");
        }
        else
        {
            notes.Count("warning_promotions_unused", promoted, "Promoted periods",
                $"{settings.Kind.Name} takes them for ordinary ones. Use --algorithm forecast.");
        }

        if (settings.Orders is not { } orders)
        {
            return;
        }

        notes.Add("position_levels", table.Series.Count,
            "Levels are for the stock on the shelf and on order together, and last until the next delivery. They have no range.");
        notes.Count(
            "warning_no_waste_cost", table.Series.Count(series => orders.TermsOf(series) is { ShelfLife: not null, WasteCost: null }),
            "Series with a shelf life and no cost of waste", "Throwing stock away is then free, so orders run high. Add --waste-cost.");
        if (orders is { Position: not null, OrderPeriods: { } days } && !days.Contains(table.StepCount % settings.Periods))
        {
            int next = Enumerable.Range(table.StepCount, settings.Periods).First(step => days.Contains(step % settings.Periods));
            notes.Add("warning_not_an_order_period", 1,
                $"{table.StepLabel(table.StepCount)} is period {(table.StepCount % settings.Periods) + 1}, "
                + $"which is not in --order-periods, so every order is 0. The next chance to order is {table.StepLabel(next)}.");
        }

        if (fitter.Span is { } span)
        {
            AddSoldOut(notes, table, span);
        }
    }

    private static void AddSoldOut(NoteBook notes, SalesTable table, BacktestSpan span)
    {
        (long stocked, long soldOut) = (0, 0);
        foreach (SalesSeries series in table.Series)
        {
            foreach (SalesRecord record in series.Records.Span)
            {
                bool counts = record.Step >= span.FirstScored && record.Stock > 0;
                (stocked, soldOut) = (stocked + (counts ? 1 : 0), soldOut + (counts && record.SoldOut ? 1 : 0));
            }
        }

        notes.Count(
            soldOut > ManySoldOut * stocked ? "warning_backtest_sold_out" : "backtest_sold_out", soldOut, "Tested records that sold out",
            "The backtest can replay only what was sold, so it is unfair to a rule that stocks for the demand that was missed.");
    }
}
