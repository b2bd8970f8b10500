namespace SimCluster.Reports;

/// <summary>The sentences of a comparison, which the terminal, the page and summary.json share.</summary>
internal static class CompareText
{
    public static string Title(RunComparison comparison) =>
        $"{string.Join(", ", comparison.Others.Select(other => other.Side.Name))} against {comparison.Baseline.Name}";

    public static string Finding(Side baseline, SideComparison other) =>
        $"{OfThresholds(baseline)}{OfThresholds(other.Side)}In {other.Side.Name}, {OfResults(other.Results)}. {OfSpeed(other.Timings)}";

    public static string Sentence(GuardResult result)
    {
        (Guard guard, Change change) = (result.Guard, result.Change);
        string subject = guard.Measure.Name + (guard.Owner == "" ? "" : $" {(guard.IsOnTiming ? "in stage" : "of")} {guard.Owner}");
        string limit = $"the limit of {guard.Limit * 100:0.###}%", evidence = guard.IsOnTiming ? "runs" : "products";
        string reason = !result.Held ? $"is worse than {limit} and beyond the noise"
            : result.IsOverLimit ? $"is worse than {limit}, but within the noise. More {evidence} would settle it"
            : change.Worsening < 0 ? "is no worse" : $"is within {limit}";
        return $"{(result.Held ? "held" : "FAILED")}: {subject}{(result.Cell == "" ? "" : $" at {result.Cell}")} went from " +
            $"{Value(change.Measure, change.Baseline)} to {Value(change.Measure, change.Value)} in {result.Side.Name} " +
            $"({Signed(change.Relative)}), which {reason}.";
    }

    /// <summary>What the reader must know before trusting the figures of one side.</summary>
    public static IEnumerable<PlanNote> Notes(Side baseline, SideComparison other)
    {
        ResultComparison results = other.Results;
        FinishedRun[] runs = [.. baseline.Runs, .. other.Side.Runs];
        string[] obstacles = [.. results.Changes.Select(result => result.Change.Obstacle).OfType<string>().Distinct()];
        const string Unpaired = "The fleets' means are compared instead, which needs a larger change to be clear.";
        (bool Applies, string Key, string Text)[] notes =
        [
            (runs.Any(run => run.IsAborted), "aborted",
                $"A threshold ended {Listed([.. runs.Where(run => run.IsAborted).Select(run => run.Folder)])} early, so its figures " +
                "cover fewer episodes than the scenario says."),
            (runs.Any(run => !run.ThresholdsHeld), "thresholds_failed",
                $"A threshold failed in {Listed(runs.Where(run => !run.ThresholdsHeld).Select(run => run.Folder))}. See the report there."),
            (obstacles.Length > 0, "not_comparable", $"Some results get no verdict, because {Listed(obstacles)}."),
            (results.Baseline.Kind != results.Side.Kind, "kinds_differ",
                $"One run is {results.Baseline.Kind} and the other {results.Side.Kind}, so only figures that both have are compared."),
            (results.Pairing.DemandKeys.Count > 0, "not_paired",
                $"The results are not paired, because the demand depends on {Listed(results.Pairing.DemandKeys)}, where the scenarios " +
                $"differ. {Unpaired}"),
            (results.RecordsDiffer, "not_paired",
                $"The results are not paired, because the optimal costs differ, so a sales file has changed, or a cost file. {Unpaired}"),
            (IsMeantToPair(results) && results.Changes.Any(result => result.Pairs == 0), "not_paired",
                $"Some results are not paired, because the runs share no product-location there. {Unpaired}"),
            (IsMeantToPair(results) && results.FleetsDiffer, "fleets_differ",
                "The fleets differ, so the results cover only the product-locations that both runs have."),
            (results.LoneCells > 0, "cells_differ",
                $"The results leave out {Figures.Count(results.LoneCells, "cell")} that only one of the runs has."),
            (results.Pairing.LoneLearners.Count > 0, "learners_differ",
                $"The results leave out {Listed(results.Pairing.LoneLearners)}, which only one of the runs has."),
            (new[] { baseline, other.Side }.Any(side => side.Runs.DistinctBy(run => run.Scenario["seed"]).Count() > 1), "seeds_differ",
                $"The runs of a side have different seeds. The results are those of {results.Baseline.Folder} and {results.Side.Folder}."),
            (runs.Where(run => run.Cores is not null).DistinctBy(run => (run.Cores, run.Processor)).Count() > 1, "machines_differ",
                "The runs were made on different processors or numbers of cores, which may explain a change in speed."),
            (runs.DistinctBy(run => run.Timing("", "episodes_per_tick")).Count() > 1, "ticks_differ",
                "The runs play different numbers of episodes in a tick, so their ticks are not alike. Set clock.episodes_per_tick."),
            (Math.Min(baseline.Runs.Count, other.Side.Runs.Count) < 2, "single_run",
                "With a single run on a side, a change in speed cannot be told from noise. Give a folder of three runs for each side."),
        ];
        return notes.Where(note => note.Applies).Select(note => new PlanNote(note.Key, null, note.Text));
    }

    public static string Value(Measure measure, double value) => double.IsNaN(value) ? Figures.Missing : measure.Dimension switch
    {
        Dimension.Seconds => Figures.Duration(value),
        Dimension.Bytes => Figures.Bytes(value),
        Dimension.Share => Figures.Percent(value),
        _ => Figures.Number(value),
    };

    public static string Signed(double share) => Math.Abs(share) switch
    {
        double.NaN => Figures.Missing,
        double.PositiveInfinity => "from nothing",
        0 => "0%",
        var size => (share > 0 ? "+" : "-") + (size * 100).ToString(size < 1e-5 ? "0.#e0" : size < 1e-3 ? "0.000" : "#,0.0") + "%",
    };

    /// <summary>As files spell it.</summary>
    public static string Verdict(Change change) => System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName($"{change.Verdict}");

    /// <summary>The figure that ranks the baseline's learners, or else the first one that both runs have.</summary>
    public static Measure? Headline(ResultComparison results) => results.Changes.Select(result => result.Change.Measure).Distinct()
        .OrderBy(measure => measure.Column != results.Baseline.RankedColumn).FirstOrDefault();

    public static string Learner(ResultChange result) =>
        result.Learner.Baseline == result.Learner.Side ? result.Learner.Side : $"{result.Learner.Side} (was {result.Learner.Baseline})";

    private static bool IsMeantToPair(ResultComparison results) => results.Pairing.DemandKeys.Count == 0 && !results.RecordsDiffer;

    private static string OfResults(ResultComparison results)
    {
        if (Headline(results) is not { } measure)
        {
            return "no results can be compared with the baseline's";
        }

        string figure = measure.Title.ToLowerInvariant();
        if (results.Changes.FirstOrDefault(one => one.Change.Measure == measure && one.Change.Obstacle is not null) is { } unjudged)
        {
            return $"the {figure} cannot be set against the baseline's, because {unjudged.Change.Obstacle}";
        }

        if (results.Changes.All(result => result.Change.Verdict == ChangeVerdict.Same))
        {
            return "the results are the same as the baseline's";
        }

        // A loss is what a reader most needs to hear of, even if it is only in one group.
        ResultChange[] clear = [.. results.Changes.Where(result => result.Change.Measure == measure && IsClear(result.Change))];
        ResultChange? largest = clear.OrderBy(result => result.Change.Verdict != ChangeVerdict.Worse).ThenBy(result => result.Group != "")
            .ThenByDescending(result => Math.Abs(result.Change.Relative)).FirstOrDefault();
        return largest is null
            ? $"no learner's {figure} is clearly different from the baseline's"
            : $"the {figure} of {Learner(largest)}{(largest.Group == "" ? "" : $" on {largest.Group}")}" +
                $"{(largest.Cell == "" ? "" : $" at {largest.Cell}")} is {Verdict(largest.Change)} ({Signed(largest.Change.Relative)})" +
                (clear.Length > 1 ? $", which is one of {clear.Length:#,0} clear changes" : "");
    }

    private static string OfThresholds(Side side) => side.Runs.Count(run => !run.ThresholdsHeld) is > 0 and int failed
        ? $"{side.Name} failed its thresholds{(side.Runs.Count > 1 ? $" in {failed} of {side.Runs.Count} runs" : "")}. "
        : "";

    /// <summary>A paced run takes as long as its timetable says, so only its response time shows its speed.</summary>
    private static string OfSpeed(IReadOnlyList<TimingChange> timings)
    {
        (TimingChange? response, TimingChange? length) = (Of("response_p99_seconds"), Of("run_seconds"));
        if ((response ?? length)?.Change is not { } change)
        {
            return "";
        }

        string noise = IsClear(change) ? "beyond the noise" : double.IsNaN(change.Low) ? "and the noise is unknown" : "within the noise";
        return change.Obstacle is not null ? $"Its speed cannot be compared, because {change.Obstacle}."
            : double.IsNaN(change.Difference) ? "Only one side has a pace, so their speeds are not alike."
            : $"Its {(response is null ? "run time" : "p99 response time")} is {Figures.Duration(change.Value)} against "
                + $"{Figures.Duration(change.Baseline)} ({Signed(change.Relative)}, {noise}).";

        TimingChange? Of(string name) => timings.FirstOrDefault(timing => timing.Stage == "" && timing.Measure.Name == name);
    }

    private static bool IsClear(Change change) => change.Verdict is ChangeVerdict.Better or ChangeVerdict.Worse;

    private static string Listed(IEnumerable<string> names) => Wording.Shorten(string.Join(", ", names), 300);
}
