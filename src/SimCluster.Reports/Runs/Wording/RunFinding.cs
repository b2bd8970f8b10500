namespace SimCluster.Reports;

/// <summary>The result of a run with one cell, in sentences.</summary>
internal static class RunFinding
{
    public static string Of(RunPlan plan, Scoreboard whole)
    {
        string measure = $"mean {plan.Scoring.RankedWords}";
        string ranking = whole.LeadOf() is { } lead
            ? OfGroups(whole, measure) ?? OfRivals(whole, lead, measure)
            : OfLoneLearner(plan.Scoring, whole, measure);
        return $"{OfSaving(plan, whole)} {After(plan)}, {ranking}.".TrimStart();
    }

    /// <summary>The same for a page, with the headline first. It also says who wins over all where groups have their own winners.</summary>
    public static string[] InFull(RunPlan plan, Scoreboard whole)
    {
        string measure = $"mean {plan.Scoring.RankedWords}";
        string ranking = whole.LeadOf() is { } lead ? OfRivals(whole, lead, measure) : OfLoneLearner(plan.Scoring, whole, measure);
        string? groups = OfGroups(whole, measure) is { } wins ? $"The groups differ: {wins}." : null;
        return [.. new[] { OfSaving(plan, whole), $"{After(plan)}, {ranking}.", groups }.OfType<string>()];
    }

    /// <summary>What the best learner would save the whole chain. Null unless the run also plays a rule that a shop may use now.</summary>
    private static string? OfSaving(RunPlan plan, Scoreboard whole)
    {
        if (whole.AgainstRule is not (var learner, var rule, var difference, _, _, _, _) paid)
        {
            return null;
        }

        int chain = whole.ProductLocations / plan.Repeats;
        (double own, double rules) = (chain * learner.RealisedCost.Mean, chain * rule.RealisedCost.Mean);
        (double one, double other) = (chain * Math.Abs(difference.Low), chain * Math.Abs(difference.High));
        string totals = $"Over {Phrases.Counted(plan)}, the whole chain of {Figures.Count(chain, "product-location")} pays "
            + $"{Figures.Number(own)} with {learner.Name} and {Figures.Number(rules)} with {rule.Name}";
        return paid.Winner is null || paid.Winner != whole.Between(learner, rule).AdjustedWinner
            ? $"{totals}{(paid.IsTie ? "" : ", but that difference may be chance")}."
            : $"{totals}: {learner.Name} {(own < rules ? "saves" : "costs an extra")} {Figures.Number(Math.Abs(own - rules))}, or "
                + $"{Figures.Percent(Math.Abs(own - rules) / rules)} "
                + $"(very likely {Figures.Range(Math.Min(one, other), Math.Max(one, other))}).";
    }

    private static string After(RunPlan plan) => plan.Cells[0].WarmUp > 0 ? $"Over {Phrases.Counted(plan)}"
        : $"{(plan.Scoring.FitsToLog ? "From a log of" : "After")} {Figures.Count(plan.Episodes, "episode")}";

    private static string OfLoneLearner(Scoring scoring, Scoreboard board, string measure)
    {
        LearnerFigures learner = board.Ranking[0];
        string ending = scoring.Ranked == Figure.RealisedCost || scoring.HasRealShelf
            ? $"meets {Figures.Percent(learner["fill_rate"])} of demand"
            : learner["share_at_optimum"] == 1 ? "ends at the optimum" + (board.ProductLocations > 1 ? " in every product-location" : "")
            : $"ends {Excess(learner.FinalGap.Mean, board.MeanOptimalCost)} the optimal cost";
        return $"{learner.Name} has a {measure} of {Figures.Number(learner.Ranked.Mean)}, and {ending}";
    }

    private static string Excess(double gap, double optimalCost) =>
        optimalCost > 0 ? $"{Figures.Percent(gap / optimalCost)} above" : $"{Figures.Number(gap)} an episode above";

    private static string OfRivals(Scoreboard board, Lead lead, string measure)
    {
        (LearnerFigures best, LearnerFigures next, Comparison pair) = lead;
        string low = Figures.Number(best.Ranked.Mean), high = Figures.Number(next.Ranked.Mean);
        return lead.Winner is not null
            ? $"{best.Name} has the lowest {measure}: {low}, which is {Figures.Percent(lead.Margin)} below the {high} of {next.Name}"
            : pair.IsTie ? $"{best.Name} and {next.Name} tie, with a {measure} of {low}"
            : board.ProductLocations == 1
                ? $"{best.Name} has a {measure} of {low} and {next.Name} of {high}, but one product-location cannot rank them"
            : $"{best.Name} and {next.Name} are too close to call, with a {measure} of {low} against {high}";
    }

    /// <summary>Null unless some group has a winner other than the fleet's, which the fleet's mean would hide.</summary>
    private static string? OfGroups(Scoreboard board, string measure)
    {
        Scoreboard[] decided = [.. board.Groups.Where(group => group.Winner is not null)];
        if (decided.All(group => group.Winner!.Index == board.Winner?.Index))
        {
            return null;
        }

        string[] wins =
        [
            .. decided.GroupBy(group => group.Winner!.Name).Select((won, place) =>
                $"{won.Key} {(place == 0 ? $"has the lowest {measure} " : "")}in the {Name([.. won])}"),
        ];
        return Phrases.Join(wins) + (decided.Length < board.Groups.Count ? "; the rest is too close to call" : "");

        static string Name(Scoreboard[] groups) => groups is [{ Ranking: [var best, var next, ..] } only]
            ? $"{only.GroupName} group ({Figures.Number(best.Ranked.Mean)} against {Figures.Number(next.Ranked.Mean)})"
            : $"groups {Phrases.Join([.. groups.Select(group => group.GroupName)])}";
    }
}
