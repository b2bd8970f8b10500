namespace SimCluster.Reports;

/// <summary>Rows of words and rounded figures. The first <paramref name="TextColumns"/> columns are words.</summary>
internal sealed record Table(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows, int TextColumns);

/// <summary>The tables that the terminal and the report share.</summary>
internal static class RunTables
{
    /// <summary>Best first. The terminal leaves out the details, to fit its width.</summary>
    public static Table Learners(RunPlan plan, Scoreboard board, bool withDetails)
    {
        Scoring scoring = plan.Scoring;
        bool showsCost = scoring.Ranked == Figure.Regret && (withDetails || scoring.HasRealShelf);
        bool asksService = !double.IsNaN(board.Learners[0]["service_level_asked"]);
        List<Column> columns =
        [
            new("learner", learner => learner.Name),
            new($"mean {scoring.RankedWords}", learner => Figures.Number(learner.Ranked.Mean)),
            new("95% interval", learner => Figures.Range(learner.Ranked.Low, learner.Ranked.High)),
            new(scoring.ExactWords, learner => Figures.Number(learner.Regret.Mean), scoring.Ranked != scoring.Exact),
            new("final gap", learner => Figures.Number(learner.FinalGap.Mean), scoring.Ranked == Figure.Regret),
            new("at optimum", learner => Figures.Percent(learner["share_at_optimum"]), scoring.Ranked == scoring.Exact),
            new("realised cost", learner => Figures.Number(learner.RealisedCost.Mean), showsCost),
            new("fill rate", learner => Figures.Percent(learner["fill_rate"])),
            new("service level", learner => Figures.Percent(learner["service_level"]), asksService),
            new("asked for", learner => Figures.Percent(learner["service_level_asked"])),
            new("mean stock", learner => Figures.Number(learner["mean_stock"]), scoring.HasRealShelf),
            new("waste", learner => Figures.Percent(learner["waste_share"]), board.Learners.Any(Wastes)),
            new("stock-outs", learner => Figures.Percent(learner["stock_out_rate"]), withDetails),
            new("at max_stock", learner => Figures.Percent(learner["share_at_max_stock"]), withDetails),
            new("effective sample size", learner => Figures.Number(learner.EffectiveSampleSize), scoring.FitsToLog || withDetails),
        ];
        columns.RemoveAll(column => !column.IsShown);
        IEnumerable<LearnerFigures> ordered = board.Ranking.Concat(board.Learners.Except(board.Ranking));
        string[][] rows = [.. ordered.Select(learner => columns.Select(column => column.Value(learner)).ToArray())];
        int[] filled =
            [.. Enumerable.Range(0, columns.Count).Where(column => column < 2 || rows.Any(row => row[column] != Figures.Missing))];
        return new Table(
            [.. filled.Select(column => columns[column].Header)],
            [.. rows.Select(row => filled.Select(column => row[column]).ToArray())], TextColumns: 1);
    }

    /// <summary>What each learner's shelves sold, held and threw away in an average product-location, best first.</summary>
    public static Table Retail(IReadOnlyList<Scoreboard> boards)
    {
        string[] words = [.. If(boards.Count > 1, "where"), "learner"];
        Column[] columns =
        [
            new("cost", learner => Figures.Number(learner.RealisedCost.Mean)),
            new("sold", learner => Figures.Number(learner["mean_units_sold"])),
            new("lost", learner => Figures.Number(learner["mean_units_lost"])),
            new("fill rate", learner => Figures.Percent(learner["fill_rate"])),
            new("service level", learner => Figures.Percent(learner["service_level"])),
            .. boards.Any(board => !double.IsNaN(board.Learners[0]["service_level_asked"]))
                ? [new Column("asked for", learner => Figures.Percent(learner["service_level_asked"]))]
                : Array.Empty<Column>(),
            new("mean stock", learner => Figures.Number(learner["mean_stock"])),
            new("periods of cover", learner => Figures.Number(learner["periods_of_cover"])),
            new("orders", learner => Figures.Number(learner["mean_orders"])),
            new("waste", learner => Figures.Percent(learner["waste_share"])),
        ];
        IEnumerable<string[]> rows =
            from board in boards
            from learner in board.Ranking.Concat(board.Learners.Except(board.Ranking))
            select (string[])
            [
                .. If(boards.Count > 1, board.Label == "" ? "(all)" : board.Label), learner.Name,
                .. columns.Select(column => column.Value(learner)),
            ];
        return new Table([.. words, .. columns.Select(column => column.Header)], [.. rows], words.Length);
    }

    /// <summary>What all the product-locations of each board paid together, with each learner.</summary>
    public static Table Costs(RunPlan plan, IEnumerable<Scoreboard> boards) => new(
        ["group", "product-locations", .. plan.LearnerNames],
        [
            .. from board in boards
               let size = board.ProductLocations / plan.Repeats
               select (string[])
               [
                   board.Label == "" ? "(all)" : board.Label, Figures.Count(size),
                   .. board.Learners.Select(learner => Figures.Number(size * learner.RealisedCost.Mean)),
               ],
        ],
        TextColumns: 1);

    /// <summary>A row for each cell or group, with each learner's ranked mean and the winner.</summary>
    public static Table Scopes(RunPlan plan, IReadOnlyList<Scoreboard> boards)
    {
        bool hasGroups = boards.Any(board => board.Group is not null), hasRivals = boards[0].Ranking.Count > 1;
        string[] places = [.. plan.SweptKeys, .. If(hasGroups, "group"), .. If(hasRivals, "winner")];
        bool hasCoverage = plan.Scoring.Has(Figure.Coverage);
        return new Table([.. places, .. plan.LearnerNames, .. If(hasCoverage, "coverage ratio")], [.. boards.Select(Row)], places.Length);

        string[] Row(Scoreboard board) =>
        [
            .. board.Cell!.Values.Select(value => Wording.Shorten(value, 60)),
            .. If(hasGroups, board.Group?.Name ?? "(all)"),
            .. If(hasRivals, Winner(board)),
            .. board.Learners.Select(learner => Figures.Number(learner.Ranked.Mean)),
            .. If(hasCoverage, Figures.Number(board.CoverageRatio)),
        ];

        static string Winner(Scoreboard board) => board.LeadOf() is not { } lead ? Figures.Missing
            : lead.Winner?.Name ?? Verdict(lead.Pair) + (board.Ranking.Count > 2 ? $": {lead.Leader.Name}, {lead.Rival.Name}" : "");
    }

    /// <summary>Each pair with its leader first, so that every saving is positive.</summary>
    public static Table Pairs(IReadOnlyList<Scoreboard> boards, Func<Scoreboard, IEnumerable<Comparison>> pairsOf, bool withDetails)
    {
        bool hasPlaces = boards.Count > 1;
        string[] words = [.. If(hasPlaces, "where"), "ahead", "behind", "verdict"];
        return new Table(
            [.. words, "by", "95% interval", "ahead in", .. withDetails ? ["behind in", "lead changed at"] : Array.Empty<string>()],
            [.. boards.SelectMany(board => pairsOf(board).Select(pair => Row(board, pair)))], words.Length);

        string[] Row(Scoreboard board, Comparison pair)
        {
            (double mean, double low, double high) = pair.Difference;
            bool isFirst = mean <= 0;
            return
            [
                .. If(hasPlaces, board.Label == "" ? "(all)" : board.Label),
                (isFirst ? pair.First : pair.Second).Name, (isFirst ? pair.Second : pair.First).Name,
                pair.Winner is null ? Verdict(pair) : pair.AdjustedWinner is null ? "clear, but only on its own" : "clear",
                Figures.Number(Math.Abs(mean)),
                isFirst ? Figures.Range(-high, -low) : Figures.Range(low, high),
                Figures.Percent(isFirst ? pair.FirstWins : pair.SecondWins),
                .. If(withDetails, Figures.Percent(isFirst ? pair.SecondWins : pair.FirstWins)),
                .. If(withDetails, LeadChangeOf(pair)),
            ];
        }
    }

    public static IEnumerable<Comparison> AgainstLeader(Scoreboard board) =>
        board.Ranking.Skip(1).Select(other => board.Between(board.Ranking[0], other));

    public static string Verdict(Comparison undecided) => undecided.IsTie ? "tie" : "too close to call";

    private static string LeadChangeOf(Comparison pair) => pair.LeadChange is not (int episode, var low, var high) ? "never"
        : $"episode {episode:#,0} ({low?.ToString("#,0") ?? "the start"} to {high?.ToString("#,0") ?? "beyond the end"})";

    private static bool Wastes(LearnerFigures learner) => learner["waste_share"] > 0;

    private static string[] If(bool isShown, string text) => isShown ? [text] : [];

    private sealed record Column(string Header, Func<LearnerFigures, string> Value, bool IsShown = true);
}
