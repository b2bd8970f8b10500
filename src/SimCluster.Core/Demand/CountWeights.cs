namespace SimCluster.Core.Demand;

/// <summary>The relative weights of demand 0..maxStock under a named distribution, and the share of its mass that lies above.</summary>
internal readonly record struct CountWeights(double[] Weights, double ShareCut)
{
    /// <summary>The mean of what is left.</summary>
    public double Mean => Weights.Select((weight, demand) => weight * demand).Sum() / Weights.Sum();

    public static CountWeights Poisson(double mean, int maxStock)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(mean);
        return FromRatios(-mean, demand => mean / demand, maxStock);
    }

    public static CountWeights NegativeBinomial(double mean, double dispersion, int maxStock)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(mean);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dispersion);
        double odds = mean / (mean + dispersion);
        return FromRatios(-dispersion * Math.Log(1 + (mean / dispersion)), demand => odds * (demand - 1 + dispersion) / demand, maxStock);
    }

    /// <summary>Works in logarithms, because the mass at zero underflows once the mean is in the hundreds.</summary>
    private static CountWeights FromRatios(double logMassAtZero, Func<int, double> ratioToPrevious, int maxStock)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(maxStock, 1);
        double[] weights = new double[maxStock + 1];
        for (int demand = 1; demand <= maxStock; demand++)
        {
            weights[demand] = weights[demand - 1] + Math.Log(ratioToPrevious(demand));
        }

        double peak = weights.Max(), total = 0;
        for (int demand = 0; demand <= maxStock; demand++)
        {
            total += weights[demand] = Math.Exp(weights[demand] - peak);
        }

        return new CountWeights(weights, Math.Max(0, 1 - (total * Math.Exp(peak + logMassAtZero))));
    }
}
