namespace SimCluster.Cli;

/// <summary>The --set flags that turn a scenario into one trial of a capacity search.</summary>
internal static class TrialSettings
{
    /// <summary>
    /// Stages keep their shape and their ticks: all get faster and shorter by one factor, so that the fastest has this mean pace.
    /// </summary>
    public static IEnumerable<string> AtPace(RunPlan plan, double pace)
    {
        if (plan.Clock.Schedule is not { IsSteady: false } schedule)
        {
            return [$"clock.tick_interval={1 / pace}s"];
        }

        double factor = pace / schedule.MeanPaceOf(plan.FastestStage!.Value);
        return schedule.Stages.SelectMany((stage, index) => new[]
        {
            $"clock.stages.{index + 1}.ticks_per_second={stage.TicksPerSecond * factor}",
            $"clock.stages.{index + 1}.duration={stage.Seconds / factor}s",
        });
    }

    /// <summary>How long the timetable of a trial is, at this pace or else at the scenario's own. It is 0 if there is none.</summary>
    public static double Seconds(RunPlan plan, double? pace) => plan.Clock.Schedule is not { } schedule ? plan.PacedTicks / pace ?? 0
        : schedule.DueSeconds(plan.PacedTicks) * (schedule.MeanPaceOf(plan.FastestStage ?? 0) / pace ?? 1);

    /// <summary>A learner's results do not depend on the load, so its thresholds never end a trial.</summary>
    public static IEnumerable<string> Aborting(RunPlan plan, bool aborts) =>
        plan.Thresholds.Select((threshold, index) => $"thresholds.{index + 1}.abort={aborts && threshold.IsOnLoad}");
}
