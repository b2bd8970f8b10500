namespace SimCluster.Fitting;

/// <summary>Tonight's shelf of one series, as it is put to the planner. Quantities are in steps of its grid.</summary>
internal sealed class OrderQuestion : IDisposable
{
    private readonly ModelBuffer _orderBuffer = ModelBuffer.Rent(), _outlookBuffer = ModelBuffer.Rent();
    private readonly CdfTable _toOrderBy, _bestEstimate;
    private readonly int _period, _overdue;
    private readonly int[] _byAge;

    /// <summary>
    /// Stock that is due within this order's cover makes two questions, and the larger answer stands. One takes that stock to come with the
    /// order, and the other asks the order to last only until it does.
    /// </summary>
    private readonly (Planner Planner, int[] Due)[] _parts;

    /// <param name="player">It has read every record, and has the stock on its shelf.</param>
    /// <param name="open">The open orders, by the periods until they come. Those below 0 are overdue by so many.</param>
    /// <param name="now">The step of the order.</param>
    public OrderQuestion(SeriesPlayer player, (double Quantity, int Ahead)[] open, int now)
    {
        Shelf shelf = player.Player.Shelf;
        (ShelfRules rules, int leadTime) = (shelf.Rules, shelf.Rules.Terms.LeadTime);
        (int episode, _period) = Math.DivRem(now, rules.Costs.Periods);
        (Planner planner, _overdue) = (rules.PlannerFor(episode), rules.Terms.Late.Longest);
        (_byAge, Cover) =
            (shelf.View(new int[shelf.ViewLength]).ByAge.ToArray(), planner.Terms.PeriodsToCover(_period, planner.Costs.Periods));
        _parts = [(planner, Due(upTo: Cover - 1))];
        if (open.Where(order => order.Ahead > leadTime && order.Ahead < Cover).Min(order => (int?)order.Ahead) is { } next)
        {
            Closures closures = rules.Closures ?? new Closures([]);
            _parts = [.. _parts, (closures.PlannerFrom(rules, now - _period, extraChance: now + next - leadTime)!, Due(upTo: leadTime))];
        }

        Planner longest = _parts.MaxBy(part => part.Planner.Costs.Periods).Planner;
        _toOrderBy = player.Planning!.ModelFor(longest, episode, player.Explores, _orderBuffer);
        _bestEstimate = player.Planning.ModelFor(longest, episode, explores: false, _outlookBuffer);

        int[] Due(int upTo) =>
        [
            .. Enumerable.Range(0, leadTime + 1).Select(ahead => Sum(each => each <= upTo && Math.Min(each, leadTime) == ahead)),
            .. Enumerable.Range(0, _overdue).Select(delay => Sum(each => delay > 0 && each == -delay)),
        ];

        int Sum(Func<int, bool> comes) => (int)Math.Round(open.Where(order => comes(order.Ahead)).Sum(order => order.Quantity));
    }

    /// <summary>The periods from now until the delivery after this order's.</summary>
    public int Cover { get; }

    public int Order() => _parts.Max(part => part.Planner.Order(_toOrderBy, _period, ViewWith(part.Due)));

    public OrderCurve Curve() =>
        _parts.Select(part => part.Planner.Price(_toOrderBy, _period, ViewWith(part.Due), new())).MaxBy(curve => curve.Best)!;

    /// <summary>What it would order on other terms.</summary>
    public int OrderIf(Func<SupplyTerms, SupplyTerms> change) => _parts.Max(part =>
        new Planner(change(part.Planner.Terms), part.Planner.Costs).Order(_toOrderBy, _period, ViewWith(part.Due)));

    /// <inheritdoc cref="Planner.CostsOf"/>
    public double[] CostsOf(int[] orders) => _parts
        .Select(part => part.Planner.CostsOf(orders, _toOrderBy, _period, ViewWith(part.Due))).MinBy(costs => costs.Min())!;

    public OrderOutlook Outlook(int order) => _parts
        .Select(part => part.Planner.Outlook(_bestEstimate, _period, ViewWith(part.Due), order))
        .Aggregate((whole, part) => whole with { StockOutChance = Math.Max(whole.StockOutChance, part.StockOutChance) });

    public void Dispose()
    {
        _orderBuffer.Dispose();
        _outlookBuffer.Dispose();
    }

    private ShelfView ViewWith(int[] open) => new(_byAge, open, _overdue);
}
