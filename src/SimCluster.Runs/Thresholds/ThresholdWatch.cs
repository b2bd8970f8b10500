namespace SimCluster.Runs;

/// <summary>Judges thresholds after each tick. One has failed as soon as no rest of the run could make it hold.</summary>
internal static class ThresholdWatch
{
    private const string HeldPace = "ticks_per_second_held";

    /// <summary>A stage is judged when it ends. Otherwise the value must be one whose final range can be bounded early.</summary>
    public static bool CanFailEarly(Threshold threshold) => threshold.Stage is not null
        || (threshold.Max is not null && (threshold.Field.Is(MetricTraits.Rising) || IsPercentile(threshold)))
        || (threshold.Min is not null && threshold.Metric == HeldPace);

    public static IReadOnlyList<ThresholdResult> Judge(RunPlan plan, RunProgress progress, LearnerThresholds learners)
    {
        var performance = new Performance(plan, progress.Load, new ProcessFigures(0, null, 0));
        return
        [
            .. plan.Thresholds.Select(threshold =>
                !threshold.Field.Is(MetricTraits.Live) ? new ThresholdResult(threshold, double.NaN, "", ThresholdOutcome.Pending)
                : threshold.IsOnLoad ? OfLoad(threshold, plan, progress, performance)
                : OfLearner(threshold, progress, learners)),
        ];
    }

    private static ThresholdResult OfLearner(Threshold threshold, RunProgress progress, LearnerThresholds learners)
    {
        ((double value, string cell), double highest) = learners.Of(threshold);
        return double.IsNaN(value) ? new ThresholdResult(threshold, value, "", ThresholdOutcome.Pending)
            : progress.Phase == RunPhase.Finished ? ThresholdResult.Final(threshold, value, cell)
            : SoFar(threshold, value, cell, isLost: threshold.Field.Is(MetricTraits.Rising) && highest > threshold.Max);
    }

    private static ThresholdResult OfLoad(Threshold threshold, RunPlan plan, RunProgress progress, Performance performance)
    {
        Schedule? schedule = plan.Clock.Schedule;
        int stage = threshold.Stage is null ? -1 : schedule!.IndexOf(threshold.Stage);
        PaceLoad pace = stage < 0 ? progress.Load.Pace() with { TickSeconds = progress.Load.TickSeconds } : progress.Load.Stages[stage];
        long ticks = stage < 0 ? progress.Ticks() : schedule!.TicksIn(stage, progress.Ticks()),
        ticksLeft = Math.Max(ticks - pace.TickSeconds.Count, 0);
        if (performance.Measured(threshold) is not { } value)
        {
            return ticksLeft == 0 || schedule is null
                ? ThresholdResult.NotMeasured(threshold)
                : new ThresholdResult(threshold, double.NaN, "", ThresholdOutcome.Pending);
        }

        // At best, every tick that is left takes no time at all.
        LogHistogram instant = LogHistogram.Of(0, ticksLeft);
        PaceLoad best = pace with { TickSeconds = pace.TickSeconds.Plus(instant), ResponseSeconds = pace.ResponseSeconds.Plus(instant) };
        double AtBest() => Performance.MetricsOf(best).Single(metric => metric.Name == threshold.Metric).Value;
        bool isLost = (threshold.Field.Is(MetricTraits.Rising) && value > threshold.Max)
            || (IsPercentile(threshold) && AtBest() > threshold.Max)
            || (threshold.Metric == HeldPace && AtBest() < threshold.Min);

        // These two go on rising while the results are gathered.
        bool isFinal = ticksLeft == 0 && threshold.Metric is not ("wall_seconds" or "peak_memory_bytes");
        return isFinal ? ThresholdResult.Final(threshold, value) : SoFar(threshold, value, "", isLost);
    }

    private static ThresholdResult SoFar(Threshold threshold, double value, string cell, bool isLost) => new(
        threshold, value, cell,
        isLost ? ThresholdOutcome.Failed : threshold.Margin(value) >= 0 ? ThresholdOutcome.Holding : ThresholdOutcome.Failing);

    private static bool IsPercentile(Threshold threshold) =>
        threshold.Metric.StartsWith("tick_p", StringComparison.Ordinal)
            || threshold.Metric.StartsWith("response_p", StringComparison.Ordinal);
}
