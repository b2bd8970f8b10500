namespace SimCluster.Reports;

/// <summary>What a reader would otherwise take for a fault, or would trust too far.</summary>
internal static class RunNotes
{
    /// <summary>A learner sat at max_stock if it did for this share of the run, or for this many episodes of a long one.</summary>
    private const double MuchOfRun = 0.1, ManyEpisodes = 30;

    public static bool IsWarning(PlanNote note) => note.Key.StartsWith("warning_", StringComparison.Ordinal);

    public static IReadOnlyList<PlanNote> Of(RunPlan plan, Scoreboard whole, IReadOnlyList<Scoreboard> cells)
    {
        List<PlanNote> notes = [.. AtMaxStock(plan, cells), .. LearningNotes.Of(plan, cells)];
        if (plan.Scoring.Has(Figure.Shelf) && double.IsNaN(whole.Learners[0]["mean_orders"]))
        {
            notes.Add(new("started_by_earlier_release", null,
                "Release 0.1.0 started this run, and kept no count of stock, orders or the parts of the cost. So those figures are blank. "
                + "To get them, run the scenario again."));
        }

        if (plan.Scoring.Ranked == Figure.RealisedCost && plan.Scoring.Has(Figure.Regret))
        {
            notes.Add(new("ranked_by_realised_cost", null,
                "A replay has no true demand, so its regret is in-sample, and learners are ranked by what they paid."));
        }

        if (whole.Uncovered > 0)
        {
            string[] labels = [.. cells.Where(cell => cell.Uncovered > 0).Select(cell => cell.CellLabel)];
            string where = Figures.Count(whole.Uncovered, "product-location")
                + (cells.Count > 1 ? $" (at {Phrases.Join(labels)})" : "");
            notes.Add(new("warning_not_covered", whole.Uncovered,
                $"In {where} the logging policy never holds as much stock as "
                + "the optimal one, so the coverage ratio is infinite, and a longer log need not close the gap. Log at higher levels."));
        }

        if (cells.SelectMany(cell => cell.Groups.Prepend(cell)).SelectMany(board => board.Comparisons).ToArray() is var all
            && all.Count(pair => pair.Winner != pair.AdjustedWinner) is > 0 and int doubtful)
        {
            notes.Add(new("many_comparisons", doubtful,
                $"Among {all.Length:#,0} comparisons some look clear by chance. Allowing for their number, {doubtful:#,0} of the "
                + $"{all.Count(pair => pair.Winner is not null):#,0} that are clear on their own are called too close to call here. "
                + "comparisons.csv has both verdicts."));
        }

        if (whole.GapBound > 0)
        {
            // The bound is a worst case, and one above every gap in the run would only alarm.
            bool isTelling = whole.Learners.Any(learner => learner.FinalGap.Mean > whole.GapBound);
            notes.Add(new("discretisation", null, "Levels lie on a grid, and gaps are exact for demand rounded up to it." + (isTelling
                ? $" Under the unrounded demand a gap can be larger by at most {Figures.Number(whole.GapBound)} an episode."
                : "")));
        }

        return notes;
    }

    public static IEnumerable<PlanNote> OnUserCode(RunProgress progress) => progress.UserCodeChanges.Select(change => new PlanNote(
        "warning_learner_changed", change.Episode,
        $"The learner {change.Before.Name} changed from {change.Before.Version} to {change.Version} when the run was resumed, with "
        + $"{Figures.Count(change.Episode, "episode")} complete. Its results may mix the two. For those of one alone, run it afresh."));

    /// <summary>Null unless waves overrule something that the scenario asks for. It is said at the start, and again at the end.</summary>
    public static PlanNote? OnWaves(RunPlan plan, RunProgress progress) =>
        progress.Load.IsInWaves && (plan.Clock.EpisodesPerTick is not null || plan.Thresholds.Any(threshold => threshold.Aborts))
            ? new("warning_in_waves", null,
                "The fleet does not fit in memory at once, so it is played in waves, where episodes_per_tick and abort have no effect, "
                + "and thresholds are judged only at the end. To keep them, allow more memory or add silos.")
            : null;

    public static IEnumerable<PlanNote> OnClock(RunPlan plan, RunProgress progress, IReadOnlyList<ThresholdResult> thresholds)
    {
        if (progress.IsAborted)
        {
            string cause = thresholds.First(result => result.HasFailed && result.Threshold.Aborts).Threshold.Subject;
            return [new("warning_aborted", progress.Episode,
                $"The run was aborted after {progress.Episode:#,0} of {progress.Episodes:#,0} episodes, because the threshold on {cause} "
                + "could no longer hold. Every result is of those episodes alone.")];
        }

        if (OnWaves(plan, progress) is { } waves)
        {
            return [waves];
        }

        return thresholds.Where(result => result.Outcome == ThresholdOutcome.NotMeasured).Select(result => result.Threshold)
            .Where(threshold => plan.Clock.Schedule is not null || threshold.Learner is not null)
            .Select(threshold => new PlanNote("warning_not_measured", null, $"{threshold.Subject} was not measured, because " + (
                threshold.Learner is null ? "no tick fell in that stage. Play more episodes, or lengthen it."
                : $"only one decision in {DecisionSampler.OneIn} is timed, and this run had too few. Play more episodes.")));
    }

    /// <summary>One note for all the learners that have the same reason.</summary>
    private static IEnumerable<PlanNote> AtMaxStock(RunPlan plan, IReadOnlyList<Scoreboard> cells)
    {
        var stays = new List<Stay>();
        for (int index = 0; index < plan.LearnerNames.Count; index++)
        {
            Scoreboard longest = cells.MaxBy(cell => cell.Learners[index]["share_at_max_stock"])!;
            LearnerFigures learner = longest.Learners[index];
            if (learner["share_at_max_stock"] >= MuchOfRun || learner["mean_episodes_at_max_stock"] >= ManyEpisodes)
            {
                string episodes = Figures.Count((long)Math.Round(learner["mean_episodes_at_max_stock"]), "episode");
                string where = (longest.Cell!.WarmUp > 0 ? " after the warm-up" : "")
                    + (cells.Count > 1 ? $", at {longest.CellLabel}" : "");
                stays.Add(new Stay(
                    learner.Name, $"for {episodes} ({Figures.Percent(learner["share_at_max_stock"])} of the run{where})",
                    Reason(longest.Cell.Learners[index])));
            }
        }

        return stays.GroupBy(stay => stay.Reason).Select(alike => new PlanNote(
            "at_max_stock", null, $"On average, {string.Join(", and ", alike.Select(Clause))}. {alike.Key}"));

        static string Clause(Stay stay, int place) => $"{stay.Name} {(place == 0 ? "sat at max_stock " : "")}{stay.Length}";
    }

    private static string Reason(NamedLearner learner) => learner.Kind switch
    {
        var kind when kind.Has(LearnerTraits.GivenLevels) => "Those are the levels that were given.",
        var kind when kind.Has(LearnerTraits.Confidence) && learner.Settings.Confidence == Confidence.Theory =>
            $"This is by design: {kind.Name} lowers a level only once its confidence bound rules the higher one out, and with "
            + "confidence: theory that takes thousands of episodes. To come down far sooner, use confidence: tight.",
        var kind when kind.Has(LearnerTraits.Confidence) && learner.Settings.Confidence == Confidence.Tight =>
            $"This is by design: {kind.Name} starts there, where no demand is missed, and lowers a level only once its confidence "
            + "bound rules the higher one out. To come down sooner, with no guarantee, use algorithm: forecast.",
        var kind when kind.Has(LearnerTraits.Confidence) =>
            $"This is by design: {kind.Name} starts there, where no demand is missed, and lowers a level only once its confidence "
            + "bound rules the higher one out. To come down sooner, use confidence: tight or algorithm: forecast.",
        _ => "A learner starts at the max_stock that you give, and comes down as its sales allow. Without that key, it starts small.",
    };

    private sealed record Stay(string Name, string Length, string Reason);
}
