namespace SimCluster.Core.Forecasting;

/// <summary>
/// Learns whether forecasts are wider than their errors over a few periods turn out to be. They are where shops have their good and bad
/// days together: the pool takes that for doubt about the level, and each shop counts it again as its own spread. Checkpoints store these
/// fields in this order.
/// </summary>
internal struct Narrowing()
{
    /// <summary>What is left of an error a period later.</summary>
    private const double Lasting = 0.7;

    private const double PeriodsOfFirstGuess = 30, PeriodsRemembered = 300, LargestSquare = 16, Least = 0.3;

    private double _share = 1, _periods, _error, _variance;

    /// <summary>The same mean, with the share of the variance that the errors bear out.</summary>
    public readonly NegativeBinomial Of(NegativeBinomial demand) => _share >= 1 ? demand
        : new(demand.Mean, Math.Max(((_share * demand.Variance) - demand.Mean) / (demand.Mean * demand.Mean), Least * demand.Spread));

    public void Learn(NegativeBinomial forecast, Observation seen)
    {
        // Sales stop at the stock, so they are set against a forecast that does too.
        double variance = Of(forecast).Variance, deviation = Math.Sqrt(variance), z = (seen.Stock - forecast.Mean) / deviation;
        double hidden = Gauss.Excess(z);
        if (z > -1)
        {
            _error = (Lasting * _error) + seen.Sales - forecast.Mean + (deviation * hidden);
            _variance = (Lasting * Lasting * _variance) + (variance * (1 - (2 * (Gauss.HalfSquare(z) + (z * hidden))) - (hidden * hidden)));
            double seenShare = Math.Min(_error * _error / _variance, LargestSquare) * variance / forecast.Variance;
            _share += Math.Max(1 / (++_periods + PeriodsOfFirstGuess), 1 / PeriodsRemembered) * (seenShare - _share);
        }
    }
}
