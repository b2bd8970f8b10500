namespace SimCluster.Core.Demand;

/// <summary>A distribution of whole-number demand, from 0 to a largest stock, for each period of an episode.</summary>
public sealed class DemandModel
{
    private DemandModel(int periods, CdfTable cdf) => (Periods, Cdf) = (periods, cdf);

    /// <summary>The number of periods in an episode.</summary>
    public int Periods { get; }

    /// <summary>The largest demand, and so the largest stock worth holding.</summary>
    public int MaxStock => Cdf.MaxStock;

    internal CdfTable Cdf { get; }

    /// <summary>Takes, for each period, the weights of demand 0, 1, 2 and so on. Each period's weights are scaled to add up to 1.</summary>
    public static DemandModel FromWeights(IReadOnlyList<double[]> weights)
    {
        if (weights.Count == 0 || weights.Any(row => row.Length < 2 || row.Length != weights[0].Length))
        {
            throw new ArgumentException("Give 1 or more periods, each with the same number of weights, at least 2.");
        }

        bool stationary = weights.All(row => row.AsSpan().SequenceEqual(weights[0]));
        var cdf = new CdfTable(stationary ? 1 : weights.Count, weights[0].Length - 1);
        for (int period = 0; period < cdf.Rows; period++)
        {
            Accumulate(weights[period], cdf.Row(period));
        }

        return new DemandModel(weights.Count, cdf);
    }

    /// <summary>Poisson demand with one mean per period, cut at <paramref name="maxStock"/> and renormalised.</summary>
    public static DemandModel Poisson(IReadOnlyList<double> means, int maxStock) =>
        FromWeights([.. means.Select(mean => CountWeights.Poisson(mean, maxStock).Weights)]);

    /// <summary>Demand with variance mean + mean² / dispersion, cut at <paramref name="maxStock"/> and renormalised.</summary>
    public static DemandModel NegativeBinomial(IReadOnlyList<double> means, double dispersion, int maxStock) =>
        FromWeights([.. means.Select(mean => CountWeights.NegativeBinomial(mean, dispersion, maxStock).Weights)]);

    /// <summary>The chance that demand is at most <paramref name="demand"/> in a period counted from 0.</summary>
    public double ProbabilityAtMost(int period, int demand)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)period, (uint)Periods, nameof(period));
        return demand < 0 ? 0 : demand >= MaxStock ? 1 : Cdf.Row(period)[demand];
    }

    private static void Accumulate(double[] weights, Span<double> cdf)
    {
        // Summed in the order of the running total below, so that the CDF reaches exactly 1 where the weights end.
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight >= 0 ? weight : double.NaN;
        }

        if (!double.IsFinite(total) || total == 0)
        {
            throw new ArgumentException("Weights must be finite, 0 or more, and not all 0.");
        }

        double running = 0;
        for (int demand = 0; demand < cdf.Length; demand++)
        {
            running += weights[demand];
            cdf[demand] = running / total;
        }
    }
}
