namespace SimCluster.Core.Supply;

/// <summary>
/// Where the optimum is looked for: the highest inventory position, and the largest batch. They start from the newsvendor level for the
/// demand until the next delivery, since an item beyond that is cheaper to order next time, and add what packs and order costs call for.
/// </summary>
internal readonly record struct StateBounds(int Position, int Batch)
{
    private const int Highest = 1 << 28;

    /// <summary>
    /// Up to this many states, stock that expires is bounded batch by batch alone, which scores overstocked shelves better.
    /// </summary>
    private const double FewStates = 20_000;

    /// <summary>Why no bound exists, or null if one does.</summary>
    public static string? WhyNone(SupplyProblem problem) => problem.Terms switch
    {
        { IsReliable: false } => "the best orders can be worked out only for a supplier who is never late or short",
        { ShelfLife: not null } => null,
        _ when Enumerable.Range(0, problem.Periods).All(period => problem.Demand(period).Mean == 0) =>
            "demand is always 0, so any stock would be held for ever",
        { Capacity: null, OrderCost: > 0 } when !problem.Costs.Holding.ContainsAnyExcept(0) =>
            "holding costs nothing and there is no capacity, so a larger order is always cheaper",
        _ => null,
    };

    public static StateBounds For(SupplyProblem problem)
    {
        SupplyTerms terms = problem.Terms;
        var demand = new DemandAhead();
        var stock = new StockChances();
        double position = 0, batch = 0, lostSale = problem.Costs.LostSale.ToArray().Max();
        double meanHolding = problem.Costs.Holding.ToArray().Average();
        bool expiresSoon = false;
        foreach (int period in Enumerable.Range(0, problem.Periods).Where(terms.OrdersIn))
        {
            int wait = terms.PeriodsToCover(period, problem.Periods) - terms.LeadTime, cover = Math.Min(wait, terms.ShelfLife ?? wait);
            double holding = Enumerable.Range(period + terms.LeadTime, cover - (cover == terms.ShelfLife ? 1 : 0))
                .Sum(ahead => problem.Costs.Holding[ahead % problem.Periods]) + (cover == terms.ShelfLife ? terms.WasteCost : 0);
            double tooMany = lostSale > 0 ? holding / (holding + lostSale) : 1;

            demand.Start(problem.Model.Cdf, period);
            (double mean, double variance, _) = demand.Over(terms.LeadTime, cover);
            double lot = terms.OrderCost == 0 ? 0 : Math.Min(
                terms.OrderCost / holding,
                    (1.5 * Math.Sqrt(2 * terms.OrderCost * (mean + 1e-9) / cover / meanHolding)) + (2 * Math.Sqrt(variance)));
            position = Math.Max(position, Level(0, terms.LeadTime + cover, tooMany) + lot);
            if (terms.ShelfLife is { } life)
            {
                double sellable = Level(terms.LeadTime, life, lostSale > 0 ? terms.WasteCost / (terms.WasteCost + lostSale) : 1);
                batch = Math.Max(batch, Math.Min(Level(terms.LeadTime, cover, tooMany) + lot, sellable));
                expiresSoon |= life <= terms.LeadTime + wait;
            }

            double Level(int from, int periods, double chanceAbove)
            {
                demand.Start(problem.Model.Cdf, period);
                (double total, double spread, double most) = demand.Over(from, periods);
                demand.Step = (int)Math.Ceiling((Math.Min(most, total + (8 * Math.Sqrt(spread))) + 1) / 256);
                stock.Start(0);
                for (int ahead = from; ahead < from + periods; ahead++)
                {
                    stock.Meet(demand, ahead, floor: -Highest);
                }

                int index = 0;
                for (double above = stock.Chances[0]; above <= chanceAbove && index + 1 < stock.Chances.Length;)
                {
                    above += stock.Chances[++index];
                }

                return (double)-(stock.Lowest + index) * demand.Step;
            }
        }

        // Rounding up adds less than the least order. One pack more shows that the optimum does not press against the bound.
        double margin = terms.LeastOrder + (terms.PackSize - 1.0);
        if (terms.ShelfLife is null)
        {
            return Within(terms, position + margin, position + margin);
        }

        int batches = Enumerable.Range(0, problem.Periods)
            .Max(period => Enumerable.Range(0, terms.Ages + terms.LeadTime).Count(place => problem.HasBatch(period, place)));
        StateBounds byBatch = Within(terms, batches * Math.Ceiling(batch + margin), batch + margin);
        return expiresSoon || SupplySize.Of(problem, byBatch).States <= FewStates
            ? byBatch
            : Within(terms, Math.Min(position + margin + terms.PackSize, byBatch.Position), batch + margin);
    }

    public StateBounds Wider(SupplyTerms terms) => Within(terms, (1.25 * Position) + terms.PackSize, (1.25 * Batch) + terms.PackSize);

    private static StateBounds Within(SupplyTerms terms, double position, double batch)
    {
        double most = Math.Min(Math.Ceiling(position), terms.Capacity ?? Highest);
        return new StateBounds((int)most, (int)Math.Min(Math.Ceiling(batch), most));
    }
}
