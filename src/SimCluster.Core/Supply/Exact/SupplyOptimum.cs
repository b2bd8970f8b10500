using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>The best orders for known demand, and what any other order costs over them. Threads may share one.</summary>
internal sealed class SupplyOptimum : IOrderRule
{
    private readonly SupplyProblem _problem;
    private readonly PeriodTable[] _tables;
    private readonly IBeyondBounds _beyond;
    private readonly bool[] _ordersIn;

    private SupplyOptimum(SupplyProblem problem, StateBounds bounds, ValueIteration solved)
    {
        (_problem, _tables, Bounds) = (problem, solved.Tables, bounds);
        _ordersIn = [.. Enumerable.Range(0, problem.Costs.Periods).Select(problem.Terms.OrdersIn)];
        Cost = solved.CostPerPeriod * problem.Costs.Periods;
        _beyond = problem.Terms.ShelfLife is null
            ? new SellingDown(problem, _tables, bounds.Position, solved.CostPerPeriod)
            : new SampledReturn(problem, _tables, solved.CostPerPeriod);
    }

    /// <summary>The least long-run cost of an episode.</summary>
    public double Cost { get; }

    public StateBounds Bounds { get; }

    public IReadOnlyList<PeriodTable> Tables => _tables;

    public int States => _tables.Sum(table => table.States.Count);

    public static SupplySize SizeOf(DemandModel demand, InventoryCosts costs, SupplyTerms terms) =>
        SupplySize.Of(new SupplyProblem(demand, costs, terms));

    /// <summary>Solves a problem whose <see cref="SupplySize.IsSolvable"/> is true.</summary>
    public static SupplyOptimum Solve(DemandModel demand, InventoryCosts costs, SupplyTerms terms, CancellationToken cancellation = default)
    {
        var problem = new SupplyProblem(demand, costs, terms);
        return SupplySize.Of(problem).IsSolvable
            ? Solve(problem, StateBounds.For(problem), cancellation)
            : throw new ArgumentException("The problem is too large, or has no optimum. Ask SizeOf first.");
    }

    /// <summary>Starts from the given bounds, and widens them for as long as the best orders press against them.</summary>
    public static SupplyOptimum Solve(SupplyProblem problem, StateBounds bounds, CancellationToken cancellation)
    {
        while (true)
        {
            var solved = new ValueIteration(problem, bounds, cancellation);
            if (!solved.PressesOnBounds())
            {
                return new SupplyOptimum(problem, bounds, solved);
            }

            bounds = bounds.Wider(problem.Terms);
            if (SupplySize.Of(problem, bounds) is { IsSolvable: false } size)
            {
                throw new BadInputException("supply", $"The exact optimum turns out to need {size.Describe()} {SupplySize.Cure}");
            }
        }
    }

    public int Order(int period, ShelfView shelf)
    {
        Span<int> line = stackalloc int[_problem.Width + 1];
        _problem.Read(shelf, line);
        return _tables[period % _tables.Length].OrderFor(line, _problem.Terms);
    }

    /// <summary>
    /// What an order adds to all future costs, over the best order. Beyond the bounds it is the cost of following the shelf until it is
    /// back within them. So too large an order is charged in full when it is placed, even if a run ends before the stock has sold.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Advantage(int period, ShelfView shelf, int ordered)
    {
        period %= _tables.Length;
        if (!_ordersIn[period])
        {
            return 0;
        }

        PeriodTable table = _tables[period];
        Span<int> line = stackalloc int[_problem.Width + 1];
        _problem.Read(shelf, line);
        if (!table.States.Holds(line))
        {
            int own = table.OrderFor(line, _problem.Terms);
            return ordered == own ? 0 : Math.Max(_beyond.CostOf(period, line, ordered) - _beyond.CostOf(period, line, own), 0);
        }

        int state = table.States.IndexOf(line), choice = table.FirstChoice[state] + (ordered / _problem.Terms.PackSize);
        return choice < table.FirstChoice[state + 1]
            ? table.Advantages[choice]
            : Math.Max(_beyond.CostOf(period, line, ordered) - table.Values[state], 0);
    }

    /// <summary>
    /// Adds each period's advantage to a total, for an episode on a shelf with no shelf life. The tables are larger than the processor's
    /// caches, and fetching all the periods' entries together takes little longer than fetching one.
    /// </summary>
    /// <param name="total">What they are added to.</param>
    /// <param name="stocks">What each period was left with.</param>
    /// <param name="arrivals">What arrives in each period and in the lead time after the last, which includes every order.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddAdvantages(double total, ReadOnlySpan<int> stocks, ReadOnlySpan<int> arrivals)
    {
        (int leadTime, int pack, int isPeriodic) = (_problem.Terms.LeadTime, _problem.Terms.PackSize, _tables.Length == 1 ? 0 : -1);
        Span<int> places = stackalloc int[stocks.Length];
        for (int period = 0; period < places.Length; period++)
        {
            places[period] = _tables[period & isPeriodic].States.Find(stocks[period], arrivals.Slice(period, leadTime));
        }

        for (int period = 0; period < places.Length; period++)
        {
            (int[] first, int state, int ordered) = (_tables[period & isPeriodic].FirstChoice, places[period], arrivals[period + leadTime]);
            int choice = state < 0 ? -1 : first[state] + (pack == 1 ? ordered : ordered / pack);
            places[period] = state >= 0 && choice < first[state + 1] && _ordersIn[period] ? choice : -1;
        }

        for (int period = 0; period < places.Length; period++)
        {
            total += places[period] >= 0 ? _tables[period & isPeriodic].Advantages[places[period]]
                : !_ordersIn[period] ? 0
                : Advantage(period, new ShelfView(stocks.Slice(period, 1), arrivals.Slice(period, leadTime)), arrivals[period + leadTime]);
        }

        return total;
    }
}
