namespace SimCluster.Reports;

/// <summary>Where a run stands, and what its reader should do next.</summary>
/// <param name="Headline">Such as "Episode 3 of 100".</param>
/// <param name="Advice">Null while there is nothing to do but wait.</param>
/// <param name="Command">A command or a path that the advice leads up to.</param>
internal sealed record LiveStatus(string Headline, string? Advice = null, string? Command = null)
{
    private const string ResumeAnywhere = "simcluster resume DIR";

    /// <summary>The result in a sentence, which only the command that collected the run knows.</summary>
    public string? Finding { get; init; }

    /// <summary><paramref name="isFollowed"/> says that the command which serves the page is waiting for this run.</summary>
    public static LiveStatus Of(RunProgress run, bool isFollowed) => run.Phase switch
    {
        RunPhase.Finished when run.ReportPath is { } report =>
            new(Finished(run), isFollowed ? "The report is" : "On the machine that collected the results, the report is", report),
        RunPhase.Finished when isFollowed => new($"Played {Figures.Count(run.Episode, "episode")}. Writing the results"),
        RunPhase.Finished when run.IsCollected => new(Finished(run), "The report is in the folder of the command that collected the run."),
        RunPhase.Finished => new(
            Finished(run), "The results wait in the cluster. If no command is collecting them, give the run's folder to", ResumeAnywhere),
        RunPhase.Failed => Failed(run, ResumeAnywhere),
        RunPhase.Cancelled => new($"Cancelled {At(run)}", "It has no results. To start it again, run the scenario.yaml in its folder."),
        _ when run.Load.IsInWaves =>
            new($"Playing in waves: {Figures.Percent(run.ShareDone)} done. The figures are of the product-locations that have finished"),
        _ => new($"Episode {run.Episode:#,0} of {run.Episodes:#,0}"),
    };

    public static LiveStatus Interrupted(RunProgress run, string resume, bool goesOn) => goesOn
        ? new($"Stopped following {At(run)}", "The run goes on in the cluster, and has no report yet. To follow it and collect it:", resume)
        : new($"Stopped and saved {At(run)}", "There is no report yet. To finish the run:", resume);

    public static LiveStatus Failed(RunProgress run, string resume) => run.Phase == RunPhase.Cancelled
        ? Of(run, isFollowed: true)
        : new($"Failed {At(run)}", "There is no report. Once the cause is mended, finish the run with", resume);

    private static string At(RunProgress run) => run.Load.IsInWaves
        ? $"with {Figures.Percent(run.ShareDone)} done"
        : $"at episode {run.Episode:#,0} of {run.Episodes:#,0}";

    private static string Finished(RunProgress run)
    {
        int failed = run.Thresholds.Count(result => result.HasFailed), all = run.Thresholds.Count;
        return run.IsAborted ? $"Finished early, {At(run)}, because a threshold failed"
            : $"Finished {Figures.Count(run.Episodes, "episode")}"
                + (failed > 0 ? $", but {(all == 1 ? "its threshold" : $"{failed} of {all} thresholds")} failed"
                : all > 0 && run.Thresholds.All(result => result.Outcome == ThresholdOutcome.Held) ? ", and every threshold held"
                : "");
    }
}
