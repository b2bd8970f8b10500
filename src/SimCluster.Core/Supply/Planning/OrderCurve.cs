namespace SimCluster.Core.Supply;

/// <summary>The best order for a shelf, and what each smaller one is expected to cost over ordering nothing.</summary>
internal sealed class OrderCurve
{
    private double[]? _costs;
    private int _points;

    /// <summary>In whole steps of the stock grid.</summary>
    public int Best { get; private set; }

    /// <summary>The steps between the quantities that have been priced.</summary>
    public int Step { get; private set; }

    /// <summary>Gives the room for the cost of each multiple of the step, from an order of next to nothing up to the best.</summary>
    public Span<double> Reset(int best, int step)
    {
        (Best, Step, _points) = (best, step, best == 0 ? 0 : ((best + step - 1) / step) + 1);
        return Buffers.AtLeast(ref _costs, _points).AsSpan(0, _points);
    }

    public double At(double steps)
    {
        double point = steps / Step;
        int below = Math.Min((int)point, _points - 2);
        return steps <= 0 ? 0 : _costs![below] + ((point - below) * (_costs[below + 1] - _costs[below]));
    }
}
