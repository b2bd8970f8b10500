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
        JsonFile.ToText(json => json.WriteObjects("runs", runs, run => Write(json, run)));

    private static void Write(Utf8JsonWriter json, RunProgress run)
    {
        json.WriteString("run", run.Run);
        json.WriteString("name", run.Name);
        json.WriteStartObject("tags");
        run.Tags.ToList().ForEach(tag => json.WriteString(tag.Key, tag.Value));
        json.WriteEndObject();
        json.WriteString("state", StateOf(run));
        json.WriteBoolean("collected", run.IsCollected);
        json.WriteBoolean("aborted", run.IsAborted);
        json.WriteString("problem", run.Problem);
        json.WriteString("started", run.Load.Started?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'"));
        json.WriteNumber("episode", run.Episode);
        json.WriteNumber("episodes", run.Episodes);
        json.WriteNumber("product_locations", run.ProductLocations);
        json.WriteFigure("episodes_per_second", EpisodesPerSecond(run));
        PaceLoad pace = run.Load.Pace();
        json.WriteFigure("ticks_per_second_asked", pace.AskedPace());
        json.WriteFigure("ticks_per_second_held", pace.HeldPace());
        json.WriteFigure("response_p99_seconds", pace.ResponseSeconds.Quantile(0.99));
        if (ThresholdsHeld(run) is { } held)
        {
            json.WriteBoolean("thresholds_held", held);
        }
        else
        {
            json.WriteNull("thresholds_held");
        }

        json.WriteObjects("thresholds", run.Thresholds, result => SummaryFile.WriteThresholdOutcome(json, result));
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

    private static double? EpisodesPerSecond(RunProgress run) =>
        run.Load.Timeline is [.., var last] ? last.EpisodesPlayed / last.ElapsedSeconds : null;
}
