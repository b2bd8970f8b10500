namespace SimCluster.Core.Supply;

/// <summary>
/// When nothing can be delivered to one product-location. Steps are periods, counted from the start of the first episode.
/// </summary>
/// <param name="Steps">Those on which its calendar closes it, in order.</param>
/// <param name="LastStep">The last on which the product is sold there, if it is to be delisted.</param>
internal sealed record Closures(int[] Steps, int? LastStep = null)
{
    /// <summary>No order is planned to last for longer than this.</summary>
    private const int LongestWait = 366;

    public bool Refuses(int step) => step > LastStep || IsClosed(step);

    /// <summary>The periods from a step until the next on which an order can be placed.</summary>
    public int WaitAfter(ShelfRules rules, int step)
    {
        int wait = 1;
        while (wait < LongestWait && !HasChance(rules, step + wait))
        {
            wait++;
        }

        return wait;
    }

    /// <summary>How many times as long as usual an order placed at a step must last, counting only the steps that are open.</summary>
    public double Stretch(ShelfRules rules, int step)
    {
        int usual = rules.Terms.PeriodsToCover(step % rules.Costs.Periods, rules.Costs.Periods);
        int cover = rules.Terms.LeadTime + WaitAfter(rules, step);
        return cover == usual ? 1 : Math.Max(Enumerable.Range(step, cover).Count(each => !IsClosed(each)) / (double)usual, 1);
    }

    /// <summary>
    /// A planner for the steps from an episode's start, or null if they are as usual. It takes several episodes for one long one, in which
    /// the orders that would arrive at a closed door are left out, and stock that outlasts the product is written off.
    /// </summary>
    /// <param name="rules">The shelf's.</param>
    /// <param name="first">The episode's first step.</param>
    /// <param name="extraChance">A further step that counts as a chance to order, because stock will come as if it were one.</param>
    public Planner? PlannerFrom(ShelfRules rules, int first, int? extraChance)
    {
        (SupplyTerms terms, InventoryCosts costs, int periods) = (rules.Terms, rules.PlanningCosts, rules.Costs.Periods);
        int rows = periods * (terms.EpisodesInView(periods) + 1), found = Steps.BinarySearch(first), next = found < 0 ? ~found : found;
        if (extraChance is null && !(LastStep < first + rows) && (next == Steps.Length || Steps[next] >= first + rows))
        {
            return null;
        }

        for (int most = rows + LongestWait; rows < most && Chances(periods, rows - terms.LeadTime).Count() < 2;)
        {
            rows += periods;
        }

        double[] holding = [.. Enumerable.Range(0, rows)
            .Select(row => costs.Holding[row % periods] + (first + row == LastStep ? rules.WriteOffCost : 0))];
        double[] lostSale = [.. Enumerable.Range(0, rows).Select(row => costs.LostSale[row % periods])];
        return new Planner(terms with { OrderPeriods = [.. Chances(0, rows - 1), rows - 1] }, new InventoryCosts(holding, lostSale));

        IEnumerable<int> Chances(int from, int to) =>
            Enumerable.Range(from, Math.Max(to - from, 0)).Where(row => HasChance(rules, first + row) || first + row == extraChance);
    }

    private bool IsClosed(int step) => Steps.BinarySearch(step) >= 0;

    /// <summary>A delisting does not count here, so that the last order covers no more than any other.</summary>
    private bool HasChance(ShelfRules rules, int step) =>
        rules.OrdersIn(step % rules.Costs.Periods) && !IsClosed(step + rules.Terms.LeadTime);
}
