namespace SimCluster.Fitting;

/// <summary>What a reader of forecasts, orders and backtests should know about how they were made.</summary>
internal static class OrderNotes
{
    /// <summary>Whether most series miss three open days before the day of the order, or two longer steps.</summary>
    public static bool AreSalesOld(SalesTable table)
    {
        IEnumerable<int> gap = Enumerable.Range(table.SalesEnd, table.StepCount - table.SalesEnd);
        int allowed = table.Dates.IsDaily ? 2 : 1;
        return 2 * table.Series.Count(series => gap.Count(step => !series.IsShut(step)) > allowed) > table.Series.Count;
    }

    public static void Add(NoteBook notes, SalesTable table, FitSettings settings, bool hasYear, Backtest? backtest)
    {
        long promoted = table.Series.Sum(series => (long)series.PromotedSteps.Length);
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

        if (table.StepCount > table.SalesEnd)
        {
            bool areOld = AreSalesOld(table);
            notes.Add(areOld ? "warning_old_sales" : "sales_end", table.StepCount - table.SalesEnd,
                $"{(areOld ? "The sales are out of date. They" : "The sales")} stop on {table.StepLabel(table.SalesEnd - 1)}, "
                + $"and --as-of is {table.StepLabel(table.StepCount)}.{(areOld ? " Check the export before you send these orders." : "")}");
        }

        if (settings.Orders is not { } orders)
        {
            return;
        }

        if (orders.OwnLearner is not null)
        {
            notes.Add("own_learner", 1, $"Your learner {Wording.Quote(settings.Orderer)} places the orders. The levels, the demand to "
                + $"cover and the chances of a stock-out are still those of {settings.Learner.Algorithm}.");
        }

        notes.Add("position_levels", table.Series.Count,
            "Levels are for the stock on the shelf and on order together, and last until the next delivery. They have no range.");
        SalesSeries[] instant = [.. table.Series.Where(series => series.Fault is null && orders.TermsOf(series).LeadTime is null)];
        notes.Count("warning_no_lead_time", instant.Length, "Series with no lead time",
            "A lead time of 0 was taken, as if an order arrived before the day's first sale. "
            + $"Give one with --lead-time, or in the cost file. One is {instant.FirstOrDefault()?.Name}.");
        if (orders is { OrderDays: null, OrderPeriods: { } numbered } && table.Dates.IsDaily && table.Dates.Weekless is null)
        {
            string names = string.Join(',', numbered.Select(period => $"{table.DateOf(period):ddd}").Distinct());
            notes.Add("warning_numbered_order_days", numbered.Length, "The numbers in --order-periods count from the file's first date, "
                + $"so they will mean other days when the export starts on another. Give --order-periods {names} instead.");
        }

        if (orders is { Position: not null, OrderPeriods: { } days } && !days.Contains(table.StepCount % settings.Periods)
            && table.Series.All(series => series.Supply is null or { OrderPeriods: null, DeliveryPeriods: null }))
        {
            int next = Enumerable.Range(table.StepCount, settings.Periods).First(step => days.Contains(step % settings.Periods));
            notes.Add(
                "warning_not_an_order_period", 1, $"{table.StepLabel(table.StepCount)} is not in --order-periods, so every order is 0. "
                + $"The next chance to order is {table.StepLabel(next)}.");
        }

        notes.Count("backtest_without_least_values", backtest is null ? 0 : table.Series.Count(series => series.Listing.MinOrderValue > 0),
            "Series whose supplier has a least order value", "The backtest leaves that out, for both rules.");
        if (backtest is { EstimatedDemand: > 0 })
        {
            notes.Add("sold_out_estimated", 1, "Where your shelf sold out, the backtest estimates the demand that it missed. "
                + $"That is {backtest.EstimatedDemand / backtest.Fitted.Demand:0.0%} of the demand that was tested.");
        }
    }
}
