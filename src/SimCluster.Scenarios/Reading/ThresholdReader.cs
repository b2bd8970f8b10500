namespace SimCluster.Scenarios;

internal sealed class ThresholdReader(CellSpec cell, ClockSettings clock)
{
    public Threshold[] Read(Field list) => list.Node is ListNode { Items: [] }
        ? []
        : [.. list.Items("[{metric: wall_seconds, max: 60}]", Limits.Thresholds).Select(item => Read(item.Section(Keys.Threshold)))];

    private Threshold Read(Section section)
    {
        string? learner = cell.Learners.Count == 0 ? section["learner"].Text() : section["learner"].Choice(cell.LearnerNames);
        SummaryMetric? metric = ReadMetric(section.Required("metric", "mean_regret"), section["learner"].Exists);
        if (metric is not null && !cell.Scoring.Has(metric.Needs))
        {
            section["metric"].Reject($"An offline study has no {metric.Name}. Use mean_final_gap.");
        }

        if (SummaryMetrics.OfDecisions.Contains(metric))
        {
            section["group"].Forbid("The time of a decision is not kept by group.");
        }

        Bounds bounds = metric?.Is(MetricTraits.Share) == true ? Bounds.Share : Bounds.Any;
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

        return new Threshold(learner, metric?.Name ?? "", min, max)
        {
            Group = ReadGroup(section["group"], section["learner"].Exists),
            Stage = ReadStage(section["stage"], metric),
            Aborts = section["abort"].Flag(),
        };
    }

    /// <summary>The groups that a history's column makes are checked once its file has been read.</summary>
    private string? ReadGroup(Field field, bool hasLearner) => hasLearner
        ? cell.Histories.Any(history => history.IsGrouped)
            ? field.Text()
            : ReadName(field, cell.Groups.Select(group => group.Name), "The fleet has no groups.")
        : ReadName(field, [], "Only a learner's figures are kept by group, and this threshold names no learner.");

    private string? ReadStage(Field field, SummaryMetric? metric) => metric is null || metric.Is(MetricTraits.ByStage)
        ? ReadName(field, clock.Schedule?.Stages.Select(stage => stage.Name) ?? [], "The clock has no stages.")
        : ReadName(field, [], $"Only ticks, pace and response times are kept by stage, and {metric.Name} is not.");

    private static string? ReadName(Field field, IEnumerable<string> names, string whyThereAreNone)
    {
        if (names.Where(name => name != "").ToArray() is [_, ..] known)
        {
            return field.Choice(known);
        }

        field.Forbid(whyThereAreNone);
        return null;
    }

    private static SummaryMetric? ReadMetric(Field field, bool hasLearner)
    {
        IReadOnlyList<SummaryMetric> own = hasLearner ? SummaryMetrics.WithLearner : SummaryMetrics.OfPerformance;
        IReadOnlyList<SummaryMetric> other = hasLearner ? SummaryMetrics.OfPerformance : SummaryMetrics.WithLearner;
        if (!own.Any(metric => field.Is(metric.Name)) && other.Any(metric => field.Is(metric.Name)))
        {
            field.Reject(hasLearner ? "This measures the whole run. Remove learner." : "This measures a learner. Add learner: NAME.");
            return null;
        }

        string? name = field.Choice([.. own.Select(metric => metric.Name)]);
        return own.FirstOrDefault(metric => metric.Name == name);
    }
}
