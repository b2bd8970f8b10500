namespace SimCluster.Core.Supply;

/// <summary>
/// The exact optimum's orders, in place of the planner's, for a small shelf whose demand is known. The planner can be far off where the
/// best orders fall into a cycle with the stock's expiry, or where one order leaves no room for the next.
/// </summary>
internal sealed class SmallOptimum : IOrderRule
{
    private readonly SupplyProblem _problem;
    private readonly PeriodTable[] _tables;

    /// <summary>It keeps only the orders, since a fleet may have thousands of different shelves.</summary>
    private SmallOptimum(SupplyProblem problem, SupplyOptimum optimum) =>
        (_problem, _tables) = (problem, [.. optimum.Tables.Select(table => table with { Values = [], FirstChoice = [], Advantages = [] })]);

    /// <summary>Null if the planner is to order. The choice depends on the shelf alone.</summary>
    public static SmallOptimum? For(SupplyProblem problem, Func<SupplyOptimum?>? solved = null) =>
        SupplySize.Of(problem).Seconds <= SecondsWorth(problem)
            ? new(problem, solved?.Invoke() ?? SupplyOptimum.Solve(problem, StateBounds.For(problem), CancellationToken.None))
            : null;

    public int Order(int period, ShelfView shelf)
    {
        Span<int> line = stackalloc int[_problem.Width + 1];
        _problem.Read(shelf, line);
        return _tables[period % _tables.Length].OrderFor(line, _problem.Terms);
    }

    /// <summary>The further off the planner may be, the longer a solve is worth. These are estimated times.</summary>
    private static double SecondsWorth(SupplyProblem problem) => problem.Terms switch
    {
        { ShelfLife: null, Capacity: null } => 0.0005,
        { ShelfLife: not null } terms when terms.Capacity is not null || HasLots(problem) => 0.2,
        _ => 0.005,
    };

    private static bool HasLots(SupplyProblem problem) => new Planner(problem.Terms, problem.Costs) is var planner
        && Enumerable.Range(0, problem.Periods).Any(period =>
            problem.Terms.OrdersIn(period) && planner.LooksAhead(problem.Model.Cdf, period));
}
