namespace SimCluster.Core.Forecasting;

/// <summary>
/// Finds a season that is all its own, such as seven weeks of roses. The fleet's regression gives one series' past little weight, since
/// most of that is noise. Here other years are tried at nearly full weight, and kept only if they foretell the weeks far better.
/// </summary>
internal static class RecurringSeason
{
    /// <summary>Other years must explain this share of the misfit that a moving level leaves, and more than chance would.</summary>
    private const double LeastShareExplained = 0.3, LeastGainOverNoise = 25;

    /// <summary>How much of its past the moving level keeps in each week.</summary>
    private const double Keeps = 0.8;

    /// <summary>Weeks are alike if the square roots of their ratios to the year's mean are this close.</summary>
    private const double Alike = 0.45;

    private const int WeeksAveraged = 2;

    private static readonly double[] s_trusts = [0.6, 0.9, 0.995];

    /// <summary>The factor of each of so many weeks, or null if no season comes back.</summary>
    /// <param name="weeks">Each past week's sales against what is already expected of it.</param>
    /// <param name="weeksPerYear">The length of the year.</param>
    /// <param name="span">The past weeks and those to come.</param>
    public static double[]? FactorsOf(Evidence[] weeks, double weeksPerYear, int span)
    {
        double[] byDate = OtherYears(weeks, weeksPerYear, span);
        double plain = Misfit(weeks, byDate, trust: 0).Deviance;
        if (Misfit(weeks, byDate, s_trusts[0]).Deviance > (1 - (LeastShareExplained / 4)) * plain)
        {
            // Most series end here, since not even a first, cautious try helps.
            return null;
        }

        // Some seasons keep to the date, and others to the week's number.
        double[][] years = [byDate, OtherYears(weeks, Math.Round(weeksPerYear), span)];
        (double[] ratios, double trust, (double deviance, int count)) = years
            .SelectMany(ratios => s_trusts.Select(trust => (ratios, trust, Misfit: Misfit(weeks, ratios, trust))))
            .MinBy(candidate => candidate.Misfit.Deviance);
        double gain = plain - deviance;
        return count > 0 && gain > LeastShareExplained * plain && gain > LeastGainOverNoise * Math.Max(deviance / count, 0.1)
            ? [.. ratios.Select(ratio => Factor(ratio, trust))]
            : null;
    }

    /// <summary>The evidence of the same time in all years but a week's own.</summary>
    public static Evidence InOtherYears(Evidence[] weeks, double weeksPerYear, int week)
    {
        Evidence total = default;
        for (int years = (int)((week - weeks.Length) / weeksPerYear) - 1; years * weeksPerYear < week + 1; years++)
        {
            // A year is not a whole number of weeks, so the same time of another year falls between two of them.
            double then = week - (years * weeksPerYear);
            int before = (int)Math.Floor(then);
            total += years == 0 ? default : ((before + 1 - then) * At(weeks, before)) + ((then - before) * At(weeks, before + 1));
        }

        return total;
    }

    public static Evidence At(Evidence[] weeks, int week) => (uint)week < (uint)weeks.Length ? weeks[week] : default;

    private static double Factor(double ratio, double trust) => double.IsNaN(ratio) ? 1 : 1 + (trust * (ratio - 1));

    /// <summary>NaN where no other year has a record. Like weeks side by side are averaged, which keeps a season's edges sharp.</summary>
    private static double[] OtherYears(Evidence[] weeks, double weeksPerYear, int span)
    {
        Evidence[] others = [.. Enumerable.Range(0, span).Select(week => InOtherYears(weeks, weeksPerYear, week))];
        double[] ratios = new double[span], roots = [.. others.Select(other => Math.Sqrt(other.Sold / other.Expected))];
        for (int week = 0; week < span; week++)
        {
            Evidence alike = default;
            for (int near = Math.Max(week - WeeksAveraged, 0); near <= Math.Min(week + WeeksAveraged, span - 1); near++)
            {
                alike += Math.Abs(roots[near] - roots[week]) < Alike ? others[near] : default;
            }

            ratios[week] = alike.Sold / alike.Expected;
        }

        return ratios;
    }

    /// <summary>The Poisson deviance of forecasts a week ahead, over the weeks that have another year.</summary>
    private static (double Deviance, int Count) Misfit(Evidence[] weeks, double[] ratios, double trust)
    {
        (double deviance, int count, Evidence recent) = (0, 0, default);
        for (int week = 0; week < weeks.Length; week++)
        {
            (double sold, double usual) = weeks[week];
            double expected = usual * Factor(ratios[week], trust);
            if (usual > 0 && !double.IsNaN(ratios[week]))
            {
                double mean = expected * (recent.Sold + (0.2 * usual)) / (recent.Expected + (0.2 * usual));
                (deviance, count) = (deviance + (2 * (mean - sold + (sold > 0 ? sold * Math.Log(sold / mean) : 0))), count + 1);
            }

            recent = (Keeps * recent) + new Evidence(sold, expected);
        }

        return (deviance, count);
    }
}
