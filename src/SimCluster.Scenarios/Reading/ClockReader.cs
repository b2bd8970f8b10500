using System.Globalization;
using System.Text.RegularExpressions;

namespace SimCluster.Scenarios;

internal static partial class ClockReader
{
    private const double SecondsInADay = 86_400;

    private static readonly Bounds Pace = new(1 / SecondsInADay, 1e6, "a pace above 0, from one tick a day to 1000000 a second");

    public static ClockSettings Read(Field field)
    {
        Section clock = field.Section(Keys.Clock);
        Schedule? schedule = ReadDuration(clock["tick_interval"]) is { Ticks: > 0 } interval ? Schedule.Steady(interval) : null;
        if (clock["stages"].Exists)
        {
            clock["tick_interval"].Forbid("The stages set the pace, so there can be no tick_interval beside them.");
            schedule = ReadStages(clock["stages"]);
        }

        return new ClockSettings(
            (int?)clock["episodes_per_tick"].Whole(1, Limits.Records), schedule, ReadDuration(clock["checkpoint_interval"]));
    }

    private static Schedule ReadStages(Field list)
    {
        List<Stage> stages = [];
        foreach (Field item in list.Items("[{name: calm, ticks_per_second: 5, duration: 20s}]", Limits.Stages))
        {
            Section section = item.Section(Keys.Stage);
            string name = section.Or("name", $"stage-{stages.Count + 1}").Text() ?? "?";
            if (stages.Any(stage => stage.Name == name))
            {
                section["name"].Reject($"Two stages are named {Wording.Quote(name)}. Give each its own name.");
            }

            double pace = section.Required("ticks_per_second", "5").Number(Pace);
            double? seconds = ReadDuration(section.Required("duration", "20s"))?.TotalSeconds;
            if (seconds == 0)
            {
                section["duration"].Expected("a time above 0, such as 20s");
            }

            stages.Add(new Stage(name, pace > 0 ? pace : 1, seconds > 0 ? seconds.Value : 1, section["ramp"].Flag()));
        }

        return new Schedule(stages.Count > 0 ? stages : [new Stage("?", 1, 1)]);
    }

    /// <summary>Null unless the text is a time of up to a day, such as 1m30s.</summary>
    public static TimeSpan? ParseDuration(string text)
    {
        Match time = Duration().Match(text);
        double seconds = time.Groups["count"].Captures.Zip(time.Groups["unit"].Captures).Sum(part =>
            double.Parse(part.First.Value, CultureInfo.InvariantCulture)
            * part.Second.Value switch { "ms" => 0.001, "s" => 1, "m" => 60, _ => 3600 });
        return time.Success && seconds <= SecondsInADay ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)) : null;
    }

    private static TimeSpan? ReadDuration(Field field)
    {
        TimeSpan? time = ParseDuration(field.Is("0") ? "0s" : (field.Node as Scalar)?.Text ?? "");
        if (time is null && field.Exists)
        {
            field.Expected("a time of up to a day with its unit, such as 250ms, 30s, 1m30s or 1h");
        }

        return time;
    }

    [GeneratedRegex(@"^(\s*\+?(?<count>(?>[0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)\s*(?<unit>ms|s|m|h))+$")]
    private static partial Regex Duration();
}
