namespace SimCluster.Core.Forecasting;

/// <summary>
/// The records of an episode that has not ended. Forecasting again after every period would take several times as long, and would
/// mostly change nothing. So the records count only from the moment that they would move the forecast enough to matter.
/// </summary>
internal sealed class EpisodeSoFar(int periods)
{
    /// <summary>
    /// Records matter if they move a period's mean by this many standard deviations, or if they are this far out together.
    /// </summary>
    private const double WorthAChange = 0.1, Surprising = 3;

    /// <summary>About what a stock-out near the forecast hides, in standard deviations.</summary>
    private const double Hidden = 0.6;

    private readonly Observation[] _records = [.. Enumerable.Repeat(Observation.Missing, periods)];
    private readonly Occasion[] _occasions = new Occasion[periods];
    private Evidence _evidence;
    private Estimate? _level;
    private Forecaster? _informed, _copy;

    /// <summary>Its caller fills these in before the first record.</summary>
    public Span<Occasion> Occasions => _occasions;

    public bool IsEmpty { get; private set; } = true;

    public bool Matters { get; private set; }

    /// <summary>Whether the records show a new level. It is known once <see cref="Inform"/> has been asked.</summary>
    public bool HasChanged { get; private set; }

    public int LargestSale => Matters ? _records.Max(record => record.Sales) : 0;

    /// <summary>Says whether the forecast has changed.</summary>
    public bool Add(int period, Observation seen, Forecaster forecaster)
    {
        IsEmpty = false;
        if (seen.Stock <= 0)
        {
            return false;
        }

        (_records[period], _informed) = (seen, null);
        return Matters =
            Matters || !forecaster.HasRecords || Moves(period, seen, _occasions[period], forecaster);
    }

    /// <summary>A copy of the forecaster that has learned these records, or the forecaster itself if they do not matter.</summary>
    public Forecaster Inform(Forecaster forecaster)
    {
        if (Matters && _informed is null)
        {
            _informed = _copy = forecaster.CopyInto(_copy);
            HasChanged = _informed.Observe([.. _records], _occasions);
        }

        return _informed ?? forecaster;
    }

    public void Clear()
    {
        Array.Fill(_records, Observation.Missing);
        (_evidence, _level, _informed, _copy, Matters, HasChanged, IsEmpty) = (default, null, null, null, false, false, true);
    }

    private bool Moves(int period, Observation seen, Occasion occasion, Forecaster forecaster)
    {
        Estimate level = _level ??= forecaster.NextLevel();
        var demand = new NegativeBinomial(forecaster.MeanOf(level, period, occasion).Mean, forecaster.Spread);
        Evidence record =
            demand.Exactly(seen.SoldOut ? Math.Max(seen.Sales + (Hidden * Math.Sqrt(demand.Variance)), demand.Mean) : seen.Sales);
        _evidence += record;
        double doubt = level.Doubt, surprise = _evidence.Sold - _evidence.Expected;
        double shift = doubt * surprise / (1 + (doubt * _evidence.Expected)), own = record.Sold - record.Expected;
        double echo = forecaster.Echo.Share * own;
        return echo * echo > WorthAChange * WorthAChange * record.Expected
            || shift * shift * record.Expected > WorthAChange * WorthAChange
            || surprise * surprise > Surprising * Surprising * (_evidence.Expected + 1)
            || own * own > 2 * Surprising * Surprising * (record.Expected + 1);
    }
}
