using System.Text.Json;

namespace SimCluster.Cli;

/// <summary>What `status` says about a run, as a row of its table and as JSON.</summary>
internal static class RunStatus
{
    public static IReadOnlyList<string> Headers { get; } =
        ["run", "state", "episode", "product-locations", "episodes/s", "shards by silo", "thresholds", "name", "tags"];

    public static string[] Row(RunProgress run) =>
    [
        run.Run,
        run is { Phase: RunPhase.Finished, IsCollected: false } ? "finished, not collected" : StateOf(run),
        $"{run.Episode}/{run.Episodes}",
        $"{run.ProductLocations:N0}",
        EpisodesPerSecond(run) is { } rate ? $"{rate:N0}" : "",
        run.Phase == RunPhase.Running ? string.Join(" + ", run.Load.Silos.Select(silo => silo.Shards).Where(shards => shards > 0)) : "",
        string.Join(", ", run.Thresholds.OrderBy(result => !result.HasFailed)
            .CountBy(result => result.HasFailed ? "FAILED" : result.OutcomeName.Replace('_', ' '))
            .Select(outcome => $"{outcome.Value} {outcome.Key}").Concat(run.IsAborted ? ["aborted"] : [])),
        Wording.Shorten(run.Name, 40),
        Wording.Shorten(string.Join(", ", run.Tags.Select(tag => $"{tag.Key}={tag.Value}")), 80),
    ];

    public static IEnumerable<string> Warnings(RunProgress run) => run.Thresholds
        .Where(result => result.Outcome is ThresholdOutcome.Failed or ThresholdOutcome.Failing or ThresholdOutcome.NotMeasured)
        .Select(result => $"Threshold {result.Sentence}").Prepend(run.Problem).OfType<string>();

    public static string Json(IEnumerable<RunProgress> runs) =>
        JsonSerializer.Serialize(new StatusJson(runs.Select(JsonOf)), CommandJson.Default.StatusJson);

    private static RunStatusJson JsonOf(RunProgress run)
    {
        PaceLoad pace = run.Load.Pace();
        return new RunStatusJson(
            run.Run, run.Name, run.Tags.ToDictionary(), StateOf(run), run.IsCollected, run.IsAborted, run.Problem,
            run.Load.Started?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'"), run.Episode, run.Episodes, run.ProductLocations,
            EpisodesPerSecond(run), pace.AskedPace(), pace.HeldPace(), pace.ResponseSeconds.Quantile(0.99), ThresholdsHeld(run),
            run.Thresholds.Select(result => new ThresholdJson(result)));
    }

    /// <summary>One failure settles it at any time. Otherwise it is unknown until the run has finished and all are judged.</summary>
    private static bool? ThresholdsHeld(RunProgress run)
    {
        bool areJudged = run.Thresholds.All(result => result.Outcome is ThresholdOutcome.Held or ThresholdOutcome.NotMeasured);

        // Release 0.1.0 kept neither a name nor any outcome, so an empty list from it says nothing.
        bool isKnown = run.Phase == RunPhase.Finished && areJudged && (run.Name != "" || run.Thresholds.Count > 0);
        return run.Thresholds.Any(result => result.HasFailed) ? false : isKnown ? true : null;
    }

    private static string StateOf(RunProgress run) => run.Phase.ToString().ToLowerInvariant();

    private static double? EpisodesPerSecond(RunProgress run) => run.Load.EpisodesPlayed > 0 ? run.Load.EpisodesPerSecond() : null;
}
