namespace SimCluster.Runs;

/// <summary>Warns before a run of the thresholds that will not do what they seem to.</summary>
internal static class ThresholdNotes
{
    public static IEnumerable<PlanNote> For(RunSpec run) =>
    [
        .. run.Thresholds.Where(threshold => threshold.Field.Is(MetricTraits.NeedsPace) && run.Clock.Schedule is null).Select(threshold =>
            new PlanNote("warning_not_measured", null,
                $"{threshold.Subject} is not measured in a run with no pace, so its threshold tests nothing. "
                + "Add clock.tick_interval or clock.stages.")),
        .. run.Thresholds.Where(threshold => threshold.Aborts && !ThresholdWatch.CanFailEarly(threshold)).Select(threshold =>
            new PlanNote("warning_abort_too_late", null,
                $"Whether {threshold.Subject} holds is known only when the run ends, so its abort has no effect.")),
    ];
}
