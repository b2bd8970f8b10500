namespace SimCluster.Reports;

/// <summary>Says when a ranking owes more to how the learners start, or to one that is stuck, than to how well they learn.</summary>
internal static class LearningNotes
{
    /// <summary>The start is at most this share of the run.</summary>
    private const double LongestStart = 0.25;

    /// <summary>After the start, another learner must be ahead by this share, so that a near tie is no news.</summary>
    private const double ClearLead = 0.02;

    /// <summary>A learner is named if it is trapped in this share of a cell or a group.</summary>
    private const double ManyTrapped = 0.05;

    public static IEnumerable<PlanNote> Of(RunPlan plan, IReadOnlyList<Scoreboard> cells) =>
        plan.Scoring.Has(Figure.Shelf) ? [.. OnStart(plan, cells), .. OnTraps(cells)] : [];

    private static IEnumerable<PlanNote> OnStart(RunPlan plan, IReadOnlyList<Scoreboard> cells)
    {
        Overtaking[] found = [.. cells.Select(cell => FindOvertaking(plan.Scoring, cell)).OfType<Overtaking>()];
        if (found is [var (cell, later, episodes, own, leaders), ..])
        {
            string where = cells.Count > 1 ? $" in {found.Length:#,0} of {cells.Count:#,0} cells, such as {cell.CellLabel}" : "";
            string start = episodes == 1 ? "episode" : Figures.Count(episodes, "episode");
            yield return new PlanNote("start_decides_ranking", episodes,
                $"The start decides this ranking{where}. {cell.Ranking[0].Name} leads over {Phrases.Counted(plan)}, but without "
                + $"the run's first {start}, {later.Name} has the lower {plan.Scoring.RankedWords}: {Figures.Number(own)} against "
                + $"{Figures.Number(leaders)}. "
                + $"To judge the learners once they are under way, set warm_up: {episodes}.");
        }
    }

    /// <summary>The shortest start without which another learner would lead.</summary>
    private static Overtaking? FindOvertaking(Scoring scoring, Scoreboard cell)
    {
        LearnerCurve[] curves = [.. cell.Ranking.Select(learner => learner.Curve!)];
        for (int point = 0; point < curves[0].Count && curves[0][point].Episode <= LongestStart * cell.Cell!.Episodes; point++)
        {
            double[] rest = [.. curves.Select(curve => Total(curve[curve.Count - 1]) - Total(curve[point]))];
            if (rest.Min() is var least && least < (1 - ClearLead) * rest[0])
            {
                return new Overtaking(cell, cell.Ranking[Array.IndexOf(rest, least)], curves[0][point].Episode, least, rest[0]);
            }
        }

        return null;

        double Total(CurvePoint at) => scoring.Ranked == scoring.Exact ? at.Headline.Mean : at.MeanRealisedCost;
    }

    private static IEnumerable<PlanNote> OnTraps(IReadOnlyList<Scoreboard> cells)
    {
        Scoreboard[] boards = [.. cells.SelectMany(cell => cell.Groups.Prepend(cell))];
        Trap[] traps =
        [
            .. from learner in Enumerable.Range(0, cells[0].Learners.Count)
               let worst = boards.MaxBy(board => board.Learners[learner]["share_trapped"])!
               where worst.Learners[learner]["share_trapped"] >= ManyTrapped && Learns(worst.Cell!.Learners[learner])
               select new Trap(worst, worst.Learners[learner]),
        ];
        if (traps.Length > 0)
        {
            yield return new PlanNote("trapped_below_optimum", traps.Length,
                $"Trapped below the optimum: {Phrases.Join([.. traps.Select(trap => trap.Words)])}. A shelf that sells out hides the "
                + $"demand that it missed, so a learner that holds too little, and seldom tries more, does not find out.{Advice(traps)}");
        }
    }

    /// <summary>It names a learner of the run only if that did better than the trapped ones, and forecast only if untried.</summary>
    private static string Advice(Trap[] traps)
    {
        IReadOnlyList<NamedLearner> learners = traps[0].Board.Cell!.Learners;
        string? better = traps[0].Board.Ranking.Select(figures => figures.Name).FirstOrDefault(name =>
            Learns(learners.First(learner => learner.Name == name)) && traps.All(trap => trap.IsEscapedBy(name)));
        return better is not null ? $" In this run, {better} escapes the trap and costs less."
            : learners.Any(learner => learner.Kind.Has(LearnerTraits.Forecasts)) ? ""
            : " Add the learner forecast, which allows for the sales that it missed, to see what the trap costs.";
    }

    private static bool Learns(NamedLearner learner) => !learner.Kind.Has(LearnerTraits.GivenLevels | LearnerTraits.OptimalLevels);

    private sealed record Trap(Scoreboard Board, LearnerFigures Learner)
    {
        public string Words => $"{Learner.Name} in {Figures.Percent(Learner["share_trapped"])} of the product-locations"
            + (Board.Label == "" ? "" : $" of {Board.Label}");

        public bool IsEscapedBy(string name) => Board.Ranking.TakeWhile(ahead => ahead.Name != Learner.Name)
            .Any(ahead => ahead.Name == name && ahead["share_trapped"] < ManyTrapped);
    }

    private sealed record Overtaking(Scoreboard Cell, LearnerFigures Learner, int Episodes, double Own, double Leaders);
}
