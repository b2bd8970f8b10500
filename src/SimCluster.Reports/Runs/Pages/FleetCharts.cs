namespace SimCluster.Reports;

/// <summary>Charts of where the product-locations ended.</summary>
internal static class FleetCharts
{
    private const int MostPeriods = 120;

    public static Chart Spread(RunSummary summary)
    {
        string loss = summary.Plan.Scoring.ExactWords;
        var shares = new double[101];
        for (int percent = 0; percent < shares.Length; percent++)
        {
            shares[percent] = percent / 100.0;
        }

        return new Chart(
            $"Spread of {loss} over the fleet",
            new Axis("Product-locations, from best to worst") { IsShare = true }, new Axis(Phrases.Capital(loss)),
            [.. summary.Whole.Learners.Select(learner => new Series(learner.Name, shares, learner.Percentiles))])
        {
            Caption = "The median is at 50%, and the worst at 100%. A line that climbs at the right has a few costly failures.",
        };
    }

    public static Chart LevelsByPeriod(Scoreboard board)
    {
        int periods = board.Cell!.Periods, every = (periods + MostPeriods - 1) / MostPeriods;
        var shown = new double[(periods + every - 1) / every];
        for (int place = 0; place < shown.Length; place++)
        {
            shown[place] = (place * every) + 1;
        }

        string best = board.Tallies.Any(group => group.HasRealShelf) ? "with the true demand" : "optimal level";
        string title = board.ProductLocations > 1 ? "Mean levels" : "Levels";
        return new Chart(
            board.Label == "" ? $"{title} by period" : $"{title}: {board.Label}", new Axis("Period"), new Axis("Order-up-to level"),
            [
                .. board.Learners.Select(learner => Line(learner.Name, group => group.Levels[learner.Index])),
                Line(best, group => group.OptimalLevels) with { Mark = Mark.Line, Colour = Series.Grey, IsDashed = true },
            ])
        {
            Caption = every > 1 ? $"One period in {every} is drawn." : "",
        };

        Series Line(string name, Func<GroupTally, double[]> sums)
        {
            var means = new double[shown.Length];
            foreach (GroupTally group in board.Tallies)
            {
                for (int place = 0; place < means.Length; place++)
                {
                    means[place] += sums(group)[place * every] / board.ProductLocations;
                }
            }

            return new Series(name, shown, means) { Mark = periods <= 31 ? Mark.LineAndPoints : Mark.Line };
        }
    }

    /// <summary>One period of each sampled product-location, taken in turn.</summary>
    public static Chart LearnedAgainstOptimal(RunSummary summary)
    {
        List<ProductLocationResult> sample = summary.Samples.Even;
        int count = Math.Min(300, sample.Sum(ended => ended.OptimalLevels.Length));
        double[] optimal = Levels(ended => ended.OptimalLevels);
        double[] ends = [Math.Max(0, optimal.Min() - sample[0].Grid.Step), optimal.Max() + sample[0].Grid.Step];
        return new Chart(
            $"Learned against {Best(summary)} levels", new Axis($"{Phrases.Capital(Best(summary))} level"),
            new Axis("Learned level") { FitsData = true },
            [
                .. summary.Whole.Learners.Select(learner =>
                    new Series(learner.Name, optimal, Levels(ended => ended.Learners[learner.Index].Levels)) { Mark = Mark.Points }),
                new Series("", ends, ends) { Colour = Series.Grey, IsDashed = true },
            ])
        {
            Caption = "An even sample of product-locations and periods. Above the dashed line, a learner holds too much.",
        };

        double[] Levels(Func<ProductLocationResult, int[]> levelsOf)
        {
            var levels = new double[count];
            for (int point = 0; point < count; point++)
            {
                ProductLocationResult ended = sample[point % sample.Count];
                int period = ((point % sample.Count) + (point / sample.Count)) % ended.OptimalLevels.Length;
                levels[point] = ended.Grid.InUnits(levelsOf(ended)[period]);
            }

            return levels;
        }
    }

    public static Table LevelErrors(Scoreboard board) => new(
        ["learner", "levels too low", "optimal", "too high"],
        [
            .. board.Learners.Select(learner => new[]
            {
                learner.Name,
                Figures.Percent(learner.Sums.LevelsBelow / learner.Sums.Levels),
                Figures.Percent(1 - ((learner.Sums.LevelsBelow + learner.Sums.LevelsAbove) / learner.Sums.Levels)),
                Figures.Percent(learner.Sums.LevelsAbove / learner.Sums.Levels),
            }),
        ],
        TextColumns: 1);

    public static Table Worst(RunSummary summary)
    {
        bool hasPlaces = summary.Groups.Count > 0 || summary.IsSweep, hasCoverage = summary.Plan.Scoring.Has(Figure.Coverage);
        (string best, bool hasGap) = ($"{Best(summary)} levels", summary.Plan.Scoring.Has(Figure.Gap));
        string[] words =
            ["learner", "product", "location", .. hasPlaces ? ["where"] : Array.Empty<string>(), "learned levels", best];
        return new Table(
            [.. words, summary.Plan.Scoring.ExactWords, hasCoverage ? "coverage ratio" : hasGap ? "final gap" : "fill rate"],
            [.. summary.Whole.Ranking.SelectMany(learner => summary.Samples.Worst[learner.Index].Select(worst => Row(learner, worst)))],
            words.Length);

        string[] Row(LearnerFigures learner, WorstProductLocation worst)
        {
            (ProductLocationResult ended, LearnerResult result) = (worst.ProductLocation, worst.ProductLocation.Learners[learner.Index]);
            string place = Scoreboard.LabelOf(worst.Shard.Cell.Label, worst.Shard.Group.Name);
            return
            [
                learner.Name, ended.Key.Product, ended.Key.Location, .. hasPlaces ? [place] : Array.Empty<string>(),
                Spell(result.Levels), Spell(ended.OptimalLevels),
                Figures.Number(worst.Loss),
                hasGap
                    ? Figures.Number(hasCoverage ? ended.CoverageRatio : result.Score.Gap)
                    : Figures.Percent(result.Score.FillRate),
            ];

            string Spell(int[] levels) =>
                string.Join(' ', levels.Take(14).Select(level => ended.Grid.InUnits(level).ToString("G6")))
                    + (levels.Length > 14 ? " \u2026" : "");
        }
    }

    /// <summary>On a real shelf the yardstick is the planner with the true demand.</summary>
    private static string Best(RunSummary summary) => summary.Plan.Scoring.HasRealShelf ? "informed" : "optimal";
}
