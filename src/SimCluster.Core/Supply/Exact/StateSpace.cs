namespace SimCluster.Core.Supply;

/// <summary>
/// Numbers the states of one period that lie within the bounds, in dictionary order. The newest batch changes fastest, so the states
/// that differ only by the last order lie side by side.
/// </summary>
internal sealed class StateSpace
{
    private readonly int _position;
    private readonly int[] _multiples, _largest;

    // For each place and each room left: the ways to fill that place, with no limit of its own, and those after it.
    private readonly int[][] _ways;

    public StateSpace(SupplyProblem problem, int period, StateBounds bounds)
    {
        _position = bounds.Position;
        (_multiples, _largest, _ways) = (new int[problem.Width], new int[problem.Width], new int[problem.Width][]);
        int[] after = [.. Enumerable.Repeat(1, _position + 1)];
        for (int place = problem.Width - 1; place >= 0; place--)
        {
            int multiple = _multiples[place] = problem.MultipleAt(place);
            int largest = _largest[place] = problem.HasBatch(period, place) ? bounds.Batch / multiple * multiple : 0;
            int[] ways = _ways[place] = new int[_position + 1];
            for (int room = 0; room <= _position; room++)
            {
                ways[room] = after[room] + (room >= multiple ? ways[room - multiple] : 0);
                after[room] = ways[room] - (room >= largest + multiple ? ways[room - largest - multiple] : 0);
            }
        }

        Count = after[_position];
    }

    public int Count { get; }

    /// <summary>The number of a state that is known to be within the bounds.</summary>
    public int IndexOf(ReadOnlySpan<int> line)
    {
        int index = 0, room = _position;
        for (int place = 0; place < _ways.Length; place++)
        {
            int[] ways = _ways[place];
            index += ways[room] - ways[room -= line[place]];
        }

        return index;
    }

    public bool Holds(ReadOnlySpan<int> line)
    {
        int room = _position;
        for (int place = 0; place < _ways.Length; place++)
        {
            if (line[place] > _largest[place] || (room -= line[place]) < 0
                || (_multiples[place] > 1 && line[place] % _multiples[place] != 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Moves a line on to the next state. The first is all zeros.</summary>
    public void Advance(Span<int> line)
    {
        int total = SupplyProblem.Total(line);
        for (int place = _ways.Length - 1; place >= 0; place--)
        {
            if (line[place] < _largest[place] && total + _multiples[place] <= _position)
            {
                line[place] += _multiples[place];
                return;
            }

            (total, line[place]) = (total - line[place], 0);
        }
    }

    /// <summary>
    /// Makes a line into a like one that has a number. What does not fit its place counts as older stock, and the oldest is dropped.
    /// Opening stock needs this too, since it may be of an age or a quantity that no order gives.
    /// </summary>
    public void Trim(Span<int> line)
    {
        int room = _position, carried = 0;
        for (int place = _ways.Length - 1; place >= 0; place--)
        {
            int wanted = line[place] + carried;
            line[place] = Math.Min(Math.Min(wanted, room), _largest[place]) / _multiples[place] * _multiples[place];
            (room, carried) = (room - line[place], wanted - line[place]);
        }
    }
}
