namespace SimCluster.Runs;

/// <summary>What cutting a product-location's demand off at 0 and at max_stock does to it, in the period that it changes most.</summary>
/// <param name="Key">The product-location.</param>
/// <param name="Share">The share of the distribution that lay above max_stock.</param>
/// <param name="MeanShift">The share by which the mean moves. It is negative for a fall.</param>
internal sealed record DemandCut(ProductLocationKey Key, double Share, double MeanShift)
{
    public const double WorthAWarning = 0.01;

    /// <summary>For demand that moves: the first episode, counted from 1, in which the cut is worth a warning.</summary>
    public int? From { get; init; }

    public double Size => Math.Max(Share, Math.Abs(MeanShift));

    /// <summary>The episodes, counted from 1, whose factor is above all before. A long run is looked at in even strides.</summary>
    public static List<(int? Episode, double Factor)> NewHighs(Func<int, double> factorOf, int episodes, int mostLooked)
    {
        List<(int? Episode, double Factor)> highs = [];
        for (long episode = 0; episode < episodes; episode += ((episodes - 1) / mostLooked) + 1)
        {
            if (factorOf((int)episode) is var factor && (highs.Count == 0 || factor > highs[^1].Factor))
            {
                highs.Add(((int)episode + 1, factor));
            }
        }

        return highs;
    }

    /// <summary>The cut at the highest factor. A higher factor is never cut less, so halving finds where the cut starts.</summary>
    public static DemandCut Of(ProductLocationKey key, List<(int? Episode, double Factor)> highs, Func<double, DemandSetup> demandAt)
    {
        (int first, int last) = (0, highs.Count - 1);
        DemandCut worst = At(last);
        while (first < last && worst.Size > WorthAWarning)
        {
            int middle = (first + last) / 2;
            (first, last) = At(middle).Size > WorthAWarning ? (first, middle) : (middle + 1, last);
        }

        return worst with { From = highs[first].Episode };

        DemandCut At(int high)
        {
            DemandSetup demand = demandAt(highs[high].Factor);
            return new DemandCut(key, demand.ShareCut, demand.MeanShift?.Invoke() ?? 0);
        }
    }

    public PlanNote Warning(string cell)
    {
        string whose = $"{Key.Product} in {Key.Location}{(cell.Length > 0 ? $" ({cell})" : "")}";
        return new PlanNote("warning_demand_cut", Count: null, MeanShift > WorthAWarning
            ? $"Demand cannot be negative, so cutting it off at 0 raises the mean of {whose} by {100 * MeanShift:F1}% in one period, "
                + "and more is demanded than the scenario says. Use gamma demand, or a smaller spread."
            : $"max_stock cuts off {100 * Share:F1}% of the demand distribution of {whose} in its busiest period. That lowers its mean "
                + $"by {100 * Math.Max(-MeanShift, 0):F1}%, so less is demanded than the scenario says. "
                + $"{(From is null ? "" : $"The cut passes 1% in episode {From}. ")}Raise max_stock.");
    }
}
