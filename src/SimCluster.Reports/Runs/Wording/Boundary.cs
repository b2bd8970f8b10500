namespace SimCluster.Reports;

/// <summary>Where the winner of a sweep changes, for the pair of learners and the key that show it best.</summary>
internal sealed class Boundary
{
    private readonly RunSummary _summary;
    private readonly Crossover[] _ofPair;

    public Boundary(RunSummary summary)
    {
        _summary = summary;
        HashSet<int> contenders = [.. summary.Whole.Ranking.Select(learner => learner.Index)];

        // A change between two learners that both lose to a third is no reason to choose differently.
        IGrouping<LearnerPair, Crossover>? most = summary.Crossovers
            .Where(one => contenders.Contains(one.Pair.First.Index) && contenders.Contains(one.Pair.Second.Index))
            .GroupBy(one => new LearnerPair(one.Pair.First.Index, one.Pair.Second.Index))
            .MaxBy(pair => (pair.Count(one => one.Above.Ranking[0] == one.WinnerAbove), pair.Count()));
        (Pair, _ofPair) = (most?.Key, most?.ToArray() ?? []);
        Keys = [.. summary.Grid.Keys.OrderByDescending(
            key => (_ofPair.Count(one => one.Key == key) * key.Texts.Length, key.Numbers is not null))];
    }

    /// <summary>Null if no winner changes.</summary>
    public LearnerPair? Pair { get; }

    /// <summary>The key along which the winner changes most often comes first.</summary>
    public IReadOnlyList<SweptValues> Keys { get; }

    public IReadOnlyList<Crossover> Main => [.. _ofPair.Where(one => one.Key == Keys[0])];

    /// <summary>The first gives the boundary, and the others add to it. There are none if no swept key is a number.</summary>
    public IReadOnlyList<string> Sentences => Pair is null
        ? Keys[0].Numbers is null ? [] : ["No clear winner gives way to another along any swept number."]
        : [Lead(), .. Rest(), .. Keys.Skip(1).Select(Also).OfType<string>()];

    public Table Table
    {
        get
        {
            SweptValues[] others = [.. _summary.Grid.Others(Keys[0])];
            string[] words = [.. others.Select(key => key.Name), .. _summary.Groups.Count > 0 ? ["group"] : Array.Empty<string>()];
            return new Table([.. words, "winner below", "winner above", "changes at", "interval"], [.. Main.Select(Row)], words.Length + 2);

            string[] Row(Crossover one) =>
            [
                .. others.Select(key => Wording.Shorten(one.Below.Cell!.Values[key.Index], 60))
                    .Append(one.Below.Group?.Name ?? "(all)").Take(words.Length),
                one.WinnerBelow.Name, one.WinnerAbove.Name, Figures.Number(one.At), $"{one.Low} to {one.High}",
            ];
        }
    }

    private static IGrouping<string, Crossover> MostCommonWay(IEnumerable<Crossover> crossovers) =>
        crossovers.GroupBy(one => one.WinnerAbove.Name).MaxBy(way => way.Count())!;

    private string Lead()
    {
        Crossover[] usual = [.. MostCommonWay(Main).OrderBy(one => one.At)];
        (Crossover lowest, Crossover highest) = (usual[0], usual[^1]);
        string change = $"{lowest.WinnerAbove.Name} overtakes {lowest.WinnerBelow.Name} once {Keys[0].Name} passes";
        return usual.Length == 1
            ? $"{change} about {Figures.Number(lowest.At)}, and very likely between {lowest.Low} and {lowest.High}{Where(lowest)}."
            : $"{change} a boundary, which lies from about {Figures.Number(lowest.At)}{Where(lowest)} "
                + $"to about {Figures.Number(highest.At)}{Where(highest)}.";
    }

    /// <summary>How the settings with no boundary came out.</summary>
    private IEnumerable<string> Rest()
    {
        Scoreboard[][] lines = [.. Crossover.LinesAlong(_summary.Grid, Keys[0], _summary.CellsAndGroups)];
        HashSet<Scoreboard> crossed = [.. Main.Select(one => one.Below)];
        Scoreboard[][] uncrossed = [.. lines.Where(line => !line.Any(crossed.Contains))];
        string[] outcomes =
        [
            .. uncrossed.CountBy(line => line.Select(WinnerOf).FirstOrDefault(winner => winner is not null) ?? "")
                .OrderByDescending(won => won.Value)
                .Select(
                won => won.Key == "" ? $"neither clearly wins in {won.Value:#,0}" : $"only {won.Key} clearly wins in {won.Value:#,0}"),
        ];
        int reversed = Main.Count - MostCommonWay(Main).Count();
        return
        [
            .. outcomes.Take(1).Select(_ =>
                $"The winner changes in {lines.Length - uncrossed.Length:#,0} of {lines.Length:#,0} settings. "
                + $"Of the rest, {Phrases.Join(outcomes)}."),
            .. reversed > 0 ? [$"It changes the other way {Figures.Count(reversed, "time")}."] : Array.Empty<string>(),
        ];

        string? WinnerOf(Scoreboard board) => board.Between(board.Learners[Pair!.First], board.Learners[Pair.Second]).Winner?.Name;
    }

    private string? Also(SweptValues key) =>
        _ofPair.Where(one => one.Key == key).ToArray() is [_, ..] along && MostCommonWay(along) is var way
        ? $"Higher {key.Name} also hands the win to {way.Key}, in {Figures.Count(way.Count(), "setting")}."
        : null;

    private string Where(Crossover one) =>
        Scoreboard.LabelOf(SweepGrid.Setting(one.Below.Cell!, _summary.Grid.Others(one.Key)), one.Below.GroupName) is [_, ..] setting
            ? $" (at {Wording.Shorten(setting, 200)})"
            : "";
}
