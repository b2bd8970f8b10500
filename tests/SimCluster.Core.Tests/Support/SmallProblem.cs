namespace SimCluster.Testing;

/// <summary>A random problem small enough to answer by brute force, on values rather than slopes.</summary>
internal sealed record SmallProblem(double[][] Masses, InventoryCosts Costs)
{
    public InventoryProblem Problem { get; } = new(DemandModel.FromWeights(Masses), Costs);

    public int Periods => Masses.Length;

    public int MaxStock => Masses[0].Length - 1;

    public static SmallProblem Draw(Random random, int mostPeriods = 6, int mostStock = 18)
    {
        int periods = random.Next(1, mostPeriods + 1), maxStock = random.Next(1, mostStock + 1);
        var costs = new InventoryCosts(random.GetItems([0, 0.1, 1, 1, 2], periods), random.GetItems([0.3, 3, 3, 9], periods));
        return new SmallProblem(DrawMasses(random, periods, maxStock), costs);
    }

    /// <summary>Some periods are quiet, so that stock left over from a busy one matters.</summary>
    public static double[][] DrawMasses(Random random, int periods, int maxStock) => [.. Enumerable.Range(0, periods).Select(_ =>
    {
        int top = random.Next(3) == 0 ? Math.Max(1, maxStock / 4) : maxStock;
        double[] weights = [.. Enumerable.Range(0, maxStock + 1).Select(d => d > top || random.Next(3) == 0 ? 0 : random.NextDouble())];
        weights[random.Next(top + 1)] += 0.1;
        double total = weights.Sum();
        return weights.Select(weight => weight / total).ToArray();
    })];

    public int[] DrawLevels(Random random) => [.. Masses.Select(_ => random.Next(MaxStock + 1))];

    /// <summary>The records of an episode in which each period holds any stock, whatever the one before left.</summary>
    public Observation[] DrawRecords(Random random, int leastStock = 0) => [.. Masses.Select(masses =>
    {
        int stock = random.Next(leastStock, MaxStock + 1), sales = 0;
        for (double left = random.NextDouble(); sales < stock && left >= masses[sales]; sales++)
        {
            left -= masses[sales];
        }

        return new Observation(stock, sales);
    })];

    /// <summary>The expected cost from each opening stock: of a rule (period, opening stock) to stock, or with none the least.</summary>
    public double[] CostByOpeningStock(Func<int, int, int>? orderUpTo)
    {
        double[] cost = new double[MaxStock + 1];
        for (int period = Periods - 1; period >= 0; period--)
        {
            double[] ofStock = [.. cost.Select((_, stock) => Masses[period]
                .Select((mass, demand) => mass * (PeriodCost(period, stock, demand) + cost[Math.Max(stock - demand, 0)])).Sum())];
            cost = [.. ofStock.Select((_, opening) => orderUpTo is null ? ofStock[opening..].Min() : ofStock[orderUpTo(period, opening)])];
        }

        return cost;
    }

    public double PeriodCost(int period, double stock, double demand) =>
        (Costs.Holding[period] * Math.Max(stock - demand, 0)) + (Costs.LostSale[period] * Math.Max(demand - stock, 0));

    /// <summary>P(stock after ordering > level), period by period, when each period's target has the given chances.</summary>
    public double[] StockAbove(Func<int, int, double> chanceOfTarget)
    {
        List<double> above = [];
        double[] opening = [1, .. new double[MaxStock]];
        for (int period = 0; period < Periods; period++)
        {
            double[] ordered = new double[MaxStock + 1], left = new double[MaxStock + 1];
            foreach ((int stock, int target) in Pairs())
            {
                ordered[Math.Max(stock, target)] += opening[stock] * chanceOfTarget(period, target);
            }

            foreach ((int stock, int demand) in Pairs())
            {
                left[Math.Max(stock - demand, 0)] += ordered[stock] * Masses[period][demand];
            }

            above.AddRange(Enumerable.Range(1, MaxStock).Select(level => ordered[level..].Sum()));
            opening = left;
        }

        return [.. above];
    }

    public Policy DrawTable(Random random)
    {
        var policy = new Policy(Periods, 0);
        policy.SetTable([.. Enumerable.Range(0, Periods * (MaxStock + 1)).Select(i => random.Next(i % (MaxStock + 1), MaxStock + 1))]);
        return policy;
    }

    public Policy DrawBaseStock(Random random)
    {
        var policy = new Policy(Periods, 0);
        policy.SetLevels(DrawLevels(random));
        return policy;
    }

    private IEnumerable<(int, int)> Pairs() =>
        Enumerable.Range(0, (MaxStock + 1) * (MaxStock + 1)).Select(i => Math.DivRem(i, MaxStock + 1));
}
