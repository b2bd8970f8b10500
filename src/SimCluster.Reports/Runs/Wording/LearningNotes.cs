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
        plan.Scoring.Has(Figure.Shelf) ? [.. OnStart(plan.Scoring, cells), .. OnTraps(cells)] : [];

    private static IEnumerable<PlanNote> OnStart(Scoring scoring, IReadOnlyList<Scoreboard> cells)
    {
        Overtaking[] found = [.. cells.Select(cell => FindOvertaking(scoring, cell)).OfType<Overtaking>()];
        if (found is [var (cell, later, episodes, own, leaders), ..])
        {
            string where = cells.Count > 1 ? $" in {found.Length:#,0} of {cells.Count:#,0} cells, such as {cell.CellLabel}" : "";
            string start = episodes == 1 ? "episode" : Figures.Count(episodes, "episode");
            yield return new PlanNote("start_decides_ranking", episodes,
                $"The start decides this ranking{where}. {cell.Ranking[0].Name} leads over the whole run, but without the first "
                + $"{start}, {later.Name} has the lower {scoring.RankedWords}: {Figures.Number(own)} against "
                + $"{Figures.Number(leaders)}. Learners start as if demand were max_stock, which is dear if that is far above it. "
                + $"To judge them once they are under way, set warm_up: {episodes}, or lower max_stock.");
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
        string[] traps =
        [
            .. from learner in Enumerable.Range(0, cells[0].Learners.Count)
               let worst = boards.MaxBy(board => board.Learners[learner].ShareTrapped)!
               let figures = worst.Learners[learner]
               where figures.ShareTrapped >= ManyTrapped && !worst.Cell!.Learners[learner].Kind.Has(LearnerTraits.GivenLevels)
               select $"{figures.Name} in {Figures.Percent(figures.ShareTrapped)} of the product-locations"
                   + (worst.Label == "" ? "" : $" of {worst.Label}"),
        ];
        if (traps.Length > 0)
        {
            yield return new PlanNote("trapped_below_optimum", traps.Length,
                $"Trapped below the optimum: {Phrases.Join(traps)}. A shelf that sells out hides the demand that it missed, so a learner "
                + "that holds too little, and seldom tries more, does not find out. Try a learner that explores, such as thompson, and "
                + "give it a memory if demand moves.");
        }
    }

    private sealed record Overtaking(Scoreboard Cell, LearnerFigures Learner, int Episodes, double Own, double Leaders);
}
