namespace SimCluster.Reports;

/// <summary>A run's result in one sentence, which names a winner only where the paired interval does.</summary>
internal static class RunFinding
{
    public static string Of(RunPlan plan, Scoreboard whole, IReadOnlyList<Scoreboard> cells)
    {
        string measure = $"mean {plan.Scoring.RankedWords}";
        string after = After(plan);
        return (cells.Count > 1, whole.Ranking.Count > 1) switch
        {
            (true, true) => OfSweep(cells, measure),
            (true, false) => OfLoneSweep(cells, whole.Ranking[0].Index, measure),
            (false, true) => $"{after}, {OfGroups(whole, measure) ?? OfRivals(whole, measure)}.",
            (false, false) => $"{after}, {OfLoneLearner(plan.Scoring, whole, measure)}.",
        };
    }

    /// <summary>The same for a page, which also says who wins over everything where groups or cells have their own winners.</summary>
    public static string[] WithOverall(RunPlan plan, Scoreboard whole, IReadOnlyList<Scoreboard> cells)
    {
        (string finding, string measure) = (Of(plan, whole, cells), $"mean {plan.Scoring.RankedWords}");
        if (whole.Ranking is not [var best, var next, ..])
        {
            return [finding];
        }

        string average = $"Averaged over all cells, {best.Name} has a {measure} of {Figures.Number(best.Ranked.Mean)}, against "
            + $"{Figures.Number(next.Ranked.Mean)} for {next.Name}.";
        return cells.Count > 1 ? [finding, average]
            : OfGroups(whole, measure) is { } groups ? [$"{After(plan)}, {OfRivals(whole, measure)}.", $"The groups differ: {groups}."]
            : [finding];
    }

    /// <summary>What the best learner would save the whole chain. Null unless the run also plays a rule that a shop may use now.</summary>
    public static string? OfSaving(RunPlan plan, Scoreboard whole)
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
            ? $"{totals}{(paid.IsTie ? "" : ", which is too close to call")}."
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

    private static string OfRivals(Scoreboard board, string measure)
    {
        LearnerFigures best = board.Ranking[0], next = board.ClosestRival ?? board.Ranking[1];
        string low = Figures.Number(best.Ranked.Mean), high = Figures.Number(next.Ranked.Mean);
        return board.Winner is not null
            ? $"{best.Name} has the lowest {measure}: {low}, which is {Figures.Percent(1 - (best.Ranked.Mean / next.Ranked.Mean))} "
                + $"below the {high} of {next.Name}"
            : board.Between(best, next).IsTie ? $"{best.Name} and {next.Name} tie, with a {measure} of {low}"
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

    private static string OfSweep(IReadOnlyList<Scoreboard> cells, string measure)
    {
        string[] wins =
        [
            .. cells.Where(cell => cell.Winner is not null).GroupBy(cell => cell.Winner!.Name).OrderByDescending(won => won.Count())
                .Select((won, place) => $"{won.Key} {(place == 0 ? $"has the lowest {measure} " : "")}in {won.Count():#,0}"),
        ];
        int open = cells.Count(cell => cell.Winner is null);
        string rest = open == 0 ? "" : $"; {open:#,0} {(open == 1 ? "is" : "are")} too close to call";
        return wins.Length == 0
            ? $"No learner clearly has the lowest {measure} in any of the {cells.Count:#,0} cells."
            : $"Of {cells.Count:#,0} cells, {Phrases.Join(wins)}{rest}.";
    }

    private static string OfLoneSweep(IReadOnlyList<Scoreboard> cells, int learner, string measure)
    {
        Scoreboard least = cells.MinBy(Mean)!, most = cells.MaxBy(Mean)!;
        string subject = $"Over {cells.Count:#,0} cells, the {measure} of {least.Learners[learner].Name}";
        return least == most
            ? $"{subject} is always {Figures.Number(Mean(least))}."
            : $"{subject} runs from {Figures.Number(Mean(least))} ({least.CellLabel}) to {Figures.Number(Mean(most))} ({most.CellLabel}).";

        double Mean(Scoreboard cell) => cell.Learners[learner].Ranked.Mean;
    }
}
