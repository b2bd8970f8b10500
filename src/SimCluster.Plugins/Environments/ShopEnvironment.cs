using System.Runtime.CompilerServices;

namespace SimCluster.Plugins;

/// <summary>Plays a run a period at a time, with an agent's orders. Quantities are in the user's units.</summary>
internal sealed class ShopEnvironment
{
    /// <summary>Drawing has a cost for each call, and more periods than this would crowd the shelves out of the cache.</summary>
    private const int PeriodsDrawn = 28;

    private readonly EnvironmentPlan _plan;
    private readonly double[] _steps, _wanted, _sales, _demand, _drawn;
    private readonly int _periods, _stride;
    private PlannedProductLocation[] _members = [];
    private IShelves? _shelves;
    private int _time;

    public ShopEnvironment(EnvironmentPlan plan)
    {
        (_plan, _periods, int seats) = (plan, plan.Seats[0].Setup.Periods, plan.Seats.Count);
        Observer = new Observer(plan.Seats.Select(seat => seat.Setup));
        plan.CheckSize(Observer.Names.Count);
        _steps = [.. plan.Seats.Select(seat => seat.Setup.Grid.Step)];
        (_wanted, _sales, Rewards) = (new double[seats], new double[seats], new double[seats]);
        Observations = new float[seats * Observer.Names.Count];

        // Rows a power of two apart would compete for the same few lines of the cache.
        (_drawn, _stride) = (new double[Math.Max(PeriodsDrawn / _periods, 1) * _periods], plan.Played + 8);
        _demand = new double[_drawn.Length * _stride];
    }

    public Observer Observer { get; }

    public float[] Observations { get; }

    public double[] Rewards { get; }

    public int Length => _plan.Seats[0].Setup.Episodes * _periods;

    public void Reset(long seed)
    {
        (_members, _time) = (_plan.MembersUnder(seed), 0);
        _shelves = _members.Any(member => member.Setup.Warehouse is not null)
            ? new SuppliedShelves(_members, _plan.FirstSeat)
            : new SeparateShelves(_members);
        Array.Fill(_sales, double.NaN);
        Array.Clear(Rewards);
        Open();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(ReadOnlySpan<double> orders)
    {
        int row = _time % _drawn.Length;
        if (row == 0)
        {
            Draw();
        }

        for (int seat = 0; seat < orders.Length; seat++)
        {
            _wanted[seat] = double.MinNative(_steps[seat] == 1 ? orders[seat] : orders[seat] / _steps[seat], SupplyTerms.LargestLevel);
        }

        _shelves!.Close(_wanted, _demand.AsSpan(row * _stride, _members.Length), Rewards, _sales);
        _time++;
        Open();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw()
    {
        Span<double> drawn = _drawn.AsSpan(0, Math.Min(_drawn.Length, Length - _time)), demand = _demand;
        for (int place = 0; place < _members.Length; place++)
        {
            _members[place].Setup.DrawDemand(_members[place].Random, _time / _periods, drawn);
            for (int row = 0, index = place; row < drawn.Length; row++, index += _stride)
            {
                demand[index] = drawn[row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open()
    {
        (int episode, int period) = Math.DivRem(_time, _periods);
        _shelves!.Open(episode, period);
        for (int seat = 0; seat < _sales.Length; seat++)
        {
            Observer.Write(seat, _shelves[seat], episode, period, _sales[seat], Observations);
        }
    }
}
