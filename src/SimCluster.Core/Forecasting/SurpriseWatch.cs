using System.Runtime.CompilerServices;

namespace SimCluster.Core.Forecasting;

/// <summary>
/// Tells an odd sale from a change of level, one record at a time. A record far from its forecast is held back. If the next records lie
/// on the same side, the level has changed, and they give the new one. If they do not, it was a one-off.
/// </summary>
internal struct SurpriseWatch
{
    /// <summary>A record is odd beyond this many standard deviations, which chance gives once in some ten thousand records.</summary>
    private const double Odd = 4;

    /// <summary>
    /// A streak is Page's cumulative sum: each record adds its deviations beyond the slack, up to a limit. So no one record is enough. A
    /// rise takes two, and a fall three, because too little stock is the error that hides itself.
    /// </summary>
    private const double Slack = 1, Enough = 5.5, MostRise = 4, MostFall = 3.5;

    /// <summary>Surprises are counted with a memory of about this many records. Beyond so many, they are part of the demand.</summary>
    private const double Memory = 90, MostOddSales = 2.3, MostChanges = 1.2;

    private Streak _rise, _fall;
    private double _oddSales, _changes;

    /// <summary>The latest period with a sale that was too large to believe, counted from 1. It is 0 if there has been none.</summary>
    public long LastOneOff { get; private set; }

    /// <summary>Looks through an episode, and returns the evidence for a new level if it ends in one.</summary>
    /// <param name="forecast">What was expected of the episode.</param>
    /// <param name="records">Its records. One-offs become missing, and so does all that came before a change of level.</param>
    /// <param name="tamed">Receives the same, with odd sales that recur cut down, so that none of them passes for a new level.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Evidence? Screen(in EpisodeForecast forecast, Span<Observation> records, Span<Observation> tamed)
    {
        Span<double> deviations = stackalloc double[records.Length];
        double kept = 1;
        bool hasOdd = false, hasOffer = false;
        for (int period = 0; period < records.Length; period++)
        {
            (deviations[period], hasOffer) = (0, hasOffer || forecast.Occasions[period].IsOnOffer);
            if (records[period].Stock > 0 && !forecast.Occasions[period].IsOnOffer)
            {
                deviations[period] = Follow(forecast, period, records[period]);
                hasOdd |= Math.Abs(deviations[period]) > Odd;
                kept *= 1 - (1 / Memory);
            }
        }

        (_oddSales, _changes) = (kept * _oddSales, kept * _changes);
        if (hasOffer && records.Length > 1 && _oddSales < MostOddSales && LoneOddOffer(forecast, records) is { } bulk)
        {
            (records[bulk], _oddSales, LastOneOff) = (Observation.Missing, _oddSales + 1, forecast.FirstPeriod + bulk + 1);
        }

        Streak streak = _rise.Sum > _fall.Sum ? _rise : _fall;
        bool hasChanged = streak.Sum > Enough, restarts = hasChanged && _changes++ < MostChanges;
        int start = hasChanged ? (int)Math.Max(streak.First - forecast.FirstPeriod, 0) : records.Length;
        if (restarts)
        {
            records[..start].Fill(Observation.Missing);
        }

        records.CopyTo(tamed);
        for (int period = 0; hasOdd && !restarts && period < start; period++)
        {
            if (Math.Abs(deviations[period]) > Odd)
            {
                // Odd sales in a row are one event, such as a festival.
                _oddSales += period > 0 && Math.Abs(deviations[period - 1]) > Odd / 2 && _oddSales >= 1 ? 0 : 1;
                SetAside(forecast, period, deviations[period] > 0, ref records[period], ref tamed[period]);
            }
        }

        if (hasChanged)
        {
            (_rise, _fall, LastOneOff) = (default, default, LastOneOff > streak.First ? 0 : LastOneOff);
        }

        return restarts ? streak.EvidenceWith(forecast.Spread) : null;
    }

    /// <summary>The square root of a count has nearly the same spread on both sides, even where the count is small.</summary>
    private static double Root(double count) => 2 * Math.Sqrt(count + 0.375);

    /// <summary>
    /// An offer may well surprise, so its records join no streak. But one that is far out while the episode's others are not is a one-off.
    /// </summary>
    private static int? LoneOddOffer(in EpisodeForecast forecast, ReadOnlySpan<Observation> records)
    {
        (int? odd, int high) = (null, 0);
        for (int period = 0; period < records.Length; period++)
        {
            double deviations = records[period].Stock > 0 && forecast.Occasions[period].IsOnOffer
                ? (Root(records[period].Sales) - Root(forecast.Means[period].Mean)) / Math.Sqrt(forecast.VarianceOfRoot(period))
                : 0;
            (odd, high) = (deviations > Odd + 1 ? period : odd, high + (deviations > Odd - 1 ? 1 : 0));
        }

        return high == 1 ? odd : null;
    }

    /// <summary>Adds a record to the streaks, and returns how many standard deviations it lies above its forecast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Follow(in EpisodeForecast forecast, int period, Observation seen)
    {
        double mean = forecast.Means[period].Mean, apart = Root(seen.Sales) - Root(mean), variance = forecast.VarianceOfRoot(period);
        if (apart * apart <= variance && _rise.Sum + _fall.Sum == 0)
        {
            return 0;
        }

        // The periods of an episode share the doubt about its level, so a streak of them proves less than it seems to.
        double inStreak = apart / Math.Sqrt(variance + (mean * forecast.Level.Doubt * (Math.Min(forecast.Means.Length, 7) - 1)));
        var record = new Streak(0, forecast.FirstPeriod + period, 1, 0, seen.Sales, mean / forecast.Level.Mean);

        // Demand was at least the sales of a period that sold out, so that can speak only for a rise, or against a fall.
        _rise = seen.SoldOut && inStreak < Slack ? _rise : _rise.With(record, inStreak, MostRise);
        _fall = seen.SoldOut && -inStreak > Slack ? _fall : _fall.With(record, -inStreak, MostFall);
        return seen.SoldOut && apart < 0 ? 0 : apart / Math.Sqrt(variance);
    }

    private void SetAside(in EpisodeForecast forecast, int period, bool isHigh, ref Observation record, ref Observation tamed)
    {
        if (_oddSales < MostOddSales)
        {
            record = tamed = Observation.Missing;
            LastOneOff = isHigh ? forecast.FirstPeriod + period + 1 : LastOneOff;
            return;
        }

        double edge = Math.Max(Root(forecast.Means[period].Mean) + ((isHigh ? Odd : -Odd) * Math.Sqrt(forecast.VarianceOfRoot(period))), 0);
        int sales = (int)Math.Min(edge * edge / 4, int.MaxValue - 1);
        tamed = new Observation(sales + 1, sales);
    }

    /// <summary>Records in a row that lie to one side of their forecasts.</summary>
    /// <param name="Sum">The evidence that this is no chance. It is 0 while there is no streak.</param>
    /// <param name="First">Its first period, counted from 0.</param>
    /// <param name="Count">Its records.</param>
    /// <param name="Deviations">Their total distance from the forecasts, in standard deviations.</param>
    /// <param name="Sold">Their sales.</param>
    /// <param name="Usual">What they would sell at a level of 1.</param>
    private readonly record struct Streak(double Sum, long First, double Count, double Deviations, double Sold, double Usual)
    {
        /// <summary>A record this far below the others of its streak, and not far out itself, shows that demand is back.</summary>
        private const double Apart = 2.5, Ordinary = 2;

        public Streak With(Streak record, double deviations, double most)
        {
            double gain = Math.Min(deviations, most) - Slack, usual = Deviations / Count;
            bool isOver = Sum + gain <= 0 || deviations < Math.Min(usual - Apart, Ordinary);

            // A streak that a record far outdoes was chance, or a bulk sale has followed it. In both cases the record stands alone.
            bool startsAnew = Sum == 0 || (deviations > Odd && deviations > 2.5 * usual) || (usual > Odd && usual > 4 * deviations);
            return isOver ? default
                : startsAnew ? record with { Sum = Math.Max(gain, 0), Deviations = deviations }
                : new Streak(Sum + gain, First, Count + 1, Deviations + deviations, Sold + record.Sold, Usual + record.Usual);
        }

        /// <summary>A little is added to the sales, so that a streak of zeros still leaves a level to come back from.</summary>
        public Evidence EvidenceWith(double spread) => 1 / (1 + (spread * Sold / Count)) * new Evidence(Sold + 0.3, Usual);
    }
}

/// <summary>What was expected of an episode before its records came.</summary>
internal readonly ref struct EpisodeForecast
{
    /// <summary>The periods of all earlier episodes.</summary>
    public long FirstPeriod { get; init; }

    public Estimate Level { get; init; }

    public double Spread { get; init; }

    public ReadOnlySpan<Estimate> Means { get; init; }

    public ReadOnlySpan<Occasion> Occasions { get; init; }

    /// <summary>The variance of twice the square root of a period's demand, which is 1 for Poisson demand with a known mean.</summary>
    public double VarianceOfRoot(int period) => 1 + (Means[period].Mean * (Spread + (Means[period].Doubt * (1 + Spread))));
}
