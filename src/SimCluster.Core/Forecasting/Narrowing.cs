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

    private double _share = 1, _periods, _error, _hidden, _variance;

    /// <summary>The same mean, with the share of the variance that the errors bear out.</summary>
    public readonly NegativeBinomial Of(NegativeBinomial demand) => _share >= 1 ? demand
        : new(demand.Mean, Math.Max(((_share * demand.Variance) - demand.Mean) / (demand.Mean * demand.Mean), Least * demand.Spread));

    /// <summary>After a stock-out the error is known only to be above the sales, so it counts with its mean and variance there.</summary>
    public void Learn(NegativeBinomial forecast, Observation seen)
    {
        double variance = Of(forecast).Variance, deviation = Math.Sqrt(variance), z = (seen.Sales - forecast.Mean) / deviation;
        double least = Math.Min(z - (0.5 / deviation), 4), above = seen.SoldOut ? Gauss.Excess(least) / Gauss.Tail(least) : 0;
        _error = (Lasting * _error) + (deviation * (seen.SoldOut ? least + above : z));
        _hidden = (Lasting * Lasting * _hidden) + (seen.SoldOut ? variance * Math.Max(1 - (above * (above + least)), 0) : 0);
        _variance = (Lasting * Lasting * _variance) + forecast.Variance;
        double seenShare = Math.Min(((_error * _error) + _hidden) / _variance, LargestSquare);
        _share += Math.Max(1 / (++_periods + PeriodsOfFirstGuess), 1 / PeriodsRemembered) * (seenShare - _share);
    }
}
