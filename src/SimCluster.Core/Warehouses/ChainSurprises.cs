namespace SimCluster.Core.Simulation;

/// <summary>
/// Learns how all that leaves a product's shops compares with their models. Each model stands alone, but the shops' surprises come
/// together and last, so the total varies more than the models say. Checkpoints store these fields in this order.
/// </summary>
internal struct ChainSurprises(int shops)
{
    /// <summary>The correlation between two shops that is assumed until there are records.</summary>
    private const double FirstCorrelation = 0.1;

    /// <summary>What is left of a surprise a period later. A warehouse waits for several periods, so it is their sum that counts.</summary>
    private const double Lasting = 0.7;

    private const double PeriodsOfFirstGuess = 10, PeriodsRemembered = 200;

    /// <summary>No one surprise counts for more than four standard deviations.</summary>
    private const double LargestSquare = 16;

    private double _left, _mean, _variance;
    private double _periods, _usuallyLeft, _surprise, _varianceOfSurprise;

    /// <summary>The variance of the total, over the sum of the shops' variances.</summary>
    public double VarianceRatio { get; private set; } = 1 + (FirstCorrelation * (shops - 1));

    /// <summary>Of all the shops that have stock, on average.</summary>
    public double DemandPerPeriod { get; private set; }

    /// <summary>What leaves the shops for each unit of demand that they expect. Lost sales lower it, and waste raises it.</summary>
    public readonly double Outflow => DemandPerPeriod > 0 ? Math.Clamp(_usuallyLeft / DemandPerPeriod, 0.5, 3) : 1;

    public void Add(double left, double mean, double variance) =>
        (_left, _mean, _variance) = (_left + left, _mean + mean, _variance + variance);

    public void EndPeriod()
    {
        if (_variance > 0)
        {
            double rate = Math.Max(2 / (++_periods + PeriodsOfFirstGuess), 1 / PeriodsRemembered);
            _surprise = (Lasting * _surprise) + _left - (Outflow * _mean);
            _varianceOfSurprise = (Lasting * Lasting * _varianceOfSurprise) + _variance;
            VarianceRatio += rate * (Math.Min(_surprise * _surprise / _varianceOfSurprise, LargestSquare * VarianceRatio) - VarianceRatio);
            VarianceRatio = Math.Max(VarianceRatio, 0.01);
            (_usuallyLeft, DemandPerPeriod) = _periods == 1 ? (_mean, _mean) : (_usuallyLeft, DemandPerPeriod);
            _usuallyLeft += rate * (_left - _usuallyLeft);
            DemandPerPeriod += rate * (_mean - DemandPerPeriod);
        }

        (_left, _mean, _variance) = (0, 0, 0);
    }
}
