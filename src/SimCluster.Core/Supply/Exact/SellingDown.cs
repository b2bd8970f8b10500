namespace SimCluster.Core.Supply;

/// <summary>
/// Stock that never expires and is above the bound is sold down with no order. Only the stock on the shelf is uncertain meanwhile, so
/// the cost is an exact sum.
/// </summary>
internal sealed class SellingDown(SupplyProblem problem, PeriodTable[] tables, int bound, double costPerPeriod) : IBeyondBounds
{
    [ThreadStatic]
    private static double[]? t_chances, t_nextChances;

    private readonly Lock _growing = new();

    /// <summary>The largest stock in the table. It takes so long to sell that how it ends no longer depends on how it began.</summary>
    private readonly int _mostListed =
        bound + 4096 + (32 * Enumerable.Range(0, problem.Periods).Max(period => problem.Demand(period).Most));

    // By stock and then period: the value of having that stock on the shelf and nothing on order.
    private volatile double[] _allOnShelf = [];

    public double CostOf(int period, ReadOnlySpan<int> line, int ordered)
    {
        Span<int> due = stackalloc int[line.Length];
        line.CopyTo(due);
        problem.Place(due, ordered);
        double total = ordered > 0 ? problem.Terms.OrderCost : 0;
        int lowest = due[0], count = 1;
        Buffers.AtLeast(ref t_chances, 1)[0] = 1;
        do
        {
            total += Play(period, ref lowest, ref count);
            period = problem.Next(period);
            lowest += due[1];
            due[1..].CopyTo(due);
            due[^1] = 0;
            int onOrder = SupplyProblem.Total(due[1..]);
            ReadOnlySpan<double> chances = t_chances.AsSpan(0, count);
            ReadOnlySpan<double> allOnShelf = onOrder == 0 ? AllOnShelf(Math.Min(lowest + count, _mostListed + 1)) : default;
            int settled = onOrder == 0 ? count : Math.Clamp(bound - onOrder - lowest + 1, 0, count);
            for (int index = 0; index < settled; index++)
            {
                due[0] = lowest + index;
                total += chances[index] * (onOrder == 0
                    ? allOnShelf[(Math.Min(due[0], _mostListed) * tables.Length) + period] + RiseBeyondTable(period, due[0])
                    : tables[period].Values[tables[period].States.IndexOf(due)]);
            }

            chances[settled..].CopyTo(t_chances);
            (lowest, count) = (lowest + settled, count - settled);
        }
        while (count > 0);
        return total;
    }

    /// <summary>Moves the chances of each stock on by a period's demand, and returns what that period costs over the mean.</summary>
    private double Play(int period, ref int lowest, ref int count)
    {
        PeriodDemand demand = problem.Demand(period);
        int nextLowest = Math.Max(lowest - demand.Most, 0), nextCount = Math.Max(lowest + count - 1 - demand.Least, 0) - nextLowest + 1;
        Span<double> next = Buffers.AtLeast(ref t_nextChances, nextCount).AsSpan(0, nextCount);
        ReadOnlySpan<double> chances = demand.Chances;
        next.Clear();
        double cost = 0;
        for (int stock = lowest; stock < lowest + count; stock++)
        {
            double chance = t_chances![stock - lowest];
            (int fewest, int most) = demand.Sales(stock);
            cost += chance * (problem.ExpectedCost(period, [stock]) - costPerPeriod);
            next[stock - most - nextLowest] += chance * demand.ChanceOfSelling(most, stock);
            for (int sold = fewest; sold < most; sold++)
            {
                next[stock - sold - nextLowest] += chance * chances[sold];
            }
        }

        (t_chances, t_nextChances, lowest, count) = (t_nextChances, t_chances, nextLowest, nextCount);
        return cost;
    }

    /// <summary>
    /// A stock s that cannot run out for a long time has the value a s² + b s + c, with a b and a c for each period. Putting that into one
    /// period's sum gives a and the steps from each b to the next, and that the c must come back to themselves gives the first b.
    /// </summary>
    private double RiseBeyondTable(int period, double stock)
    {
        if (stock <= _mostListed)
        {
            return 0;
        }

        (double holding, double sales) = (0, 0);
        for (int each = 0; each < problem.Periods; each++)
        {
            (holding, sales) = (holding + problem.Costs.Holding[each], sales + problem.Demand(each).Mean);
        }

        (double curve, double slopeOverFirst, double constants) = (holding / (2 * sales), 0, 0);
        for (int step = 0, now = period; step < problem.Periods; step++, now = problem.Next(now))
        {
            (double mean, double rate) = (problem.Demand(now).Mean, problem.Costs.Holding[now]);
            slopeOverFirst += (2 * curve * mean) - rate;
            constants += (curve * (problem.Demand(now).Variance + (mean * mean))) - ((rate + slopeOverFirst) * mean) - costPerPeriod;
        }

        return (stock - _mostListed) * ((curve * (stock + _mostListed)) + (constants / sales));
    }

    private double[] AllOnShelf(int stocks)
    {
        if (_allOnShelf.Length < stocks * tables.Length)
        {
            lock (_growing)
            {
                int known = _allOnShelf.Length / tables.Length;
                double[] values = new double[Math.Max(Math.Min(2 * stocks, _mostListed + 1), known) * tables.Length];
                _allOnShelf.CopyTo(values, 0);
                for (int stock = known; stock < values.Length / tables.Length; stock++)
                {
                    Fill(values, stock);
                }

                _allOnShelf = values;
            }
        }

        return _allOnShelf;
    }

    private void Fill(double[] values, int stock)
    {
        int periods = tables.Length;
        Span<double> own = values.AsSpan(stock * periods, periods);
        if (stock <= bound)
        {
            Span<int> line = stackalloc int[problem.Width];
            line[0] = stock;
            for (int period = 0; period < periods; period++)
            {
                own[period] = tables[period].Values[tables[period].States.IndexOf(line)];
            }

            return;
        }

        // With no sale the stock stays the same, so each value depends on the next period's, round the episode and back to itself.
        double first = 0, unsold = 1;
        for (int period = 0; period < periods; period++)
        {
            PeriodDemand demand = problem.Demand(period);
            (int fewest, int most) = demand.Sales(stock);
            own[period] = problem.ExpectedCost(period, [stock]) - costPerPeriod;
            for (int sold = Math.Max(fewest, 1); sold <= most; sold++)
            {
                own[period] += demand.ChanceOfSelling(sold, stock) * values[((stock - sold) * periods) + problem.Next(period)];
            }

            (first, unsold) = (first + (unsold * own[period]), unsold * demand.Chances[0]);
        }

        own[0] = first / (1 - unsold);
        for (int period = periods - 1; period > 0; period--)
        {
            own[period] += problem.Demand(period).Chances[0] * own[problem.Next(period)];
        }
    }
}
