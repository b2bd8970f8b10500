using System.Runtime.CompilerServices;

namespace SimCluster.Plugins;

/// <summary>Plays a run a period at a time, with an agent's orders. Quantities are in the user's units.</summary>
internal sealed class ShopEnvironment
{
    /// <summary>Drawing has a cost for each call, and more periods than this would crowd the shelves out of the cache.</summary>
    private const int PeriodsDrawn = 28;

    private readonly EnvironmentPlan _plan;
    private readonly IShelves[] _shelves;
    private readonly double[] _sales, _demand, _drawn;

    /// <summary>Both are empty if every grid's step is one unit.</summary>
    private readonly double[] _steps, _wanted;
    private readonly int _periods, _stride;
    private PlannedProductLocation[] _members = [];
    private int _time;

    public ShopEnvironment(EnvironmentPlan plan, bool usesFastPath = true)
    {
        ProductLocationSetup[] setups = [.. plan.Seats.Select(seat => seat.Setup)];
        (_plan, _periods, Observer) = (plan, setups[0].Periods, new Observer(setups, alsoWanted: []));
        plan.CheckSize(Observer.Names.Count);
        _shelves = setups.Any(setup => setup.Warehouse is not null) ? [new SuppliedShelves(plan.FirstSeat)]
            : usesFastPath ? [.. Divide(setups)]
            : [new SeparateShelves(setups, 0..setups.Length)];
        _steps = setups.All(setup => setup.Grid.Step == 1) ? [] : [.. setups.Select(setup => setup.Grid.Step)];
        (_wanted, _sales) = (new double[_steps.Length], new double[setups.Length]);

        // Rows a power of two apart would compete for the same few lines of the cache.
        (_drawn, _stride) = (new double[Math.Max(PeriodsDrawn / _periods, 1) * _periods], plan.Played + 8);
        _demand = new double[_drawn.Length * _stride];
    }

    public Observer Observer { get; }

    public int Length => _plan.Seats[0].Setup.Episodes * _periods;

    public void Reset(long seed, Span<float> observations)
    {
        (_members, _time) = (_plan.MembersUnder(seed), 0);
        Array.ForEach(_shelves, shelves => shelves.Reset(_members));
        Array.Fill(_sales, double.NaN);
        Open(observations);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ReadOnlySpan<double> orders, Span<double> rewards, Span<float> observations)
    {
        int row = _time % _drawn.Length;
        if (row == 0)
        {
            Draw();
        }

        for (int seat = 0; seat < _steps.Length; seat++)
        {
            _wanted[seat] = orders[seat] / _steps[seat];
        }

        foreach (IShelves shelves in _shelves)
        {
            shelves.Close(_steps.Length == 0 ? orders : _wanted, _demand.AsSpan(row * _stride, _members.Length), rewards, _sales);
        }

        _time++;
        Open(observations);
    }

    /// <summary>Neighbours that are alike take the fast path, as far as they fill its lanes.</summary>
    private static IEnumerable<IShelves> Divide(ProductLocationSetup[] setups)
    {
        int done = 0;
        for (int first = 0, alike; first < setups.Length; first += Math.Max(alike, 1))
        {
            alike = setups.Skip(first).TakeWhile(other => AlikeShelves.CanJoin(setups[first], other)).Count() / Lanes.Count * Lanes.Count;
            if (alike > 0)
            {
                yield return new SeparateShelves(setups, done..first);
                yield return new AlikeShelves(setups, first..(done = first + alike));
            }
        }

        yield return new SeparateShelves(setups, done..setups.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw()
    {
        Span<double> drawn = _drawn.AsSpan(0, Math.Min(_drawn.Length, Length - _time)), demand = _demand;
        for (int place = 0, episode = _time / _periods; place < _members.Length; place++)
        {
            _members[place].Setup.DrawDemand(_members[place].Random, episode, drawn);
            for (int row = 0, index = place; row < drawn.Length; row++, index += _stride)
            {
                demand[index] = drawn[row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(Span<float> observations)
    {
        (int episode, int period) = Math.DivRem(_time, _periods);
        Observer.WriteTime(episode, period, observations);
        foreach (IShelves shelves in _shelves)
        {
            shelves.Open(episode, period, Observer, _sales, observations);
        }
    }
}
