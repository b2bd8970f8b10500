using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// The exact long-run cost of a rule, from an empty shelf. It lists the states that the rule reaches, and moves their chances on until
/// they settle. The rule sees each period's delivery already on the shelf.
/// </summary>
internal sealed class RuleCost
{
    private const int MostStates = 4_000_000, MostMoves = 32_000_000;

    /// <summary>A full step would never settle where orders fall into a strict cycle.</summary>
    private const double Step = 0.85;

    private const double Tolerance = 1e-10;

    private readonly SupplyProblem _problem;
    private readonly Reached[] _periods;

    private RuleCost(SupplyProblem problem) =>
        (_problem, _periods) = (problem, [.. Enumerable.Range(0, problem.Periods).Select(_ => new Reached(problem.Width + 1))]);

    /// <summary>The cost of an episode, or null if the rule reaches too many states.</summary>
    public static double? Of(IOrderRule rule, SupplyProblem problem, CancellationToken cancellation = default) =>
        Of(rule, problem, out _, cancellation);

    /// <summary>Also gives the work that it took, as a count of the moves between states that were summed.</summary>
    public static double? Of(IOrderRule rule, SupplyProblem problem, out long work, CancellationToken cancellation)
    {
        var chain = new RuleCost(problem);
        work = MostMoves;
        return chain.Explore(rule, cancellation) ? problem.Repeats * chain.Settle(out work, cancellation) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Explore(IOrderRule rule, CancellationToken cancellation)
    {
        SupplyTerms terms = _problem.Terms;
        int[] line = new int[_problem.Width + 1], next = new int[line.Length], view = new int[terms.Ages + terms.LeadTime];
        _periods[0].Number(line);
        long states = 0, moves = 0;
        for (int period = 0; _periods[period].Costs.Count < _periods[period].Count; period = _problem.Next(period))
        {
            Reached here = _periods[period], following = _periods[_problem.Next(period)];
            PeriodDemand demand = _problem.Demand(period);
            for (int state = here.Costs.Count; state < here.Count; state++)
            {
                cancellation.ThrowIfCancellationRequested();
                here.Line(state).CopyTo(line);
                int ordered =
                    terms.OrdersIn(period) ? terms.Allowed(rule.Order(period, _problem.View(line, view)), SupplyProblem.Total(line)) : 0;
                _problem.Place(line, ordered);
                here.Costs.Add((ordered > 0 ? terms.OrderCost : 0) + _problem.ExpectedCost(period, line));
                int onHand = _problem.OnHand(line);
                (int fewest, int most) = demand.Sales(onHand);
                for (int sold = fewest; sold <= most; sold++)
                {
                    if (demand.ChanceOfSelling(sold, onHand) is > 0 and var chance)
                    {
                        _problem.Sell(line, sold, next);
                        here.Moves.Add((following.Number(next), chance));
                        moves++;
                    }
                }

                here.Ends.Add(here.Moves.Count);
                if (++states > MostStates || moves > MostMoves)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private double Settle(out long work, CancellationToken cancellation)
    {
        double[][] chances = [.. _periods.Append(_periods[0]).Select(period => new double[period.Count])];
        chances[0][0] = 1;

        // Finding a move takes about as long as summing it this many times.
        long moves = _periods.Sum(period => (long)period.Moves.Count);
        for (work = 50 * moves; ; work += moves)
        {
            double cost = 0, change = 0;
            for (int period = 0; period < _periods.Length; period++)
            {
                cancellation.ThrowIfCancellationRequested();
                cost += _periods[period].MoveOn(chances[period], chances[period + 1]);
            }

            for (int state = 0; state < chances[0].Length; state++)
            {
                double difference = chances[^1][state] - chances[0][state];
                change += Math.Abs(difference);
                chances[0][state] += Step * difference;
            }

            if (change < Tolerance)
            {
                return cost;
            }
        }
    }

    /// <summary>One period's states, in the order in which they were found.</summary>
    private sealed class Reached : IEqualityComparer<int>
    {
        private readonly int _width;
        private readonly List<int> _lines = [];
        private readonly HashSet<int> _numbers;

        public Reached(int width) => (_width, _numbers) = (width, new HashSet<int>(this));

        public int Count => _numbers.Count;

        public List<double> Costs { get; } = [];

        public List<(int To, double Chance)> Moves { get; } = [];

        public List<int> Ends { get; } = [];

        public Span<int> Line(int state) => CollectionsMarshal.AsSpan(_lines).Slice(state * _width, _width);

        public int Number(ReadOnlySpan<int> line)
        {
            int candidate = Count;
            CollectionsMarshal.SetCount(_lines, (candidate + 1) * _width);
            line.CopyTo(Line(candidate));
            if (_numbers.TryGetValue(candidate, out int known))
            {
                return known;
            }

            _numbers.Add(candidate);
            return candidate;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double MoveOn(ReadOnlySpan<double> chances, Span<double> next)
        {
            ReadOnlySpan<(int To, double Chance)> moves = CollectionsMarshal.AsSpan(Moves);
            next.Clear();
            double cost = 0;
            for (int state = 0, start = 0; state < chances.Length; start = Ends[state++])
            {
                // Chances that die away would otherwise reach the denormal numbers, on which arithmetic is very slow.
                if (chances[state] is > 1e-30 and var chance)
                {
                    cost += chance * Costs[state];
                    foreach ((int to, double share) in moves[start..Ends[state]])
                    {
                        next[to] += chance * share;
                    }
                }
            }

            return cost;
        }

        public bool Equals(int x, int y) => Line(x).SequenceEqual(Line(y));

        public int GetHashCode(int obj)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(Line(obj)));
            return hash.ToHashCode();
        }
    }
}
