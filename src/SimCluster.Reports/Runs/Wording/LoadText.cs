namespace SimCluster.Reports;

/// <summary>The sentences and tables about load that the terminal and the report share.</summary>
internal static class LoadText
{
    /// <summary>The pace asked for, the pace held and the response time. Null if the run had no pace.</summary>
    public static string? Finding(Performance performance)
    {
        PaceLoad pace = performance.Pace;
        string average = performance.Stages.Count > 0 ? " on average" : "";
        string ending = pace.LagSeconds > 0 ? $" The run ended {Figures.Duration(pace.LagSeconds)} behind its schedule." : "";

        // A later stage that works off the backlog would hide this in the average.
        string behind = string.Concat(performance.Stages.Where(stage => stage.Load.HeldPace() < 0.9 * stage.Load.AskedPace())
            .OrderBy(stage => stage.Load.HeldPace() / stage.Load.AskedPace()).Take(1).Select(stage =>
                $"In the stage {stage.Name} it held only {Figures.Number(stage.Load.HeldPace())} of "
                + $"{Figures.Number(stage.Load.AskedPace())}. "));
        return pace.TickSeconds.Count == 0 ? null
            : $"Asked for {Figures.Number(pace.AskedPace())} ticks a second{average}, and held {Figures.Number(pace.HeldPace())}. "
            + $"{behind}Response time, from when a tick was due until it ended: {Spread(pace.ResponseSeconds)}.{ending}";
    }

    public static string Spread(LogHistogram seconds) =>
        $"median {Figures.Duration(seconds.Quantile(0.5))}, p99 {Figures.Duration(seconds.Quantile(0.99))}, "
        + $"longest {Figures.Duration(seconds.Quantile(1))}";

    public static Table Stages(Performance performance) => new(
        ["stage", "pace asked", "pace held", "median response", "p99 response", "median tick", "ticks", "missed"],
        [
            .. performance.Stages.Select(stage => new[]
            {
                stage.Name, Figures.Number(stage.Load.AskedPace()), Figures.Number(stage.Load.HeldPace()),
                Figures.Duration(stage.Load.ResponseSeconds.Quantile(0.5)), Figures.Duration(stage.Load.ResponseSeconds.Quantile(0.99)),
                Figures.Duration(stage.Load.TickSeconds.Quantile(0.5)), Figures.Count(stage.Load.TickSeconds.Count),
                Figures.Count(stage.Load.MissedTicks),
            }),
        ],
        TextColumns: 1);

    public static Table Decisions(Performance performance) => new(
        ["learner", "median decision", "p99 decision", "decisions timed"],
        [
            .. performance.Decisions.Where(learner => learner.Seconds.Count > 0).Select(learner => new[]
            {
                learner.Name, Figures.Duration(learner.Seconds.Quantile(0.5)), Figures.Duration(learner.Seconds.Quantile(0.99)),
                Figures.Count(learner.Seconds.Count),
            }),
        ],
        TextColumns: 1);
}
