namespace SimCluster.Core.Supply;

/// <summary>Levels, any reorder points, and their exact cost for an episode.</summary>
internal sealed record PricedLevels(int[] Levels, int[]? ReorderPoints, double Cost);

/// <summary>
/// Looks for the cheapest order-up-to levels by moving them together and then one at a time, from the planner's. It ends where no
/// step helps, or when a fixed amount of work is done, so the answer is the best found and not a proven best.
/// </summary>
internal sealed class LevelSearch(SupplyProblem problem, CancellationToken cancellation)
{
    /// <summary>About half a minute.</summary>
    private const long MostWork = 20_000_000_000;

    private readonly int[] _orderPeriods = [.. Enumerable.Range(0, problem.Periods).Where(problem.Terms.OrdersIn)];
    private readonly Dictionary<string, double> _tried = [];
    private long _work;

    /// <summary>The best levels, or null if even the first ones tried reach too many states.</summary>
    public PricedLevels? Levels()
    {
        int[] levels = PlannersLevels();
        PricedLevels found = Descend([.. levels, .. levels], movesPointsAlone: false);
        int[] none = new int[2 * problem.Periods];
        var never = new PricedLevels(ForEpisode(none), null, Price(none));
        return double.IsFinite(found.Cost) ? (never.Cost < found.Cost ? never : found) with { ReorderPoints = null } : null;
    }

    /// <summary>The best levels with reorder points, which pay where orders have a cost.</summary>
    public PricedLevels? LevelsAndReorderPoints()
    {
        int[] levels = PlannersLevels();
        double mean = Enumerable.Range(0, problem.Periods).Average(period => problem.Demand(period).Mean);
        double economic = Math.Sqrt(2 * problem.Terms.OrderCost * mean / Math.Max(problem.Costs.Holding.ToArray().Average(), 1e-300));
        double most = Math.Min(mean * (problem.Terms.ShelfLife - 1 ?? int.MaxValue), problem.Terms.Capacity ?? int.MaxValue);
        int lot = (int)Math.Min(economic, most), cover = (int)(mean * problem.Periods / _orderPeriods.Length);
        int[] points = [.. levels.Select(level => Math.Max(level - (Math.Min(lot, cover) / 2) - 1, 0))];
        PricedLevels found = Descend([.. levels.Select(level => level + Math.Max(lot - cover, 0)), .. points], movesPointsAlone: true);
        return double.IsFinite(found.Cost) ? found : null;
    }

    private int[] PlannersLevels()
    {
        int[] levels = new int[problem.Periods];
        new Planner(problem.Terms, problem.Costs).Levels(problem.Model.Cdf, levels);
        return levels;
    }

    /// <summary>A rule is the levels followed by the reorder points. A direction lists the entries that move together.</summary>
    private PricedLevels Descend(int[] rule, bool movesPointsAlone)
    {
        int periods = problem.Periods;
        List<int[]> groups =
            _orderPeriods.Length == 1 ? [_orderPeriods] : [_orderPeriods, .. _orderPeriods.Select(period => new[] { period })];
        List<int[]> directions = [];
        foreach (int[] levels in groups)
        {
            int[] points = [.. levels.Select(period => periods + period)];
            directions.AddRange(movesPointsAlone ? [[.. levels, .. points], levels, points] : [[.. levels, .. points]]);
        }

        _work = 0;
        double cost = Price(rule);
        for (double before = double.PositiveInfinity; cost < before;)
        {
            before = cost;
            foreach (int[] direction in directions)
            {
                Follow(direction, -1);
                Follow(direction, 1);
            }
        }

        return new PricedLevels(ForEpisode(rule[..periods]), ForEpisode(rule[periods..]), cost);

        // Strides double while they help. A stride that changes nothing doubles too, since rounding to packs makes the cost flat in places.
        void Follow(int[] direction, int sign)
        {
            for (int stride = 1; _work < MostWork;)
            {
                int[] moved = [.. rule.Select((value, index) => direction.Contains(index) ? Math.Max(value + (sign * stride), 0) : value)];
                moved = [.. moved.Select((value, index) => Math.Min(value, moved[index % periods]))];
                double price = Price(moved);
                if (price < cost * (1 - 1e-8))
                {
                    (rule, cost, stride) = (moved, price, 2 * stride);
                }
                else if (price <= cost * (1 + 1e-8) && stride < 2 * problem.Terms.LeastOrder)
                {
                    stride *= 2;
                }
                else
                {
                    return;
                }
            }
        }
    }

    private int[] ForEpisode(int[] values) =>
        [.. Enumerable.Range(0, problem.Costs.Periods).Select(period => values[period % values.Length])];

    private double Price(int[] rule)
    {
        string key = string.Join(',', rule);
        if (!_tried.TryGetValue(key, out double cost))
        {
            var upTo = new OrderUpTo(rule[..problem.Periods], rule[problem.Periods..]);
            cost = _tried[key] = RuleCost.Of(upTo, problem, out long work, cancellation) ?? double.PositiveInfinity;
            _work += work;
        }

        return cost;
    }
}
