namespace SimCluster.Reports;

/// <summary>
/// Maps of who wins, among all the learners and within each pair. The two keys along which the winner changes most are the axes, and each
/// setting of the other keys has a panel. Groups take an axis if one is free, and otherwise have panels too.
/// </summary>
internal sealed class WinMaps
{
    private const int PanelsAtOnce = 36, MostLabelledTiles = 400, MostPairs = 15, Colours = 10;

    /// <summary>These keep a page small. The maps of pairs get what those of the winners leave of the second.</summary>
    private const int MostTiles = 20_000, MostTilesWithPairs = 9_000;

    /// <summary>A panel with no tiles takes as much room as this many do.</summary>
    private const int TilesForAPanel = 4;

    private readonly RunSummary _summary;
    private readonly SweptValues? _across, _down;
    private readonly string[] _groups;
    private readonly IGrouping<string, Scoreboard>[] _panels;
    private readonly int _allPanels, _tiles;

    public WinMaps(RunSummary summary)
    {
        IReadOnlyList<SweptValues> keys = summary.Boundary?.Keys ?? summary.Grid.Keys;
        (_summary, _across, _down) = (summary, keys.ElementAtOrDefault(0), keys.ElementAtOrDefault(1));
        _groups = [.. summary.CellsAndGroups.Select(board => board.GroupName).Distinct()];
        SweptValues[] further = [.. summary.Grid.Others(_across, _down)];
        IGrouping<string, Scoreboard>[] all =
        [
            .. summary.CellsAndGroups.OrderBy(board => board.Group is not null)
                .GroupBy(board => Scoreboard.LabelOf(SweepGrid.Setting(board.Cell!, further), _down is null ? "" : board.GroupName)),
        ];
        int tilesEach = all.Max(panel => panel.Count()) + TilesForAPanel;
        (_allPanels, _panels) = (all.Length, [.. all.Take(Math.Max(MostTiles / tilesEach, 1))]);
        _tiles = _panels.Length * tilesEach;
    }

    public void AddTo(HtmlPage page)
    {
        LearnerPair[] all = [.. Pairs()], pairs = [.. all.Take(Math.Clamp((MostTilesWithPairs / _tiles) - 1, 1, MostPairs))];
        page.Paragraph(
            $"A tile has the colour of the learner with the lowest mean {_summary.Plan.Scoring.RankedWords} there, and says how far that "
            + "is below its nearest rival's. It is grey, with its figure in brackets, if the lead is too close to call after allowing for "
            + "the number of comparisons.");
        page.Choice("Show", pairs.Prepend(null).SelectMany(ViewsOf));
        string[] cuts = [.. Cut(_panels.Length, _allPanels, "panels"), .. Cut(pairs.Length, all.Length, "pairs")];
        if (cuts.Length > 0)
        {
            page.Aside($"There is room here for {Phrases.Join(cuts)}. {TableFiles.Comparisons} has every pair in every cell and group.");
        }

        static string[] Cut(int shown, int count, string plural) => shown < count ? [$"{shown:#,0} of the {count:#,0} {plural}"] : [];
    }

    /// <summary>With no pair, the panels give the winner among all the learners.</summary>
    public Chart[] PanelsOf(LearnerPair? pair)
    {
        int[] winners = [.. _panels.SelectMany(panel => panel).Select(board => board.LeadOf(pair)?.Winner?.Index).OfType<int>().Distinct()];
        return [.. _panels.Select(panel => PanelOf(panel, pair, [.. winners.Order()]))];
    }

    /// <summary>Whether the first runs the second's algorithm, and pools what that keeps apart: the periods, or the locations.</summary>
    private static bool Pools(LearnerSettings one, LearnerSettings other) => one.Algorithm == other.Algorithm && (one.Share == other.Share
        ? (one.Estimator, other.Estimator) == (Estimator.Aggregated, Estimator.PeriodWise)
        : other.Share == Sharing.None && one.Estimator == other.Estimator);

    private static string Details(Scoreboard board, Lead lead) => string.Join('\n',
    [
        .. Wording.Shorten(board.Label, 200).Split("; ", StringSplitOptions.RemoveEmptyEntries),
        .. new[] { lead.Leader, lead.Rival }.Select(one => $"{Wording.Shorten(one.Name, 24)}: {Figures.Number(one.Ranked.Mean)}"),
        .. lead.Winner is null ? [RunTables.Verdict(lead.Pair)] : Array.Empty<string>(),
    ]);

    /// <summary>First those with a learner whose setting is swept, then those that differ in pooling, and then by rank.</summary>
    private IEnumerable<LearnerPair> Pairs()
    {
        IReadOnlyList<LearnerFigures> ranking = _summary.Whole.Ranking;
        IReadOnlyList<NamedLearner> learners = _summary.Plan.Cells[0].Learners;
        return from one in ranking.Index()
               from other in ranking.Skip(one.Index + 1)
               where ranking.Count > 2
               let first = learners[one.Item.Index].Settings
               let second = learners[other.Index].Settings
               let isSwept = _summary.Grid.Keys.Any(key => key.Sets(one.Item) || key.Sets(other))
               orderby isSwept descending, Pools(first, second) || Pools(second, first) descending
               select new LearnerPair(Math.Min(one.Item.Index, other.Index), Math.Max(one.Item.Index, other.Index));
    }

    private IEnumerable<(string Name, Action<HtmlPage> Add)> ViewsOf(LearnerPair? pair)
    {
        string? changes = pair is null || _summary.Boundary is null ? null : string.Join(' ', new Boundary(_summary, pair).Sentences);
        foreach ((int index, Chart[] panels) in PanelsOf(pair).Chunk(PanelsAtOnce).Index())
        {
            int first = (index * PanelsAtOnce) + 1;
            string part = _panels.Length > PanelsAtOnce ? $" (panels {first} to {first + panels.Length - 1} of {_panels.Length})" : "";
            yield return (NameOf(pair) + part, page => (changes is null ? page : page.Paragraph(changes)).Charts(panels));
        }
    }

    private string NameOf(LearnerPair? pair) => pair is null ? "The winner"
        : $"{NameOf(pair.First)} against {NameOf(pair.Second)}";

    private string NameOf(int learner) => Wording.Shorten(_summary.Plan.LearnerNames[learner], 40);

    private Chart PanelOf(IGrouping<string, Scoreboard> boards, LearnerPair? pair, int[] winners)
    {
        var groups = new Axis("group") { Categories = [.. _groups.Select(name => name == "" ? "(all)" : name)] };
        Axis x = _across is null ? groups : new(_across.Title) { Categories = _across.Texts };
        Axis y = _down is not null ? new(_down.Title) { Categories = _down.Texts }
            : _across is not null && _groups.Length > 1 ? groups
            : new("") { Categories = [""] };
        bool hasLabels = x.Categories!.Count <= 16 && x.Categories.Count * y.Categories!.Count <= MostLabelledTiles;
        Tile?[][] tiles = [.. y.Categories!.Select(_ => new Tile?[x.Categories.Count])];
        foreach (Scoreboard board in boards)
        {
            if (board.LeadOf(pair) is { } lead)
            {
                (int group, string margin) = (Array.IndexOf(_groups, board.GroupName), Figures.Percent(lead.Margin));
                tiles[_down?.PlaceOf(board.Cell!) ?? (_across is null ? 0 : group)][_across?.PlaceOf(board.Cell!) ?? group] = new Tile(
                    lead.Winner is null ? winners.Length : Array.IndexOf(winners, lead.Winner.Index), lead.Margin,
                    !hasLabels ? "" : lead.Winner is null ? $"({margin})" : margin, Details(board, lead));
            }
        }

        // A learner has its colour of the other charts, unless there are more learners than colours.
        bool areMany = _summary.Plan.LearnerNames.Count > Colours;
        TileKind[] key =
        [
            .. winners.Select((learner, place) => new TileKind(NameOf(learner), areMany ? place : learner)),
            new("too close to call", Series.Grey),
        ];
        string title = $"{NameOf(pair)}, by mean {_summary.Plan.Scoring.RankedWords}";
        return new Chart(boards.Key == "" ? title : $"{title}: {boards.Key}", x, y) { Map = new TileMap(tiles, key) };
    }
}
