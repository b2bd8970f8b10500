namespace SimCluster.Runs;

/// <summary>Where a paced run that is under way stands in its schedule.</summary>
/// <param name="Stage">The name of the next tick's stage, which is empty for a steady pace.</param>
/// <param name="SecondsLeft">What the schedule has left, or what the ticks will take if they cannot keep to it.</param>
internal sealed record Timetable(string Stage, double SecondsLeft)
{
    /// <summary>Null for a run with no pace, or one that has ended.</summary>
    public static Timetable? Of(RunPlan plan, RunProgress progress)
    {
        if (plan.Clock.Schedule is not { } schedule || progress is not { Phase: RunPhase.Running, Load: { EpisodesPerTick: > 0 } load })
        {
            return null;
        }

        (int next, int ticks) = (progress.Episode / load.EpisodesPerTick, progress.Ticks());
        double scheduled = schedule.DueSeconds(ticks) - schedule.DueSeconds(next) - load.LagSeconds;
        double flatOut = load.TickSeconds.Count == 0 ? 0 : (ticks - next) * load.TickSeconds.Quantile(0.5);
        return new Timetable(schedule.Stages[schedule.StageOf(next)].Name, Math.Max(scheduled, flatOut));
    }
}
