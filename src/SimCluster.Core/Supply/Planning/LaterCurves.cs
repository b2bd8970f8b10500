namespace SimCluster.Core.Supply;

/// <summary>The costs after an order's cover, by the stock at its delivery. The points are a step apart.</summary>
internal readonly record struct LaterCurves(ArraySegment<double> AfterOrder, ArraySegment<double> AfterNoOrder, int Step, double Shift = 0)
{
    /// <summary>The stock is a mean, and includes any order.</summary>
    public double At(double stock, bool ordered)
    {
        ReadOnlySpan<double> costs = ordered ? AfterOrder : AfterNoOrder;
        double point = double.MaxNative(stock + Shift, 0) / Step;
        int below = double.ConvertToIntegerNative<int>(double.MinNative(point, costs.Length - 2));
        double slope = costs[below + 1] - costs[below];
        return point < costs.Length - 1 ? costs[below] + (slope * (point - below)) : costs[^1] + (Math.Max(slope, 0) * (point - below - 1));
    }
}
