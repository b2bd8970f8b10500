namespace SimCluster.Reports;

/// <summary>
/// Maps of which of two learners wins. The two keys along which the winner changes most are the axes, and each setting of the other keys
/// has a panel. Groups take an axis if one is free, and otherwise have panels too.
/// </summary>
internal sealed class WinMaps
{
    private const int MostPanels = 36, MostTiles = 20_000, MostLabelledTiles = 400;

    private readonly RunSummary _summary;
    private readonly LearnerPair _pair;
    private readonly SweptValues? _across, _down;
    private readonly string[] _groups;
    private readonly ILookup<Scoreboard, Crossover> _crossovers;
    private readonly double _limit;

    /// <summary><paramref name="shares"/> is the number of pairs that are mapped, which divide the page's room between them.</summary>
    public WinMaps(RunSummary summary, LearnerPair pair, int shares)
    {
        (_summary, _pair) = (summary, pair);
        IReadOnlyList<SweptValues> keys = summary.Boundary?.Keys ?? summary.Grid.Keys;
        _across = keys.Count > 0 ? keys[0] : null;
        _down = keys.FirstOrDefault(summary.Grid.Others(_across).Contains);
        Scoreboard[] boards = [.. summary.Cells.SelectMany(cell => cell.Groups.Count > 0 ? cell.Groups : [cell])];
        _groups = [.. boards.Select(board => board.GroupName).Distinct()];
        _crossovers = summary.Crossovers
            .Where(one => one.Key == _across && pair.Is(one.Pair.First.Index, one.Pair.Second.Index))
            .ToLookup(one => one.Below);
        _limit = Math.Clamp(boards.Max(board => Math.Abs(Shade(board))), 0.01, 2);

        SweptValues[] further = [.. summary.Grid.Others(_across, _down)];
        IGrouping<string, Scoreboard>[] all =
        [
            .. boards.GroupBy(board => Scoreboard.LabelOf(SweepGrid.Setting(board.Cell!, further), _down is null ? "" : board.GroupName)),
        ];
        int room = Math.Clamp(MostTiles / shares / all.Max(panel => panel.Count()), 1, MostPanels / shares);
        IReadOnlyList<IGrouping<string, Scoreboard>> shown = room == 1 ? [all[0]] : SweepCharts.Evenly(all, room);
        Panels = [.. shown.Select(panel => PanelOf(panel.Key, [.. panel]))];
        Explanation = $"Each tile is the mean {summary.Plan.Scoring.RankedWords} of {First} as a multiple of that of {Second}. Below 1, "
            + $"{First} wins, and above 1, {Second} does. A grey tile, or a figure in brackets, is too close to call."
            + (_crossovers.Count > 0 ? " The points mark where the winner changes, with their intervals." : "")
            + (shown.Count == all.Length ? ""
                : $" These are {shown.Count} of the {all.Length:#,0} panels, evenly chosen; {TableFiles.Comparisons} has every cell.");
    }

    public IReadOnlyList<Chart> Panels { get; }

    public string Explanation { get; }

    private string First => _summary.Plan.LearnerNames[_pair.First];

    private string Second => _summary.Plan.LearnerNames[_pair.Second];

    /// <summary>Tiles meet half-way between their values, on the key's own scale.</summary>
    private static double[] EdgesOf(SweptValues? key, int count)
    {
        double[] at = key?.Numbers ?? [.. Enumerable.Range(0, count).Select(place => (double)place)];
        Func<double, double, double, double> between = key is null ? (from, to, share) => from + (share * (to - from)) : key.Between;
        return at.Length == 1
            ? [at[0] - 0.5, at[0] + 0.5]
            : [between(at[0], at[1], -0.5), .. at.Zip(at[1..], (low, high) => between(low, high, 0.5)), between(at[^2], at[^1], 1.5)];
    }

    private Chart PanelOf(string setting, Scoreboard[] boards)
    {
        int columns = _across?.Texts.Length ?? _groups.Length, rows = _down?.Texts.Length ?? (_across is null ? 1 : _groups.Length);
        Scoreboard?[][] tiles = [.. Enumerable.Range(0, rows).Select(_ => new Scoreboard?[columns])];
        foreach (Scoreboard board in boards)
        {
            tiles[_down?.PlaceOf(board.Cell!) ?? RowWithoutKey(board)][_across?.PlaceOf(board.Cell!)
                ?? Array.IndexOf(_groups, board.GroupName)] = board;
        }

        Crossover[] marks = [.. boards.SelectMany(board => _crossovers[board]).OrderBy(Height)];
        var boundary = new Series("", [.. marks.Select(one => one.At)], [.. marks.Select(Height)])
        {
            Mark = _down?.Numbers is not null && marks.DistinctBy(Height).Count() == marks.Length ? Mark.LineAndPoints : Mark.Points,
            Colour = Series.Grey,
            Low = [.. marks.Select(one => one.Low)],
            High = [.. marks.Select(one => one.High)],
            RangesAcross = true,
        };
        bool hasLabels = columns <= 16 && rows * columns <= MostLabelledTiles;
        return new Chart(
            setting == "" ? $"{First} against {Second}" : setting,
            _across is null ? new Axis("group") { Categories = _groups } : SweepCharts.AxisOf(_across),
            _down is not null ? SweepCharts.AxisOf(_down) : new Axis(rows > 1 ? "group" : "") { Categories = rows > 1 ? _groups : [""] },
            boundary)
        {
            Map = new HeatMap(
                Each(board => board is null ? double.NaN : Ratio(board)), Each(board => board is null ? double.NaN : Shade(board)),
                Each(board => board is null || !hasLabels ? "" : Label(board)), Each(board => board is null ? "" : Details(board)), _limit)
            {
                Colours = (_pair.First, _pair.Second),
                Edges = (EdgesOf(_across, columns), EdgesOf(_down, rows)),
            },
        };

        double Height(Crossover one) => _down?.PositionOf(one.Below.Cell!) ?? RowWithoutKey(one.Below);

        T[][] Each<T>(Func<Scoreboard?, T> of) => Array.ConvertAll(tiles, row => Array.ConvertAll(row, board => of(board)));
    }

    private int RowWithoutKey(Scoreboard board) => _across is null ? 0 : Array.IndexOf(_groups, board.GroupName);

    private Comparison ComparisonIn(Scoreboard board) => board.Between(board.Learners[_pair.First], board.Learners[_pair.Second]);

    private double Ratio(Scoreboard board) =>
        ComparisonIn(board).IsTie ? 1 : board.Learners[_pair.First].Ranked.Mean / board.Learners[_pair.Second].Ranked.Mean;

    private double Shade(Scoreboard board) => ComparisonIn(board).Winner is null ? 0 : Math.Clamp(Math.Log2(Ratio(board)), -2, 2);

    /// <summary>A clear winner's figure never rounds to 1.</summary>
    private string Label(Scoreboard board)
    {
        (double ratio, bool isClear) = (Ratio(board), ComparisonIn(board).Winner is not null);
        string label = isClear && Math.Abs(ratio - 1) < 0.005 ? (ratio < 1 ? "<1" : ">1")
            : ratio is >= 0.01 and < 10 ? ratio.ToString("0.00") : Figures.Number(ratio);
        return isClear ? label : $"({label})";
    }

    private string Details(Scoreboard board) =>
        $"{Wording.Shorten(board.Label, 120)}\n{Line(_pair.First, board)}\n{Line(_pair.Second, board)}"
        + (ComparisonIn(board).Winner is null ? $"\n{RunTables.Verdict(ComparisonIn(board))}" : "");

    private static string Line(int learner, Scoreboard board) =>
        $"{Wording.Shorten(board.Learners[learner].Name, 30)}: {Figures.Number(board.Learners[learner].Ranked.Mean)}";
}
