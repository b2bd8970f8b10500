using System.Numerics;

namespace SimCluster.Core.Supply;

/// <summary>Relative value iteration within given bounds. A sweep goes backwards through the periods of an episode.</summary>
internal sealed class ValueIteration
{
    /// <summary>A full step would never settle where orders fall into a strict cycle.</summary>
    private const double Step = 0.85;

    private const double Tolerance = 1e-9;

    private readonly SupplyProblem _problem;
    private readonly StateBounds _bounds;
    private readonly PeriodChoices[] _choices;

    public ValueIteration(SupplyProblem problem, StateBounds bounds, CancellationToken cancellation)
    {
        (_problem, _bounds) = (problem, bounds);
        int periods = problem.Periods;
        StateSpace[] states = [.. Enumerable.Range(0, periods).Select(period => new StateSpace(problem, period, bounds))];
        _choices = [.. states.Select(
            (own, period) => new PeriodChoices(problem, period, bounds, own, states[problem.Next(period)], cancellation))];
        double[][] values = [.. states.Append(states[0]).Select(own => new double[own.Count + Vector<double>.Count])];
        double? gain = null;
        while (gain is null)
        {
            for (int period = periods - 1; period >= 0; period--)
            {
                cancellation.ThrowIfCancellationRequested();
                _choices[period].Improve(values[period + 1], values[period]);
            }

            gain = Settle(values[0].AsSpan(0, states[0].Count), values[periods]);
        }

        CostPerPeriod = Math.Max(gain.Value, 0) / periods;
        Tables = [.. states.Select((own, period) => Tabulate(own, period, values[period + 1], (periods - period) * CostPerPeriod))];
    }

    public double CostPerPeriod { get; }

    public PeriodTable[] Tables { get; }

    /// <summary>
    /// Whether, in some state that the best orders reach from an empty shelf, a bound and not the capacity forbids a pack more.
    /// </summary>
    public bool PressesOnBounds()
    {
        bool[][] reached = [.. Tables.Select(table => new bool[table.States.Count])];
        var open = new Stack<(int Period, int State)>([(0, 0)]);
        reached[0][0] = true;
        while (open.TryPop(out (int Period, int State) at))
        {
            int next = _problem.Next(at.Period);
            foreach (int state in _choices[at.Period].Following(at.State, Tables[at.Period].BestPacks[at.State]))
            {
                if (!reached[next][state])
                {
                    reached[next][state] = true;
                    open.Push((next, state));
                }
            }
        }

        return Enumerable.Range(0, _problem.Periods)
            .Any(period => _problem.Terms.OrdersIn(period) && Presses(Tables[period], reached[period]));
    }

    private bool Presses(PeriodTable table, bool[] reached)
    {
        SupplyTerms terms = _problem.Terms;
        int[] line = new int[_problem.Width + 1];
        for (int state = 0; state < reached.Length; table.States.Advance(line), state++)
        {
            int more = Math.Max((table.BestPacks[state] + 1) * terms.PackSize, terms.LeastOrder);
            int position = SupplyProblem.Total(line) + more;
            if (reached[state] && (more > _bounds.Batch || position > _bounds.Position) && position <= (terms.Capacity ?? int.MaxValue))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The least and the most that a sweep adds to any state enclose the optimum. It is returned once they meet.</summary>
    private static double? Settle(ReadOnlySpan<double> swept, Span<double> values)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity, largest = 0;
        for (int state = 0; state < swept.Length; state++)
        {
            double gain = swept[state] - values[state];
            (least, most) = (double.MinNative(least, gain), double.MaxNative(most, gain));
            largest = double.MaxNative(largest, Math.Abs(swept[state]));
        }

        if (most - least <= (Tolerance * most) + (1e-13 * largest))
        {
            return (least + most) / 2;
        }

        double empty = swept[0] - values[0];
        for (int state = 0; state < swept.Length; state++)
        {
            values[state] += Step * (swept[state] - values[state] - empty);
        }

        return null;
    }

    private PeriodTable Tabulate(StateSpace states, int period, double[] later, double meanCostToEnd)
    {
        PeriodChoices choices = _choices[period];
        var table = new PeriodTable(
            states, new double[states.Count], new int[states.Count], choices.FirstChoice, new float[choices.FirstChoice[^1]]);
        for (int state = 0; state < states.Count; state++)
        {
            ReadOnlySpan<double> costs = choices.CostsOf(state, later);
            double least = costs[0], orderCost = _problem.Terms.OrderCost;
            for (int packs = _problem.Terms.LeastOrder / _problem.Terms.PackSize; packs < costs.Length; packs++)
            {
                if (orderCost + costs[packs] < least - _problem.Costs.Tie)
                {
                    (least, table.BestPacks[state]) = (orderCost + costs[packs], packs);
                }
            }

            table.Values[state] = least - meanCostToEnd;
            for (int packs = 0; packs < costs.Length; packs++)
            {
                table.Advantages[choices.FirstChoice[state] + packs] =
                    (float)Math.Max((packs > 0 ? orderCost : 0) + costs[packs] - least, 0);
            }
        }

        return table;
    }
}
