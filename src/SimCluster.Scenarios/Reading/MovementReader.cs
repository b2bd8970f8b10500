namespace SimCluster.Scenarios;

/// <summary>Reads the keys that make demand differ from one episode to the next. The episodes are 0 if they are not known yet.</summary>
internal sealed class MovementReader(ParameterReader parameters, int episodes)
{
    public const int LongestYear = 10_000;

    private const int MostShifts = 1000;

    private static readonly Bounds Growth = new(Math.BitIncrement(-1), 10, "a share above -1 and up to 10, such as 0.004 for 0.4%");
    private static readonly Bounds YearLength = new(1, LongestYear, $"a number of episodes from 1 to {LongestYear:N0}");

    /// <summary>An episode of the run, counted from 1.</summary>
    public static Bounds Episode(int episodes) => new(
        1, episodes > 0 ? episodes : Limits.Records,
        episodes > 0 ? $"a whole number from 1 to {episodes}, which is the run's last episode" : "a whole number from 1")
    {
        IsWhole = true,
    };

    /// <summary>Null if demand does not move.</summary>
    public MovementSpec? Read(Section demand, Parameter mean)
    {
        double? yearLength = null;
        var movement = new MovementSpec(
            parameters.ReadOne(demand["trend"], "trend", Growth),
            demand["year"].Exists ? ReadYear(demand["year"].Section(Keys.Year), out yearLength) : null,
            demand["shifts"].Node is ListNode { Items: [] }
                ? []
                : [.. demand["shifts"].Items("[{episode: 60, factor: 1.5}]", MostShifts).Select(ReadShift)],
            demand["promotions"].Exists
                ? new PromotionReader(demand["promotions"].Section(Keys.Promotions), parameters, episodes).Read()
                : null);
        if (movement is { Trend: null, Year: null, Shifts: [], Promotions: null })
        {
            return null;
        }

        if (Math.Max(mean.Most, 1e-12) * movement.LargestFactor(episodes) > Limits.Amount)
        {
            (movement.Trend?.Most > 0 ? demand["trend"] : demand.Field).Reject(
                $"Within {episodes:N0} episodes the mean could grow past 1e12. Lower the trend or the factors, or play fewer episodes.");
        }

        return movement with { EpisodesPerYear = yearLength };
    }

    /// <summary>The parameter that it gives takes an episode in place of a period.</summary>
    private Parameter ReadYear(Section year, out double? yearLength)
    {
        if (year["factors"].Exists)
        {
            year["amplitude"].Forbid("A year has factors or an amplitude, not both.");
            year["phase"].Forbid("A phase shifts an amplitude's wave, not factors.");
            Parameter[] factors =
            [
                .. year["factors"].Items("[0.8, 1, 1.3], with a factor for each episode of the year", LongestYear)
                    .Select((factor, index) => Required(factor, $"year factor {index}", Bounds.Amount)),
            ];
            if (year["episodes"].Number(YearLength) is > 0 and double length && factors.Length > 0 && length != factors.Length)
            {
                year["episodes"].Reject($"There are {factors.Length} factors, which make a year of that many episodes. Remove this key.");
            }

            yearLength = factors.Length;
            Parameter each = Parameter.ByPeriod(factors);
            return each with { At = (drawn, episode) => each.At(drawn, episode % factors.Length) };
        }

        double episodesInYear = year.OrDefault("episodes").Number(YearLength);
        yearLength = episodesInYear;
        Parameter amplitude = Required(year.Required("amplitude", "0.3"), "year amplitude", Bounds.Share);
        Parameter phase = Required(year.OrDefault("phase"), "year phase", Bounds.Signed);

        // Taking whole years off first gives the same week of every year the very same factor, and so the same solution.
        return new Parameter(1 - amplitude.Most, 1 + amplitude.Most, (drawn, episode) => 1 + (amplitude.At(drawn, 0)
            * Math.Sin(2 * Math.PI * (((episode + 1) % episodesInYear) + phase.At(drawn, 0)) / episodesInYear)));
    }

    private ShiftSpec ReadShift(Field item, int index)
    {
        Section shift = item.Section(Keys.Shift);
        return new ShiftSpec(
            Required(shift.Required("episode", "60"), $"shift {index} episode", Episode(episodes)),
            Required(shift.Required("factor", "1.5"), $"shift {index} factor", Bounds.Amount));
    }

    private Parameter Required(Field field, string name, Bounds bounds) =>
        parameters.ReadOne(field, name, bounds) ?? Parameter.Constant(double.NaN);
}
