namespace SimCluster.Core.Supply;

/// <summary>The optimum of a real shelf beside the rules that a shop could follow. A rule that reaches too many states is null.</summary>
/// <param name="Optimum">The least long-run cost, and its orders.</param>
/// <param name="PlannerCost">What informed costs: the planner with the true demand, or on a small shelf the optimum.</param>
/// <param name="Levels">The best order-up-to levels found.</param>
/// <param name="WithReorderPoints">The best levels with reorder points, which are looked for only where orders have a cost.</param>
internal sealed record SupplySolution(SupplyOptimum Optimum, double? PlannerCost, PricedLevels? Levels, PricedLevels? WithReorderPoints)
{
    /// <summary>Refuses at once a problem that has no optimum or is too large, naming <paramref name="source"/>.</summary>
    public static void Check(SupplyProblem problem, string source)
    {
        SupplySize size = SupplySize.Of(problem);
        if (!problem.Terms.IsReliable)
        {
            throw new BadInputException(
                source, $"This shelf cannot be solved: {size.WhyUnbounded}. Run the scenario with the informed learner instead.");
        }

        if (size.WhyUnbounded is { } reason)
        {
            throw new BadInputException(source, $"This shelf has no optimum: {reason}. Change that, or give it a supply.shelf_life.");
        }

        if (!size.IsSolvable)
        {
            throw new BadInputException(
                source, $"The exact optimum needs {size.Describe()} {SupplySize.Cure} Or run the scenario with the informed learner.");
        }
    }

    public static SupplySolution Of(SupplyProblem problem, CancellationToken cancellation)
    {
        var search = new LevelSearch(problem, cancellation);
        var optimum = SupplyOptimum.Solve(problem.Model, problem.Costs, problem.Terms, cancellation);
        return new SupplySolution(
            optimum,
            SmallOptimum.For(problem, () => optimum) is not null ? optimum.Cost
                : RuleCost.Of(new Planner(problem.Terms, problem.Costs).For(problem.Model.Cdf), problem, cancellation),
            search.Levels(),
            problem.Terms.OrderCost > 0 ? search.LevelsAndReorderPoints() : null);
    }
}
