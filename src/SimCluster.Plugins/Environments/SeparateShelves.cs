using System.Runtime.CompilerServices;

namespace SimCluster.Plugins;

/// <summary>Shelves that each have their own supplier, and take the plain step. They need no learner, and keep no score.</summary>
internal sealed class SeparateShelves(IReadOnlyList<ProductLocationSetup> setups, Range places) : IShelves
{
    private readonly Seat[] _seats = [.. setups.Take(places).Select(setup => new Seat(setup))];
    private readonly int _first = places.Start.Value;
    private int _episode, _period;

    public void Reset(IReadOnlyList<PlannedProductLocation> members)
    {
        int place = _first;
        foreach (ref Seat seat in _seats.AsSpan())
        {
            seat.Shelf.Clear();
            seat.Shelf.ByAge[0] = members[place].Setup.Opening.Steps;
            seat.Luck = ProductLocationSetup.SuppliersLuck(members[place++].Random);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int episode, int period, Observer observer, ReadOnlySpan<double> sales, Span<float> columns)
    {
        (_episode, _period, int place) = (episode, period, _first);
        foreach (ref Seat seat in _seats.AsSpan())
        {
            Step.Open(seat.Shelf, seat.Supplier = Supplier.In(seat.Shelf.Rules, seat.Luck, episode, period));
            observer.Write(place, seat.Shelf, episode, period, sales[place++], columns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(ReadOnlySpan<double> wanted, ReadOnlySpan<double> demand, Span<double> rewards, Span<double> sales)
    {
        (int place, Score score) = (_first, default);
        foreach (ref readonly Seat seat in _seats.AsSpan())
        {
            (score.RealisedCost, sales[place]) = (0, double.NaN);
            if (_episode >= seat.Opens)
            {
                Shelf shelf = seat.Shelf;
                double ordered = shelf.Rules.OrdersIn(_episode, _period) ? shelf.Allowed(wanted[place]) : 0;
                double sold = Step.Close(shelf, seat.Supplier, _period, ordered, demand[place], ref score).Sales;
                sales[place] = double.IsNaN(demand[place]) ? double.NaN : sold;
            }

            rewards[place++] = 0 - score.RealisedCost;
        }
    }

    private struct Seat(ProductLocationSetup setup)
    {
        public readonly int Opens = setup.Opens;
        public RandomSource Luck;
        public Supplier Supplier;

        private readonly ShelfRules _rules = setup.SupplySetup!.Rules;
        private readonly double[] _quantities = new double[Shelf.LengthFor(setup.Supply!)];

        public readonly Shelf Shelf => new(_rules, _quantities);
    }
}
