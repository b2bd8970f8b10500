using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SimCluster.Core.Supply;

/// <summary>
/// Numbers the states of one period that lie within the bounds, in dictionary order. The newest batch changes fastest, so the states
/// that differ only by the last order lie side by side.
/// </summary>
internal sealed class StateSpace
{
    private readonly int _position;
    private readonly Place[] _places;

    public StateSpace(SupplyProblem problem, int period, StateBounds bounds)
    {
        (_position, _places) = (bounds.Position, new Place[problem.Width]);
        int[] after = [.. Enumerable.Repeat(1, _position + 1)];
        for (int place = problem.Width - 1; place >= 0; place--)
        {
            int multiple = problem.MultipleAt(place), largest = problem.HasBatch(period, place) ? bounds.Batch / multiple * multiple : 0;
            int[] ways = new int[_position + 1];
            for (int room = 0; room <= _position; room++)
            {
                ways[room] = after[room] + (room >= multiple ? ways[room - multiple] : 0);
                after[room] = ways[room] - (room >= largest + multiple ? ways[room - largest - multiple] : 0);
            }

            _places[place] = new Place(multiple, largest, ways);
        }

        Count = after[_position];
    }

    public int Count { get; }

    /// <summary>The number of a state that is known to be within the bounds.</summary>
    public int IndexOf(ReadOnlySpan<int> line)
    {
        int index = 0, room = _position;
        for (int place = 0; place < _places.Length; place++)
        {
            int[] ways = _places[place].Ways;
            index += ways[room] - ways[room -= line[place]];
        }

        return index;
    }

    /// <summary>The number of the state of a shelf with no shelf life, or -1 if that is beyond the bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int stock, ReadOnlySpan<int> due)
    {
        (int index, int room, int quantity, int ahead) = (0, _position, stock, 0);
        foreach (ref readonly Place place in _places.AsSpan())
        {
            quantity += (uint)ahead < (uint)due.Length ? due[ahead] : 0;
            if (!place.Fits(quantity, room))
            {
                return -1;
            }

            ref int ways = ref MemoryMarshal.GetArrayDataReference(place.Ways);
            index += Unsafe.Add(ref ways, (uint)room) - Unsafe.Add(ref ways, (uint)(room - quantity));
            (room, quantity, ahead) = (room - quantity, 0, ahead + 1);
        }

        return index;
    }

    public bool Holds(ReadOnlySpan<int> line)
    {
        for (int place = 0, room = _position; place < _places.Length; room -= line[place++])
        {
            if (!_places[place].Fits(line[place], room))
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
        for (int place = _places.Length - 1; place >= 0; place--)
        {
            if (line[place] < _places[place].Largest && total + _places[place].Multiple <= _position)
            {
                line[place] += _places[place].Multiple;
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
        for (int place = _places.Length - 1; place >= 0; place--)
        {
            int wanted = line[place] + carried;
            (int multiple, int largest, _) = _places[place];
            line[place] = Math.Min(Math.Min(wanted, room), largest) / multiple * multiple;
            (room, carried) = (room - line[place], wanted - line[place]);
        }
    }

    /// <summary>One batch of the line.</summary>
    /// <param name="Multiple">What its quantity is a multiple of.</param>
    /// <param name="Largest">The most that it holds.</param>
    /// <param name="Ways">For each room left: the ways to fill this place, with no limit of its own, and those after it.</param>
    private readonly record struct Place(int Multiple, int Largest, int[] Ways)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Fits(int quantity, int room) =>
            (uint)quantity <= (uint)Largest && quantity <= room && (Multiple == 1 || quantity % Multiple == 0);
    }
}
