namespace SimCluster.Reports;

/// <summary>Every change of winner in a sweep, among all its learners or within one pair.</summary>
internal sealed class Boundary
{
    private const int MostSentences = 5;

    private readonly RunSummary _summary;
    private readonly LearnerPair? _pair;
    private readonly Line[] _lines;

    public Boundary(RunSummary summary, LearnerPair? pair = null)
    {
        (_summary, _pair) = (summary, pair);
        Line[] lines =
        [
            .. from key in summary.Grid.Keys
               from boards in summary.Grid.LinesAlong(key, summary.CellsAndGroups)
               select new Line(key, boards, Crossover.Along(key, boards, WinnerOf)),
        ];
        Keys =
        [
            .. lines.GroupBy(line => line.Key)
                .OrderByDescending(along => (along.Average(line => line.Changes.Length), along.Key.Numbers is not null))
                .Select(along => along.Key),
        ];
        _lines = [.. Keys.SelectMany(key => lines.Where(line => line.Key == key)).OrderBy(line => line.Group != "")];
        Changes = [.. _lines.SelectMany(line => line.Changes)];
    }

    /// <summary>The key along which the winner changes most often comes first.</summary>
    public IReadOnlyList<SweptValues> Keys { get; }

    /// <summary>Those of whole cells come before those of their groups.</summary>
    public IReadOnlyList<Crossover> Changes { get; }

    /// <summary>One for each way in which the win passes along a key, with the most common first.</summary>
    public IReadOnlyList<string> Sentences
    {
        get
        {
            (Line[] Alike, int Among)[] ways =
            [
                .. from along in _lines.GroupBy(line => (line.Key, line.Group))
                   from alike in along.Where(line => line.Changes.Length > 0).GroupBy(PathOf).OrderByDescending(way => way.Count())
                   select (alike.ToArray(), along.Count()),
            ];
            int untold = ways.Skip(MostSentences).Sum(way => way.Alike.Sum(line => line.Changes.Length));
            return ways.Length == 0 ? ["No clear winner gives way to another along any one key."] :
            [
                .. ways.Take(MostSentences).Select(way => Tell(way.Alike, way.Among)),
                .. untold > 0 ? [$"The winner changes {Figures.Count(untold, "more time")}, in other ways."] : Array.Empty<string>(),
            ];
        }
    }

    public Table Table
    {
        get
        {
            bool hasPlaces = Changes.Any(one => PlaceOf(one) != "");
            string[] words = ["along", .. hasPlaces ? ["where"] : Array.Empty<string>(), "from", "to", "between"];
            return new Table([.. words, "at about"], [.. Changes.Select(Row)], words.Length);

            string[] Row(Crossover one) =>
            [
                one.Key.Title, .. hasPlaces ? [PlaceOf(one)] : Array.Empty<string>(), one.WinnerBelow.Name, one.WinnerAbove.Name,
                $"{ValueOf(one.Key, one.Below)} and {ValueOf(one.Key, one.Above)}", Figures.Number(one.At),
            ];
        }
    }

    private static string ValueOf(SweptValues key, Scoreboard board) => Wording.Shorten(key.TextOf(board.Cell!), 60);

    /// <summary>The change with this number, in lines that all have the same winners in the same order.</summary>
    private static string Step(Line[] alike, int step)
    {
        Crossover change = alike[0].Changes[step];
        (string least, string most) = (Figures.Number(alike.Min(At)), Figures.Number(alike.Max(At)));
        bool returns = alike[0].Changes.Take(step).Any(earlier => earlier.WinnerBelow.Index == change.WinnerAbove.Index);
        return $"{(step == 0 ? $"from {change.WinnerBelow.Name}" : returns ? "back" : "on")} to {change.WinnerAbove.Name} at about {least}"
            + (most != least ? $" to {most}" : alike.Length == 1 ? $" (very likely between {change.Low} and {change.High})" : "");

        double At(Line line) => line.Changes[step].At;
    }

    private LearnerFigures? WinnerOf(Scoreboard board) => board.LeadOf(_pair)?.Winner;

    /// <summary>The values of a text key have no order, so there it matters who wins at each.</summary>
    private string PathOf(Line line) => string.Join(',', line.Key.Numbers is null
        ? line.Boards.Select(board => WinnerOf(board)?.Index)
        : line.Changes.Select(one => (int?)one.WinnerAbove.Index).Prepend(line.Changes[0].WinnerBelow.Index));

    private string Tell(Line[] alike, int among)
    {
        (SweptValues key, Scoreboard[] boards, Crossover[] changes) = alike[0];
        string story = key.Numbers is null
            ? $"the winner depends on {key.Title}: " + Phrases.Join(
            [
                .. boards.Where(board => WinnerOf(board) is not null).GroupBy(board => WinnerOf(board)!.Name, board => ValueOf(key, board))
                    .Select(won => $"{won.Key} wins at {Phrases.Join([.. won])}"),
            ])
            : $"as {key.Title} rises, the win passes {Phrases.Join([.. changes.Select((_, step) => Step(alike, step))], "changes more")}";
        string where = among == 1 ? ""
            : alike.Length == 1 ? $", at {SettingOf(changes[0])}"
            : alike.Length == among ? ", at every setting of the other keys"
            : $", at {alike.Length:#,0} of {among:#,0} settings of the other keys";
        return Phrases.Capital($"{(alike[0].Group == "" ? "" : $"in the group {alike[0].Group}, ")}{story}{where}.");
    }

    private string SettingOf(Crossover one) => Wording.Shorten(SweepGrid.Setting(one.Below.Cell!, _summary.Grid.Others(one.Key)), 200);

    private string PlaceOf(Crossover one) => Scoreboard.LabelOf(SettingOf(one), one.Below.GroupName);

    private sealed record Line(SweptValues Key, Scoreboard[] Boards, Crossover[] Changes)
    {
        public string Group => Boards[0].GroupName;
    }
}
