namespace SimCluster.Fitting;

/// <summary>The mean of some demand and its 80% interval, in the user's units.</summary>
internal readonly record struct DemandRange(double Mean, double Low, double High);

/// <summary>
/// What to order for one series after its last record, and why. Quantities are in the user's units, and NaN where unknown.
/// </summary>
internal sealed record SeriesOrder(SalesSeries Series, OrderWarning Warnings)
{
    private const int MostPeriodsShown = 56;

    public double Order { get; init; } = double.NaN;

    public double OnHand { get; init; } = double.NaN;

    /// <summary>The open orders that arrive no later than this one would.</summary>
    public double OnOrder { get; init; } = double.NaN;

    public int LeadTime { get; init; }

    public double PackSize { get; init; } = 1;

    /// <summary>The periods from now until the delivery after this order's.</summary>
    public int PeriodsCovered { get; init; }

    /// <summary>The demand of those periods together.</summary>
    public DemandRange Demand { get; init; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>The demand of each of them, or of the first ones if they are many.</summary>
    public DemandRange[] ByPeriod { get; init; } = [];

    public double StockOnArrival { get; init; } = double.NaN;

    public double StockOutChance { get; init; } = double.NaN;

    public double StockOutChanceWithout { get; init; } = double.NaN;

    /// <summary>Puts the position on the shelf of a player that has read every record, and takes the order that it then places.</summary>
    public static SeriesOrder Of(SeriesPlayer player, FitSettings settings, int now, long? lastOneOff)
    {
        (SalesSeries series, StockGrid grid, ILearner learner) = (player.Series, player.Grid, player.Player.Learner);
        bool learnsPeriodsApart = learner is not ForecastLearner && settings.Learner.Estimator == Estimator.PeriodWise;
        lastOneOff = new[] { lastOneOff, (learner as ForecastLearner)?.Latest.LastOneOff }.Max();
        OrderWarning warnings = OrderWarnings.On(series, now, learnsPeriodsApart ? settings.Periods : 1, lastOneOff);
        if (settings.Orders!.Position!.For(series) is not { } position)
        {
            return new SeriesOrder(series, warnings | OrderWarning.NoPosition);
        }

        (int episode, int period) = Math.DivRem(now, settings.Periods);
        Shelf shelf = player.Player.Shelf;
        (ShelfRules rules, int leadTime) = (shelf.Rules, shelf.Rules.Terms.LeadTime);
        bool isGood = shelf.Put(Steps(position.OnHand), position.Age ?? AgeOfLastDelivery(rules.Terms, period, settings.Periods));
        warnings |= position.OnHand < 0 ? OrderWarning.NegativeStock : position.OnHand > 0 && !isGood ? OrderWarning.ExpiredStock : 0;
        var known = new SeriesOrder(series, warnings)
        {
            Order = 0,
            OnHand = isGood ? Math.Max(position.OnHand, 0) : 0,
            OnOrder = position.Due.Take(leadTime + 1).Sum(),
            LeadTime = leadTime,
            PackSize = settings.Orders.TermsOf(series).PackSize ?? 1,
        };
        if (!player.HasRecords)
        {
            return known;
        }

        // A real book may also hold an order that comes together with this one, and later ones that only take up room.
        var view = new ShelfView(
            shelf.View(new int[shelf.ViewLength]).ByAge, [.. position.Due.Take(leadTime + 1).Select(due => (int)Math.Round(Steps(due)))]);
        shelf.Delivery = position.Due.Sum(Steps);
        double ordered = rules.OrdersIn(period) ? shelf.Allowed(player.Planning!.Wanted(episode, period, view)) : 0;
        using var buffer = ModelBuffer.Rent();
        CdfTable model = player.Model(episode, buffer);
        OrderOutlook outlook = rules.Planner.Outlook(model, period, view, (int)Math.Round(ordered));
        return known with
        {
            Order = (double)((decimal)Math.Round(ordered / rules.Pack) * (decimal)known.PackSize),
            PeriodsCovered = outlook.Periods,
            Demand = InUnits(outlook.MeanDemand, outlook.Low, outlook.High),
            StockOnArrival = outlook.StockOnArrival * grid.Step,
            StockOutChance = outlook.StockOutChance,
            StockOutChanceWithout = rules.Planner.Outlook(model, period, view, 0).StockOutChance,
            ByPeriod =
            [
                .. rules.Planner.DemandByPeriod(
                    player.Model(episode, buffer, isByPeriod: true), period, Math.Min(outlook.Periods, MostPeriodsShown))
                    .Select(each => InUnits(each.Mean, each.Low, each.High)),
            ],
        };

        // The cap keeps the sum of a year's deliveries within an integer, and is far above any demand on the grid.
        double Steps(double quantity) => Math.Clamp(grid.InSteps(quantity), 0, 4_000_000);

        DemandRange InUnits(double mean, int low, int high) => new(mean * grid.Step, grid.InUnits(low), grid.InUnits(high));
    }

    private static int AgeOfLastDelivery(SupplyTerms terms, int period, int periods) =>
        Enumerable.Range(1, periods).First(age => terms.OrdersIn((((period - age - terms.LeadTime) % periods) + periods) % periods));
}
