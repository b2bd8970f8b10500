namespace SimCluster.Runs;

/// <summary>
/// Finds the highest load that holds. It steps up or down until it has a load that holds and one that fails, and then narrows the
/// range between them. A load counts only if it holds every time, so a failed repeat sends the search back down.
/// </summary>
/// <param name="least">The search gives up if this load fails.</param>
/// <param name="most">The search stops if this load holds.</param>
/// <param name="isWhole">Whether only whole numbers can be tried.</param>
/// <param name="precision">The search ends when the failing load is within this share of the one that holds.</param>
internal sealed class CapacitySearch(double least, double most, bool isWhole, double precision)
{
    public const int TimesToHold = 3, MostTrials = 40;

    private const double FirstStep = 1.3, LargestStep = 4;

    public List<Trial> Trials { get; } = [];

    /// <summary>The failure at the lowest load.</summary>
    public Trial? Limit => Trials.Where(trial => !trial.Held).MinBy(trial => trial.Load);

    /// <summary>Null if no load below <see cref="Limit"/> has been tried.</summary>
    public double? Highest => Trials.Where(trial => !(trial.Load >= Limit?.Load)).Max(trial => (double?)trial.Load);

    public int TimesHeld => Trials.Count(trial => trial.Load == Highest);

    private double Least => isWhole ? least : ToThreeDigits(least);

    public async Task Run(double start, Func<double, Task<Trial>> play)
    {
        double step = FirstStep;
        for (double? load = Usable(start); load is not null && Trials.Count < MostTrials; load = Next(ref step))
        {
            Trials.Add(await play(load.Value));
        }
    }

    private double? Next(ref double step)
    {
        double failing = Limit?.Load ?? double.PositiveInfinity;
        if (Highest is not { } holding)
        {
            return failing <= Least ? null : Usable(Math.Min(failing / Widen(ref step), isWhole ? failing - 1 : failing));
        }

        // A failure far above says little about where the limit is, so the search still climbs by steps toward it.
        double middle = Math.Sqrt(holding * failing);
        double next = Usable(middle > holding * step ? Math.Max(holding * Widen(ref step), isWhole ? holding + 1 : 0) : middle);
        return failing > holding * (1 + precision) && next > holding && next < failing ? next : TimesHeld < TimesToHold ? holding : null;
    }

    /// <summary>Gives the step to take now, and makes the next one larger.</summary>
    private static double Widen(ref double step)
    {
        double now = step;
        step = Math.Min(step * step, LargestStep);
        return now;
    }

    /// <summary>Three digits are more than a noisy machine can settle, and give loads that are easy to type again.</summary>
    private static double ToThreeDigits(double load) => double.Parse(load.ToString("G3"));

    private double Usable(double load)
    {
        double within = Math.Min(load, most);
        return Math.Max(isWhole ? Math.Round(within) : ToThreeDigits(within), Least);
    }
}
