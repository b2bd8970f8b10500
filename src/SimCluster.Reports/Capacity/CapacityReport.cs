namespace SimCluster.Reports;

internal sealed record CapacityJson(
    string Name, string Varied, double? Highest, bool Confirmed, double? LowestFailing, string? FailedMetric, string? RanOut,
    string Finding, IEnumerable<DecisionTimeJson> Learners, IEnumerable<Dictionary<string, object?>> Trials, bool Stopped);

internal sealed record DecisionTimeJson(string Name, double DecisionMeanSeconds);

/// <summary>The answer of a capacity search. <paramref name="key"/> is the key that was varied, or null for the pace.</summary>
internal sealed class CapacityReport(RunPlan plan, string? key, CapacitySearch search)
{
    public const string TrialsFile = "load/trials.csv";

    private static readonly string[] Columns =
    [
        "ticks_per_second_asked", "ticks_per_second_held", "response_p50_seconds", "response_p99_seconds", "tick_p50_seconds",
        "tick_p99_seconds", "missed_ticks", "cpu_share", "peak_memory_bytes",
    ];

    public static IEnumerable<string> FileNames => [SummaryFile.Name, RunWriter.ReportFile, RunWriter.ScenarioFile, TrialsFile];

    /// <summary>If no pace fails, the pace that was asked for means nothing, and the most that was held stands in for it.</summary>
    public double? Highest =>
        key is null && search.Limit is null ? search.Trials.Min(trial => trial["ticks_per_second_held"]) : search.Highest;

    /// <summary>Whether the user ended the search before it had its answer.</summary>
    public bool WasStopped { get; init; }

    public bool IsConfirmed => search.TimesHeld >= CapacitySearch.TimesToHold;

    public string Finding => (Highest, search.Limit) switch
    {
        _ when WasStopped => $"The search was stopped after {Figures.Count(search.Trials.Count, "trial")}. " + (Highest is { } most
            ? $"So far the thresholds on load have held at {Spell(most)}."
            : "The thresholds on load have not held in any of them."),
        (null, _) => $"The thresholds on load did not hold at any load that was tried, down to {Spell(search.Limit!.Load)}.",
        (double most, null) when key is null =>
            $"The thresholds on load hold at any pace, even one that the fleet cannot keep. It plays at most {Spell(most)}. To find a "
            + "limit, add a threshold on response_p99_seconds, tighten it, or play more episodes.",
        (double most, null) => $"The thresholds on load still hold at {Spell(most)}, which is as far as the search goes.",
        (double most, _) =>
            $"The thresholds on load hold up to {Spell(most)}"
            + (key is null ? $", with {Figures.Count(plan.ProductLocations, "product-location")}. " : ". ")
            + (IsConfirmed ? $"They held there {search.TimesHeld} times out of {search.TimesHeld}."
                : "The trials were too noisy to confirm that, so try again when the machine is quieter."),
    } + string.Concat(search.Trials.OrderBy(trial => trial.Load != search.Highest).First().OtherFailures.Take(3)
        .Select(failure => $" But a threshold on results fails, which the search leaves aside: {failure}."));

    /// <summary>What failed just above the answer, and what ran out.</summary>
    public IEnumerable<string> Reasons =>
    [
        .. search.Limit is not { } limit ? Array.Empty<string>()
            : [$"At {Spell(limit.Load)}, {limit.Failure!.TrimEnd('.')}.", Cause!.Explanation],
        .. search.Trials.Where(trial => trial.Load == Highest && trial["ticks_per_second_held"] < 0.9 * trial["ticks_per_second_asked"])
            .Take(1).Select(trial =>
                $"At the answer the fleet was already falling behind: it held {Figures.Number(trial["ticks_per_second_held"])} ticks a "
                + $"second{InStage}. A longer run would fail there, so play for longer to find the load that can be kept up."),
        .. Decisions.Where(learner => plan.Stored.UserCode.Count > 0).Select(learner =>
            $"At the answer, a decision of {learner.Key} took {Figures.Duration(learner.Value)} of its own time on average."),
    ];

    public Table Trials => new(
        [
            "outcome", .. key is null ? Array.Empty<string>() : [key], $"pace asked{InStage}", $"pace held{InStage}", "median response",
            "p99 response", "cores busy",
        ],
        [
            .. search.Trials.OrderBy(trial => trial.Load).Select(string[] (trial) =>
            [
                trial.Held ? "held" : "FAILED", .. key is null ? Array.Empty<string>() : [$"{trial.Load:#,0.###}"],
                Figures.Number(key is null ? trial.Load : trial["ticks_per_second_asked"]), Figures.Number(trial["ticks_per_second_held"]),
                Figures.Duration(trial["response_p50_seconds"]), Figures.Duration(trial["response_p99_seconds"]),
                Figures.Percent(trial["cpu_share"]),
            ]),
        ],
        TextColumns: 1);

    private IEnumerable<KeyValuePair<string, double>> Decisions =>
        search.Trials.Where(trial => trial.Held).MaxBy(trial => trial.Load)?.DecisionSeconds.AsEnumerable() ?? [];

    /// <summary>A staged run's paces are those of its fastest stage.</summary>
    private string InStage => plan.FastestStage is { } stage ? $" in the stage {plan.Clock.Schedule!.Stages[stage].Name}" : "";

    private Bottleneck? Cause => search.Limit is { } limit
        ? Bottleneck.Of(limit, search.Trials.Where(trial => trial.Figures.Count > 0).MaxBy(trial => trial.Load) ?? limit)
        : null;

    public string Spell(double load) => key is null ? $"{Figures.Number(load)} ticks a second{InStage}" : $"{key}={load}";

    public void Write(string folder)
    {
        WriteTrials(Path.Combine(folder, TrialsFile));
        Page().Save(Path.Combine(folder, RunWriter.ReportFile));
        var summary = new CapacityJson(
            plan.Name, key ?? "ticks_per_second", Highest, IsConfirmed, search.Limit?.Load, search.Limit?.FailedMetric, Cause?.Name,
            string.Join(' ', Reasons.Prepend(Finding)),
            Decisions.Select(learner => new DecisionTimeJson(learner.Key, learner.Value)),
            search.Trials.Select(trial => JsonFile.Metrics(
                Columns.Select(column => new Metric(column, trial[column])),
                ("load", trial.Load), ("held", trial.Held), ("failure", trial.Failure))),
            WasStopped);
        JsonFile.Write(Path.Combine(folder, SummaryFile.Name), summary, SummaryJson.Default.CapacityJson);
    }

    private void WriteTrials(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var csv = new CsvWriter(path, ["trial", "load", "held", "failure", .. Columns]);
        foreach ((int index, Trial trial) in search.Trials.Index())
        {
            csv.Number(index + 1).Number(trial.Load).Text(trial.Held ? "true" : "false").Text(trial.Failure ?? "");
            Array.ForEach(Columns, column => csv.Number(trial[column]));
            csv.EndRow();
        }
    }

    private HtmlPage Page()
    {
        // The first trial of a search for the pace is flat out, and would squeeze all the others into one corner.
        Trial[] drawn = [.. search.Trials.Skip(key is null && search.Limit is not null ? 1 : 0).OrderBy(trial => trial.Load)];
        var load = new Axis(key ?? $"Ticks a second, asked{InStage}");
        string time = drawn.Any(trial => trial["response_p99_seconds"] > 0) ? "response" : "tick";
        return new HtmlPage($"Capacity of {plan.Name}").Finding(Finding).List(Reasons)
            .Aside("In each tick the whole fleet plays its next episodes, such as a week. Response time counts from when a tick was due "
                + "until it ended, and 99 ticks in 100 take no longer than the p99.")
            .Charts(
                new Chart(
                    $"{Phrases.Capital(time)} time against load", load, new Axis("Milliseconds"),
                    Points("p99, held", $"{time}_p99_seconds", 1000, trial => trial.Held),
                    Points("p99, failed", $"{time}_p99_seconds", 1000, trial => !trial.Held),
                    Points("median", $"{time}_p50_seconds", 1000, _ => true) with { Colour = Series.Grey })
                {
                    Caption = "Each point is one trial. A trial stops as soon as it cannot pass, so a failed one would have got worse.",
                },
                new Chart(
                    "Pace held against load", load, new Axis($"Ticks a second, held{InStage}"),
                    Points("", "ticks_per_second_held", 1, _ => true))
                {
                    Caption = "Response time counts from when a tick was due. It climbs once the pace held falls behind the pace asked.",
                })
            .Section("Trials").Table(Trials.Headers, Trials.Rows).Listing(RunWriter.ScenarioFile, plan.ResolvedYaml);

        Series Points(string name, string figure, double scale, Func<Trial, bool> isShown) =>
            new(name, [.. drawn.Where(isShown).Select(trial => trial.Load)],
                [.. drawn.Where(isShown).Select(trial => scale * trial[figure])])
            {
                Mark = Mark.Points,
            };
    }
}
