namespace SimCluster.Fitting;

/// <summary>What a reader of forecasts, orders and backtests should know about how they were made.</summary>
internal static class OrderNotes
{
    public static void Add(NoteBook notes, SalesTable table, FitSettings settings, bool hasYear, Backtest? backtest)
    {
        long promoted = table.Series.Sum(series => (long)series.PromotedSteps.Count);
        if (settings.Kind.Has(LearnerTraits.Forecasts))
        {
            notes.Add("year", hasYear ? 1 : 0, hasYear
                ? "The forecast uses the same weeks of earlier years, as far as they have proved to repeat."
                : "The forecast does not know the seasons of the year. That takes dates, and about 13 months of records.");
            notes.Count("future_promotions", table.Series.Sum(series => (long)series.PromotedSteps.Count(step => step >= table.StepCount)),
                "Promoted periods still to come", "The forecast allows for them.");
        }
        else
        {
            notes.Count("warning_promotions_unused", promoted, "Promoted periods",
                $"{settings.Kind.Name} takes them for ordinary ones. Leave out --algorithm, and the forecast will allow for them.");
        }

        if (settings.Orders is not { } orders)
        {
            return;
        }

        notes.Add("position_levels", table.Series.Count,
            "Levels are for the stock on the shelf and on order together, and last until the next delivery. They have no range.");
        if (orders is { Position: not null, OrderPeriods: { } days } && !days.Contains(table.StepCount % settings.Periods))
        {
            int next = Enumerable.Range(table.StepCount, settings.Periods).First(step => days.Contains(step % settings.Periods));
            notes.Add("warning_not_an_order_period", 1,
                $"{table.StepLabel(table.StepCount)} is period {(table.StepCount % settings.Periods) + 1}, "
                + $"which is not in --order-periods, so every order is 0. The next chance to order is {table.StepLabel(next)}.");
        }

        if (backtest is { EstimatedDemand: > 0 })
        {
            notes.Add("sold_out_estimated", 1, "Where your shelf sold out, the backtest estimates the demand that it missed. "
                + $"That is {backtest.EstimatedDemand / backtest.Fitted.Demand:0.0%} of the demand that was tested.");
        }
    }
}
