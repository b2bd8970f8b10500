using System.Runtime.CompilerServices;

namespace SimCluster.Core.Supply;

/// <summary>The distribution of a future stock on the planning grid. Below 0 it is the shortfall that an order could still fill.</summary>
internal sealed class StockChances
{
    private const double NegligibleChance = 1e-8;

    /// <summary>Only open orders that are far beyond any demand could spread the stock wider, and their risks decide nothing.</summary>
    private const int WidestByLosses = 768;

    private double[]? _chances, _padded;
    private int _first, _count;

    public int Lowest { get; private set; }

    public int Highest => Lowest + _count - 1;

    /// <summary>The chance of each stock from <see cref="Lowest"/> up.</summary>
    public Span<double> Chances => _chances.AsSpan(_first, _count);

    public void Start(int stock) => (Buffers.AtLeast(ref _chances, 1)[0], _first, _count, Lowest) = (1, 0, 1, stock);

    public void Receive(int quantity) => Lowest += quantity;

    public double Mean()
    {
        double mean = 0, stock = Lowest;
        foreach (double chance in Chances)
        {
            mean += chance * stock++;
        }

        return mean;
    }

    /// <summary>Takes away a period's demand. What would fall below <paramref name="floor"/> stays there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Meet(DemandAhead demand, int ahead, int floor)
    {
        ReadOnlySpan<double> weights = demand.Chances(ahead, out int least);
        int reach = weights.Length - 1, unfloored = Lowest - least - reach, lowest = Math.Max(unfloored, floor);
        int count = Highest - least - lowest + 1;
        if (count <= 1)
        {
            Start(lowest);
            return;
        }

        Span<double> padded = Buffers.AtLeast(ref _padded, _count + (2 * weights.Length) + SlidingSums.Slack);
        padded[..reach].Clear();
        Chances.CopyTo(padded[reach..]);
        padded.Slice(reach + _count, reach + SlidingSums.Slack).Clear();
        Span<double> chances = Buffers.AtLeast(ref _chances, count + SlidingSums.Slack);
        SlidingSums.Ahead(padded[(lowest - unfloored)..], weights, chances, count);

        int first = 0, last = count - 1;
        while (last > 0 && chances[last] < NegligibleChance)
        {
            last--;
        }

        double rest = 1 - Sum(chances[1..(last + 1)]);
        while (first < last && rest < NegligibleChance)
        {
            rest += chances[++first];
        }

        chances[first] = rest;
        (_first, _count, Lowest) = (first, last - first + 1, lowest + first);
    }

    /// <summary>With some chance, takes a quantity away, though never to below nothing.</summary>
    public void Lose(double chance, int quantity)
    {
        quantity = Math.Min(quantity, Math.Max(WidestByLosses - _count, 0));
        int lowest = Math.Max(Lowest - quantity, 0), count = Highest - lowest + 1;
        Span<double> before = Buffers.AtLeast(ref _padded, _count).AsSpan(0, _count);
        Chances.CopyTo(before);
        Span<double> after = Buffers.AtLeast(ref _chances, count).AsSpan(0, count);
        after.Clear();
        for (int index = 0; index < before.Length; index++)
        {
            after[Lowest + index - lowest] += (1 - chance) * before[index];
            after[Math.Max(Lowest + index - quantity - lowest, 0)] += chance * before[index];
        }

        (_first, _count, Lowest) = (0, count, lowest);
    }

    /// <summary>With some chance, raises the stock to a quantity if it is below that.</summary>
    public void Keep(double chance, int quantity)
    {
        if (quantity <= Lowest)
        {
            return;
        }

        if (quantity > Highest)
        {
            Span<double> before = Buffers.AtLeast(ref _padded, _count).AsSpan(0, _count);
            Chances.CopyTo(before);
            (_first, _count) = (0, quantity - Lowest + 1);
            Buffers.AtLeast(ref _chances, _count).AsSpan(0, _count).Clear();
            before.CopyTo(Chances);
        }

        double raised = 0;
        foreach (ref double below in Chances[..(quantity - Lowest)])
        {
            (raised, below) = (raised + (chance * below), below - (chance * below));
        }

        Chances[quantity - Lowest] += raised;
    }

    /// <summary>Throws away what is above <paramref name="most"/>, and returns how much that is on average.</summary>
    public double CutTo(int most)
    {
        Span<double> chances = Chances;
        double moved = 0, thrownAway = 0;
        for (int index = Math.Max(most + 1 - Lowest, 0); index < chances.Length; index++)
        {
            (moved, thrownAway) = (moved + chances[index], thrownAway + (chances[index] * (Lowest + index - most)));
        }

        if (most < Lowest)
        {
            Start(most);
        }
        else if (most < Highest)
        {
            _count = most - Lowest + 1;
            chances[_count - 1] += moved;
        }

        return thrownAway;
    }

    /// <summary>Two running sums halve the wait for each addition.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        double even = 0, odd = values.Length % 2 == 1 ? values[^1] : 0;
        for (int index = 1; index < values.Length; index += 2)
        {
            (even, odd) = (even + values[index - 1], odd + values[index]);
        }

        return even + odd;
    }
}
