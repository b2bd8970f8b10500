namespace SimCluster.Runs;

/// <summary>What cutting a product-location's demand off at 0 and at max_stock does to it, in the period that it changes most.</summary>
/// <param name="Key">The product-location.</param>
/// <param name="Share">The share of the distribution that lay above max_stock.</param>
/// <param name="MeanShift">The share by which the mean moves. It is negative for a fall.</param>
internal sealed record DemandCut(ProductLocationKey Key, double Share, double MeanShift)
{
    public const double WorthAWarning = 0.01;

    public double Size => Math.Max(Share, Math.Abs(MeanShift));

    public PlanNote Warning(string cell)
    {
        string whose = $"{Key.Product} in {Key.Location}{(cell.Length > 0 ? $" ({cell})" : "")}";
        return new PlanNote("warning_demand_cut", Count: null, MeanShift > WorthAWarning
            ? $"Demand cannot be negative, so cutting it off at 0 raises the mean of {whose} by {100 * MeanShift:F1}% in one period, "
                + "and more is demanded than the scenario says. Use gamma demand, or a smaller spread."
            : $"max_stock cuts off {100 * Share:F1}% of the demand distribution of {whose} in its busiest period. That lowers its mean "
                + $"by {100 * Math.Max(-MeanShift, 0):F1}%, so less is demanded than the scenario says. Raise max_stock.");
    }
}
