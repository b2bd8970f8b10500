namespace SimCluster.Reports;

/// <summary>Charts across cells and groups.</summary>
internal static class SweepCharts
{
    private const int MostColumns = 16, MostRows = 24, MostMaps = 4;

    /// <summary>All of them, or as many as fit, evenly spaced from the first to the last.</summary>
    public static IReadOnlyList<T> Evenly<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? items
        : [.. Enumerable.Range(0, most).Select(place => items[(int)((long)place * (items.Count - 1) / (most - 1))])];

    /// <summary>The pairs of learners that run one algorithm, aggregated and period-wise, in every cell.</summary>
    public static List<LearnerPair> EstimatorPairs(RunPlan plan)
    {
        return
        [
            .. Using(Estimator.Aggregated)
                .SelectMany(pooled => Using(Estimator.PeriodWise).Select(apart => new LearnerPair(pooled, apart)))
                .Where(pair => plan.Cells.All(cell => Settings(cell, pair.First).Algorithm == Settings(cell, pair.Second).Algorithm))
                .Take(MostMaps),
        ];

        IEnumerable<int> Using(Estimator estimator) =>
            Enumerable.Range(0, plan.LearnerNames.Count)
                .Where(learner => plan.Cells.All(cell => Settings(cell, learner).Estimator == estimator));

        static LearnerSettings Settings(CellPlan cell, int learner) => cell.Learners[learner].Settings;
    }

    /// <summary>The first swept key runs across. The other keys and the groups run down; without a sweep the groups run across.</summary>
    public static Chart WinMap(RunSummary summary, LearnerPair pair)
    {
        RunPlan plan = summary.Plan;
        IReadOnlyList<Scoreboard> boards = [.. summary.Cells.SelectMany(cell => cell.Groups.Count > 0 ? cell.Groups : [cell])];
        ILookup<string, Scoreboard> byRow = boards.ToLookup(RowOf);
        string[] allColumns = [.. boards.Select(ColumnOf).Distinct()];
        IReadOnlyList<string> columns = Evenly(allColumns, MostColumns), rows = Evenly([.. byRow.Select(row => row.Key)], MostRows);
        Tile[][] tiles = [.. rows.Select(row => columns.Select(column => TileOf(Find(row, column), pair)).ToArray())];
        bool isSample = columns.Count < allColumns.Length || rows.Count < byRow.Count;
        double limit = Math.Clamp(tiles.Max(row => row.Max(tile => Math.Abs(tile.Shade))), 0.01, 2);
        (string first, string second) = (plan.LearnerNames[pair.First], plan.LearnerNames[pair.Second]);
        string[] down = [.. plan.SweptKeys.Skip(1), .. summary.IsSweep && summary.Groups.Count > 0 ? ["group"] : Array.Empty<string>()];
        return new Chart(
            $"Mean {plan.Scoring.RankedWords} of {first}, as a multiple of that of {second}",
            new Axis(summary.IsSweep ? plan.SweptKeys[0] : "group") { Categories = columns },
            new Axis(string.Join(", ", down)) { Categories = rows })
        {
            Map = new HeatMap(
                [.. tiles.Select(row => Array.ConvertAll(row, tile => Math.Clamp(tile.Shade, -limit, limit)))],
                [.. tiles.Select(row => Array.ConvertAll(row, tile => tile.Label))],
                [.. tiles.Select(row => Array.ConvertAll(row, tile => tile.Details))], limit)
            {
                Colours = (pair.First, pair.Second),
            },
            Caption = $"Below 1, {first} wins. Above 1, {second} wins. A figure in brackets is too close to call."
                + (isSample ? $" This is a sample; {TableFiles.Comparisons} has all." : ""),
        };

        Scoreboard? Find(string row, string column) => byRow[row].FirstOrDefault(board => ColumnOf(board) == column);

        string ColumnOf(Scoreboard board) => summary.IsSweep ? board.Cell!.Values[0] : board.GroupName;

        string RowOf(Scoreboard board) =>
            summary.IsSweep ? string.Join(", ", board.Cell!.Values.Skip(1).Append(board.GroupName).Where(part => part != "")) : "";
    }

    /// <summary>Each learner against one swept key, averaged over the others.</summary>
    public static Chart AgainstKey(RunSummary summary, int key)
    {
        RunPlan plan = summary.Plan;
        IReadOnlyList<IGrouping<string, Scoreboard>> values = Evenly([.. summary.Cells.GroupBy(cell => cell.Cell!.Values[key])], 48);
        double[] places = [.. Enumerable.Range(0, values.Count).Select(place => (double)place)];
        bool isOnlyKey = plan.SweptKeys.Count == 1;
        string measure = $"Mean {plan.Scoring.RankedWords}";
        Series[] lines =
        [
            .. plan.LearnerNames.Select((name, learner) => new Series(name, places, Means(cell => cell.Learners[learner].Ranked.Mean))
            {
                Mark = Mark.LineAndPoints,
                Low = isOnlyKey ? Means(cell => cell.Learners[learner].Ranked.Low) : null,
                High = isOnlyKey ? Means(cell => cell.Learners[learner].Ranked.High) : null,
            }),
        ];
        double least = lines.Min(line => line.Y.Min()), most = lines.Max(line => line.Y.Max());
        return new Chart(
            $"{measure} against {plan.SweptKeys[key]}",
            new Axis(plan.SweptKeys[key]) { Categories = [.. values.Select(value => value.Key)] },
            new Axis(measure) { IsLog = least > 0 && most > 30 * least }, lines)
        {
            Caption = isOnlyKey ? "Bands are 95% intervals for the mean." : "Averaged over the other swept keys.",
        };

        double[] Means(Func<Scoreboard, double> figure) => [.. values.Select(cells => cells.Average(figure))];
    }

    private static Tile TileOf(Scoreboard? board, LearnerPair pair)
    {
        if (board is null)
        {
            return new Tile(0, "", "");
        }

        (LearnerFigures first, LearnerFigures second) = (board.Learners[pair.First], board.Learners[pair.Second]);
        Comparison comparison = board.Between(first, second);
        double ratio = comparison.IsTie ? 1 : first.Ranked.Mean / second.Ranked.Mean;
        string details =
            $"{board.Label}\n{first.Name}: {Figures.Number(first.Ranked.Mean)}\n{second.Name}: {Figures.Number(second.Ranked.Mean)}";
        string label = ratio is >= 0.01 and < 10 ? ratio.ToString(Math.Abs(ratio - 1) < 0.01 ? "0.000" : "0.00") : Figures.Number(ratio);
        return comparison.Winner is null
            ? new Tile(0, $"({label})", $"{details}\n{RunTables.Verdict(comparison)}")
            : new Tile(Math.Log2(ratio), label, details);
    }

    private sealed record Tile(double Shade, string Label, string Details);
}

internal sealed record LearnerPair(int First, int Second);
