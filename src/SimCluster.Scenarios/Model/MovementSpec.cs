namespace SimCluster.Scenarios;

/// <summary>From <paramref name="Episode"/> on, counted from 1, the mean is multiplied by <paramref name="Factor"/>.</summary>
internal sealed record ShiftSpec(Parameter Episode, Parameter Factor);

/// <summary>How a group's mean demand moves from one episode to the next. Each part is null or empty where it is not given.</summary>
/// <param name="Trend">The share by which it grows in each episode.</param>
/// <param name="Year">Takes a product-location's draws, and gives the year's factor in an episode counted from 0.</param>
/// <param name="Shifts">Sudden changes that last.</param>
/// <param name="Promotions">Changes that last for an episode or for some periods, and are announced.</param>
internal sealed record MovementSpec(Parameter? Trend, Parameter? Year, IReadOnlyList<ShiftSpec> Shifts, PromotionSpec? Promotions)
{
    /// <summary>A shop knows how long its year is, though not what the year does.</summary>
    public double? EpisodesPerYear { get; init; }

    public EpisodeFactors FactorsOf(double[] drawn)
    {
        double growth = 1 + (Trend?.At(drawn, 0) ?? 0);
        (double First, double Factor)[] shifts = [.. Shifts.Select(shift => (shift.Episode.At(drawn, 0) - 1, shift.Factor.At(drawn, 0)))];
        Offers? offers = Promotions?.For(drawn);
        return (episode, factors) =>
        {
            double factor = (growth == 1 ? 1 : Math.Pow(growth, episode)) * (Year?.At(drawn, episode) ?? 1);
            foreach ((double first, double shift) in shifts)
            {
                factor *= episode >= first ? shift : 1;
            }

            for (int period = 0; period < factors.Length; period++)
            {
                // The last orders look beyond the run, where no check has bounded the trend.
                factors[period] = Math.Min(factor * (offers?.Invoke(episode, period)?.Factor ?? 1), 1e24);
            }
        };
    }

    /// <summary>The highest factor of any period in each episode, counted from 0.</summary>
    public Func<int, double> PeakFactorOf(double[] drawn, int periods)
    {
        (EpisodeFactors write, double[] factors) = (FactorsOf(drawn), new double[periods]);
        return episode =>
        {
            write(episode, factors);
            return factors.Max();
        };
    }

    /// <summary>No factor up to an episode, counted from 0, is larger.</summary>
    public double LargestFactor(double lastEpisode) =>
        Math.Pow(1 + Math.Max(Trend?.Most ?? 0, 0), lastEpisode) * (Year?.Most ?? 1) * Math.Max(Promotions?.LargestFactor ?? 1, 1)
        * Shifts.Aggregate(1.0, (product, shift) => product * Math.Max(shift.Factor.Most, 1));
}
