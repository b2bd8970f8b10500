using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Supply;

/// <summary>One period's step of value iteration: for each state, the orders that fit and where each number of sales leads.</summary>
internal sealed class PeriodChoices
{
    private readonly SupplyTerms _terms;
    private readonly PeriodDemand _demand;
    private readonly double[] _costs, _sums, _withoutOrder;
    private readonly int[] _onHand, _firstOutcome, _nextStates;

    /// <summary>How far apart the states are that orders of one more pack lead to.</summary>
    private readonly int _stride;
    private readonly int _leastPacks;

    public PeriodChoices(SupplyProblem problem, int period, StateBounds bounds, StateSpace states, StateSpace next, CancellationToken stop)
    {
        (_terms, _demand) = (problem.Terms, problem.Demand(period));
        (_stride, _leastPacks) = (_terms.PackSize / problem.MultipleAt(problem.Width - 1), _terms.LeastOrder / _terms.PackSize);
        (_costs, _onHand) = (new double[states.Count], new int[states.Count]);
        (_firstOutcome, FirstChoice) = (new int[states.Count + 1], new int[states.Count + 1]);
        _withoutOrder = new double[_terms.LeadTime == 0 ? states.Count : 0];
        _sums = new double[(bounds.Batch / _terms.PackSize) + 1 + Vector<double>.Count];
        int[] line = new int[problem.Width + 1], after = new int[line.Length];
        bool mayOrder = _terms.OrdersIn(period);
        for (int state = 0; state < states.Count; states.Advance(line), state++)
        {
            int room = Math.Min(bounds.Position - SupplyProblem.Total(line), bounds.Batch - line[_terms.Ages - 1 + _terms.LeadTime]);
            (int fewest, int most) = _demand.Sales(_onHand[state] = problem.OnHand(line));
            _costs[state] = problem.ExpectedCost(period, line);
            _firstOutcome[state + 1] = checked(_firstOutcome[state] + most - fewest + 1);
            FirstChoice[state + 1] = checked(FirstChoice[state] + 1 + (mayOrder ? room / _terms.PackSize : 0));
        }

        _nextStates = new int[_firstOutcome[^1]];
        for (int state = 0, outcome = 0; state < states.Count; states.Advance(line), state++)
        {
            stop.ThrowIfCancellationRequested();
            for (int sold = _demand.Sales(_onHand[state]).Fewest; outcome < _firstOutcome[state + 1]; sold++)
            {
                problem.Sell(line, sold, after);
                _nextStates[outcome++] = next.IndexOf(after);
            }
        }
    }

    /// <summary>Where each state's choices start, in a list of all of them. A state's choices are 0 packs, 1 pack and so on.</summary>
    public int[] FirstChoice { get; }

    /// <summary>Sets each state's least cost from here on. <paramref name="later"/> has a vector's length of padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Improve(double[] later, double[] values)
    {
        for (int state = 0; state < _withoutOrder.Length; state++)
        {
            _withoutOrder[state] = Expect(state, later, offset: 0);
        }

        for (int state = 0; state < _costs.Length; state++)
        {
            ReadOnlySpan<double> costs = CostsOf(state, later);
            double least = double.PositiveInfinity;
            foreach (double cost in costs[Math.Min(_leastPacks, costs.Length)..])
            {
                least = double.MinNative(least, cost);
            }

            values[state] = double.MinNative(costs[0], least + _terms.OrderCost);
        }
    }

    /// <summary>
    /// The cost of each choice from here on, apart from the cost of ordering. It follows a call to <see cref="Improve"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> CostsOf(int state, double[] later)
    {
        Span<double> costs = _sums.AsSpan(0, FirstChoice[state + 1] - FirstChoice[state]);
        if (_terms.LeadTime > 0 && _stride == 1 && costs.Length > 1)
        {
            for (int packs = 0; packs < costs.Length; packs += Vector<double>.Count)
            {
                ExpectMany(state, later, packs).CopyTo(_sums, packs);
            }
        }
        else
        {
            for (int packs = 0; packs < costs.Length; packs++)
            {
                costs[packs] = _terms.LeadTime == 0 ? _withoutOrder[state + (packs * _stride)] : Expect(state, later, packs * _stride);
            }
        }

        return costs;
    }

    /// <summary>Gives the states that can follow an order.</summary>
    public IEnumerable<int> Following(int state, int packs)
    {
        (int from, int offset) = _terms.LeadTime == 0 ? (state + (packs * _stride), 0) : (state, packs * _stride);
        for (int outcome = _firstOutcome[from], sold = _demand.Sales(_onHand[from]).Fewest; outcome < _firstOutcome[from + 1]; outcome++)
        {
            if (_demand.ChanceOfSelling(sold++, _onHand[from]) > 0)
            {
                yield return _nextStates[outcome] + offset;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Expect(int state, double[] later, int offset)
    {
        ReadOnlySpan<int> nextStates = Outcomes(state, out ReadOnlySpan<double> chances, out double lastChance);
        double sum = _costs[state] + (lastChance * later[nextStates[^1] + offset]);
        for (int outcome = 0; outcome < chances.Length; outcome++)
        {
            sum += chances[outcome] * later[nextStates[outcome] + offset];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> ExpectMany(int state, double[] later, int offset)
    {
        ReadOnlySpan<int> nextStates = Outcomes(state, out ReadOnlySpan<double> chances, out double lastChance);
        ref double values = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(later), offset);
        Vector<double> sum = new Vector<double>(_costs[state]) + (lastChance * Vector.LoadUnsafe(ref values, (nuint)nextStates[^1]));
        for (int outcome = 0; outcome < chances.Length; outcome++)
        {
            sum += chances[outcome] * Vector.LoadUnsafe(ref values, (nuint)nextStates[outcome]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Outcomes(int state, out ReadOnlySpan<double> chances, out double lastChance)
    {
        (int fewest, int most) = _demand.Sales(_onHand[state]);
        chances = _demand.Chances[fewest..most];
        lastChance = _demand.ChanceOfSelling(most, _onHand[state]);
        return _nextStates.AsSpan(_firstOutcome[state], most - fewest + 1);
    }
}
