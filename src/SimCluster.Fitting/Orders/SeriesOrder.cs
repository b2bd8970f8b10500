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

    public static SeriesOrder Of(SeriesLearner learner, SupplySetup supply, FitSettings settings, int now, long? lastOneOff)
    {
        (SalesSeries series, StockGrid grid, SupplyTerms terms) = (learner.Series, learner.Grid, supply.Terms);
        bool learnsPeriodsApart = learner.Learner is not ForecastLearner && settings.Learner.Estimator == Estimator.PeriodWise;
        ShelfPosition? position = settings.Orders!.Position!.For(series);
        lastOneOff = new[] { lastOneOff, (learner.Learner as ForecastLearner)?.Forecaster.LastOneOff }.Max();
        OrderWarning warnings = OrderWarnings.On(series, now, learnsPeriodsApart ? settings.Periods : 1, lastOneOff);
        if (position is null)
        {
            return new SeriesOrder(series, warnings | OrderWarning.NoPosition);
        }

        (int episode, int period) = Math.DivRem(now, settings.Periods);
        double[] due = [.. position.Due.Take(terms.LeadTime + 1)];
        int age = position.Age ?? AgeOfLastDelivery(terms, period, settings.Periods);
        bool hasExpired = age >= terms.ShelfLife && position.OnHand > 0;
        double onHand = hasExpired ? 0 : Math.Max(position.OnHand, 0);
        warnings |= (hasExpired ? OrderWarning.ExpiredStock : 0) | (position.OnHand < 0 ? OrderWarning.NegativeStock : 0);
        var known = new SeriesOrder(series, warnings)
        {
            Order = 0,
            OnHand = onHand,
            OnOrder = due.Sum(),
            LeadTime = terms.LeadTime,
            PackSize = settings.Orders.TermsOf(series).PackSize ?? 1,
        };
        if (!learner.HasRecords)
        {
            return known;
        }

        int[] byAge = new int[terms.Ages];
        byAge[Math.Min(age, terms.Ages - 1)] = Steps(onHand);
        var shelf = new ShelfView(byAge, [.. due.Select(Steps)]);
        CdfTable model = learner.ModelFrom(episode, terms);
        double wanted = supply.OrdersIn(period) ? supply.QuantityOf(supply.Planner.Order(model, period, shelf)) : 0;
        double room = supply.Capacity - grid.InSteps(onHand + position.Due.Sum());
        double packs = Math.Max(
            Math.Min(Math.Ceiling((wanted / supply.Pack) - RealShelf.Rounding), Math.Floor((room / supply.Pack) + RealShelf.Rounding)), 0);
        OrderOutlook outlook = supply.Planner.Outlook(model, period, shelf, (int)Math.Round(packs * supply.Pack));
        double chanceWithout = supply.Planner.Outlook(model, period, shelf, 0).StockOutChance;
        model = learner.ModelFrom(episode, terms, periodByPeriod: true);
        return known with
        {
            Order = (double)((decimal)packs * (decimal)known.PackSize),
            PeriodsCovered = outlook.Periods,
            Demand = InUnits(outlook.MeanDemand, outlook.Low, outlook.High),
            ByPeriod = [.. supply.Planner.DemandByPeriod(model, period, Math.Min(outlook.Periods, MostPeriodsShown))
                .Select(each => InUnits(each.Mean, each.Low, each.High))],
            StockOnArrival = outlook.StockOnArrival * grid.Step,
            StockOutChance = outlook.StockOutChance,
            StockOutChanceWithout = chanceWithout,
        };

        // The cap keeps the sum of a year's deliveries within an integer, and is far above any demand on the grid.
        int Steps(double quantity) => (int)Math.Min(Math.Round(grid.InSteps(quantity)), 4_000_000);

        DemandRange InUnits(double mean, int low, int high) => new(mean * grid.Step, grid.InUnits(low), grid.InUnits(high));
    }

    private static int AgeOfLastDelivery(SupplyTerms terms, int period, int periods) =>
        Enumerable.Range(1, periods).First(age => terms.OrdersIn((((period - age - terms.LeadTime) % periods) + periods) % periods));
}
