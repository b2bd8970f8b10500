using System.Globalization;

namespace SimCluster.Scenarios;

/// <summary>The product-locations to record. An empty list of names selects all.</summary>
internal sealed record RecordSpec(Field Field, Field[] Products, Field[] Locations, int First);

internal sealed record RunSpec(string Name, ClockSettings Clock, IReadOnlyList<Threshold> Thresholds, RecordSpec? Record);

/// <summary>Reads what belongs to the whole run, not to a cell.</summary>
internal static class RunReader
{
    private static readonly (string Suffix, double Seconds)[] TimeUnits = [("ms", 0.001), ("s", 1), ("m", 60), ("h", 3600)];

    public static RunSpec Read(Section root, string defaultName, CellSpec cell)
    {
        Section clock = root["clock"].Section(Keys.Clock);
        Field[] thresholds = root["thresholds"].Node is ListNode { Items: [] }
            ? []
            : root["thresholds"].Items("[{metric: wall_seconds, max: 60}]", 1000);
        return new RunSpec(
            root.Or("name", defaultName).Text() ?? "",
            new ClockSettings(
                (int?)clock["episodes_per_tick"].Whole(1, Limits.Records),
                ReadDuration(clock["tick_interval"]) is { Ticks: > 0 } interval ? interval : null,
                ReadDuration(clock["checkpoint_interval"])),
            [.. thresholds.Select(item => ReadThreshold(item.Section(Keys.Threshold), cell))],
            root["record"].Exists ? ReadRecord(root["record"].Section(Keys.Record)) : null);
    }

    private static TimeSpan? ReadDuration(Field field)
    {
        string text = field.Is("0") ? "0s" : (field.Node as Scalar)?.Text ?? "";
        foreach ((string suffix, double seconds) in TimeUnits.Where(unit => text.EndsWith(unit.Suffix, StringComparison.Ordinal)))
        {
            if (double.TryParse(text[..^suffix.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double count)
                && count * seconds is >= 0 and <= 86_400)
            {
                return TimeSpan.FromTicks((long)Math.Round(count * seconds * TimeSpan.TicksPerSecond));
            }
        }

        if (field.Exists)
        {
            field.Expected("a time of up to a day with its unit, such as 250ms, 30s, 5m or 1h");
        }

        return null;
    }

    private static Threshold ReadThreshold(Section section, CellSpec cell)
    {
        string? learner = cell.Learners.Count == 0 ? section["learner"].Text() : section["learner"].Choice(cell.LearnerNames);
        SummaryMetric? metric = ReadMetric(section.Required("metric", "mean_regret"), section["learner"].Exists);
        if (metric is not null && !cell.Scoring.Has(metric.Needs))
        {
            section["metric"].Reject($"An offline study has no {metric.Name}. Use mean_final_gap.");
        }

        Bounds bounds = metric?.IsShare == true ? Bounds.Share : Bounds.Any;
        double? min = section["min"].Exists ? section["min"].Number(bounds) : null;
        double? max = section["max"].Exists ? section["max"].Number(bounds) : null;
        if (min > max)
        {
            section["min"].Reject($"{min} is above max, {max}, so no run could pass. Swap them, or remove one.");
        }
        else if (min is null && max is null && section.Field.Node is MapNode)
        {
            section.Field.Reject("It sets no limit. Add min, max or both.");
        }

        return new Threshold(learner, metric?.Name ?? "", min, max);
    }

    private static SummaryMetric? ReadMetric(Field field, bool hasLearner)
    {
        IReadOnlyList<SummaryMetric> own = hasLearner ? SummaryMetrics.OfLearner : SummaryMetrics.OfPerformance;
        IReadOnlyList<SummaryMetric> other = hasLearner ? SummaryMetrics.OfPerformance : SummaryMetrics.OfLearner;
        if (!own.Any(metric => field.Is(metric.Name)) && other.Any(metric => field.Is(metric.Name)))
        {
            field.Reject(hasLearner ? "This measures the whole run. Remove learner." : "This measures a learner. Add learner: NAME.");
            return null;
        }

        string? name = field.Choice([.. own.Select(metric => metric.Name)]);
        return own.FirstOrDefault(metric => metric.Name == name);
    }

    private static RecordSpec ReadRecord(Section section)
    {
        if (section.Field.Node is MapNode { Entries: [] })
        {
            section.Field.Reject("It chooses nothing. Add products, locations or first, as in {first: 10}.");
        }

        return new RecordSpec(
            section.Field, Names(section["products"]), Names(section["locations"]),
            section["first"].Count(Limits.RecordedProductLocations));

        static Field[] Names(Field field) =>
            [.. (field.Node is Scalar ? [field] : field.Items("[P1, P2]", Limits.RecordedProductLocations))
                .Where(name => name.Text() is not null)];
    }
}
