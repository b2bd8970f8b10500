using System.Runtime.CompilerServices;

namespace SimCluster.Plugins;

/// <summary>
/// Shelves that each have their own supplier. They need no learner and no score, so their stock lies in one array, which stays in the
/// processor's cache from step to step.
/// </summary>
internal sealed class SeparateShelves : IShelves
{
    private readonly Seat[] _seats;
    private readonly double[] _quantities;
    private int _episode, _period;

    public SeparateShelves(IReadOnlyList<PlannedProductLocation> members)
    {
        (_seats, int end) = (new Seat[members.Count], 0);
        for (int seat = 0; seat < _seats.Length; seat++)
        {
            _seats[seat] = new Seat(members[seat], start: end);
            end += _seats[seat].Length;
        }

        _quantities = new double[end];
        for (int seat = 0; seat < _seats.Length; seat++)
        {
            this[seat].ByAge[0] = members[seat].Setup.Opening.Steps;
        }
    }

    public Shelf this[int seat] => ShelfOf(_seats[seat]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int episode, int period)
    {
        (_episode, _period) = (episode, period);
        foreach (ref Seat seat in _seats.AsSpan())
        {
            Step.Open(ShelfOf(seat), seat.Supplier = Supplier.In(seat.Rules, seat.Luck, episode, period));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(ReadOnlySpan<double> wanted, ReadOnlySpan<double> demand, Span<double> rewards, Span<double> sales)
    {
        (int episode, int period, Seat[] seats, Score score) = (_episode, _period, _seats, default);
        for (int place = 0; place < seats.Length; place++)
        {
            ref readonly Seat seat = ref seats[place];
            (score.RealisedCost, sales[place]) = (0, double.NaN);
            if (episode >= seat.Opens)
            {
                Shelf shelf = ShelfOf(seat);
                double ordered = seat.Rules.OrdersIn(episode, period) ? shelf.Allowed(wanted[place]) : 0;
                double sold = Step.Close(shelf, seat.Supplier, period, ordered, demand[place], ref score).Sales;
                sales[place] = double.IsNaN(demand[place]) ? double.NaN : sold;
            }

            rewards[place] = 0 - score.RealisedCost;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Shelf ShelfOf(in Seat seat) => new(seat.Rules, _quantities.AsSpan(seat.Start, seat.Length));

    private struct Seat(PlannedProductLocation member, int start)
    {
        public readonly ShelfRules Rules = member.Setup.SupplySetup!.Rules;
        public readonly RandomSource Luck = ProductLocationSetup.SuppliersLuck(member.Random);
        public readonly int Start = start, Length = Shelf.LengthFor(member.Setup.Supply!), Opens = member.Setup.Opens;
        public Supplier Supplier;
    }
}
