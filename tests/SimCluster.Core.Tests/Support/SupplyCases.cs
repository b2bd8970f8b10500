using SimCluster.Core.Supply;

namespace SimCluster.Testing;

/// <summary>A cell of Zipkin's table, with the costs of a period as he prints them: the optimum's, and the best level's.</summary>
internal sealed record PublishedCell(bool IsGeometric, int LostSale, int LeadTime, double Optimum, double BestLevel)
{
    public SupplyProblem Problem => new(
        IsGeometric ? DemandModel.NegativeBinomial([5], 1, 100) : DemandModel.Poisson([5], 100),
        InventoryCosts.Constant(1, 1, LostSale),
        new SupplyTerms { LeadTime = LeadTime });

    public override string ToString() => $"{(IsGeometric ? "geometric" : "Poisson")}, b = {LostSale}, L = {LeadTime}";
}

/// <summary>Shelves with published answers, and random ones.</summary>
internal static class SupplyCases
{
    private static readonly int[] s_lostSales = [4, 9, 19, 39];

    // Zipkin, "Old and New Methods for Lost-Sales Inventory Systems" (2008). A row has both costs for lead times 1 to 4.
    private static readonly double[][] s_published =
    [
        [4.04, 4.16, 4.40, 4.64, 4.60, 4.98, 4.73, 5.20],
        [5.44, 5.55, 6.09, 6.32, 6.53, 6.86, 6.84, 7.27],
        [6.68, 6.73, 7.66, 7.84, 8.36, 8.60, 8.89, 9.23],
        [7.84, 7.86, 9.11, 9.19, 10.04, 10.22, 10.79, 11.06],
        [9.82, 10.04, 10.24, 10.70, 10.47, 11.13, 10.61, 11.44],
        [14.51, 14.73, 15.50, 15.99, 16.14, 16.87, 16.58, 17.54],
        [19.22, 19.40, 20.89, 21.31, 22.06, 22.73, 22.95, 23.85],
        [23.87, 24.00, 26.21, 26.55, 27.96, 28.51, 29.36, 30.12],
    ];

    public static IEnumerable<PublishedCell> Zipkin =>
        s_published.SelectMany((row, index) => Enumerable.Range(1, 4).Select(leadTime =>
            new PublishedCell(index >= 4, s_lostSales[index % 4], leadTime, row[(2 * leadTime) - 2], row[(2 * leadTime) - 1])));

    /// <summary>The case of Bijvank, Bhulai and Huh (2015).</summary>
    public static SupplyProblem Bijvank(int packSize = 1) => new(
        DemandModel.Poisson([5], 40), InventoryCosts.Constant(1, 1, 14),
            new SupplyTerms { LeadTime = 2, OrderCost = 5, PackSize = packSize });

    /// <summary>
    /// Random shelves with order days, packs, order costs and shelf lives, leaving out those that take too long to solve.
    /// </summary>
    public static IEnumerable<SupplyProblem> Seeded(int seed, double mostSeconds)
    {
        var random = new Random(seed);
        while (true)
        {
            int periods = Pick(1, 3, 7, 7);
            double mean = Pick(0.3, 1, 2, 3, 5, 8), swing = Pick(0, 0.3, 0.6), holding = Pick(0.1, 0.25, 1);
            double[] means =
                [.. Enumerable.Range(0, periods).Select(period => mean * (1 + (swing * Math.Sin(2 * Math.PI * period / periods))))];
            int[] days = [.. Enumerable.Range(0, periods).OrderBy(_ => random.Next()).Take(Pick(1, 2, 3, 7)).Order()];
            int? life = Pick<int?>(null, null, null, 2, 3, 5, 8);
            int pack = Pick(1, 1, 2, 4, 6), leadTime = Pick(0, 1, 1, 2, 2, 3), maxStock = (int)(6 * mean) + 6;
            var terms = new SupplyTerms
            {
                LeadTime = leadTime,
                OrderPeriods = days,
                PackSize = pack,
                Capacity = Pick<int?>(null, null, null, null, pack + (int)(mean * (leadTime + 3))),
                ShelfLife = life,
                SellsNewestFirst = Pick(false, false, life is not null),
                OrderCost = Pick(0, 0, 2, 10),
                WasteCost = life is null ? 0 : Pick(1, 2.5, 5),
            };
            DemandModel demand =
                Pick(true, false) ? DemandModel.Poisson(means, maxStock) : DemandModel.NegativeBinomial(means, Pick(2, 6), maxStock);
            var problem = new SupplyProblem(demand, InventoryCosts.Constant(periods, holding, Pick(2, 4, 9, 19)), terms);
            if (SupplySize.Of(problem).Seconds <= mostSeconds)
            {
                yield return problem;
            }
        }

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }

    public static SupplyOptimum Optimum(this SupplyProblem problem) => SupplyOptimum.Solve(problem.Model, problem.Costs, problem.Terms);

    public static double PlannerCost(this SupplyProblem problem) =>
        RuleCost.Of(new Planner(problem.Terms, problem.Costs).For(problem.Model.Cdf), problem)!.Value;

    /// <summary>What the informed learner costs, which on a small shelf plays the optimum.</summary>
    public static double InformedCost(this SupplyProblem problem) =>
        RuleCost.Of(new SupplySetup(problem.Model, new ShelfRules(problem.Terms, problem.Costs)).Informed, problem)!.Value;

    public static string Describe(this SupplyProblem problem)
    {
        SupplyTerms terms = problem.Terms;
        return FormattableString.Invariant(
            $"mean {problem.Demand(0).Mean:F1}, h {problem.Costs.Holding[0]}, b {problem.Costs.LostSale[0]}, L {terms.LeadTime}, ")
            + $"days {string.Join('+', terms.OrderPeriods?.Select(day => day + 1) ?? [1])} of {problem.Costs.Periods}, "
            + FormattableString.Invariant($"pack {terms.PackSize}, order cost {terms.OrderCost}")
            + (terms.Capacity is null ? "" : $", capacity {terms.Capacity}")
            + (terms.ShelfLife is null ? "" : FormattableString.Invariant($", life {terms.ShelfLife}, waste {terms.WasteCost}"))
            + (terms.SellsNewestFirst ? ", lifo" : "");
    }
}
