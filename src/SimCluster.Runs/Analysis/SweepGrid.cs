namespace SimCluster.Runs;

/// <summary>The swept keys of a plan, as axes that can be measured along.</summary>
internal sealed class SweepGrid(RunPlan plan)
{
    /// <summary>Keys that `with` links are one, since no cell can tell their effects apart.</summary>
    public IReadOnlyList<SweptValues> Keys { get; } =
        [.. plan.SweptAxes.Index().GroupBy(key => key.Item, key => key.Index).Select(linked => new SweptValues(plan, [.. linked]))];

    public IEnumerable<SweptValues> Others(params SweptValues?[] keys) => Keys.Where(other => !keys.Contains(other));

    /// <summary>Such as "periods=7; episodes=512".</summary>
    public static string Setting(CellPlan cell, IEnumerable<SweptValues> keys) =>
        string.Join("; ", keys.Select(key => key.SettingOf(cell)));

    /// <summary>The cells, and separately their groups, that differ only in this key, in its order.</summary>
    public IEnumerable<Scoreboard[]> LinesAlong(SweptValues key, IEnumerable<Scoreboard> boards)
    {
        SweptValues[] others = [.. Others(key)];
        return boards.GroupBy(board => (Setting(board.Cell!, others), board.GroupName))
            .Select(line => line.OrderBy(board => key.PlaceOf(board.Cell!)).ToArray());
    }
}

/// <summary>One swept key, with any that are linked to it.</summary>
internal sealed class SweptValues
{
    private readonly int[] _placeOfCell;

    public SweptValues(RunPlan plan, int[] linked)
    {
        CellPlan[] steps = [.. plan.Cells.DistinctBy(cell => string.Join('\n', linked.Select(key => cell.Values[key])))];
        int[] measured = [.. linked.Where(IsQuantity).Take(1)];
        Columns = [.. measured.Union(linked)];
        Names = [.. Columns.Select(key => plan.SweptKeys[key])];
        if (measured is [int along])
        {
            steps = [.. steps.OrderBy(cell => double.Parse(cell.Values[along]))];
            Numbers = [.. steps.Select(cell => double.Parse(cell.Values[along]))];
        }

        Texts = [.. steps.Select(cell => string.Join(" / ", Columns.Select(key => cell.Values[key])))];
        Dictionary<string, int> places = steps.Index().ToDictionary(step => SettingOf(step.Item), step => step.Index);
        _placeOfCell = [.. plan.Cells.Select(cell => places[SettingOf(cell)])];
        IsLog = Numbers is [> 0, _, .., var last] && last >= 8 * Numbers[0]
            && WidestShare([.. Numbers.Select(number => Math.Log(number))]) < WidestShare(Numbers);

        bool IsQuantity(int key) => plan.SweptKeys[key] != "seed" && steps.DistinctBy(cell => cell.Values[key]).Count() == steps.Length
            && steps.All(cell => double.TryParse(cell.Values[key], out double number) && double.IsFinite(number));
    }

    /// <summary>The keys' places among a cell's values. The one that <see cref="Numbers"/> measures comes first.</summary>
    public int[] Columns { get; }

    public string[] Names { get; }

    /// <summary>Such as "costs.lost_sale (with costs.holding)".</summary>
    public string Title => Names.Length == 1 ? Names[0] : $"{Names[0]} (with {string.Join(", ", Names[1..])})";

    /// <summary>In the scenario's order, or in rising order if there are numbers.</summary>
    public string[] Texts { get; }

    /// <summary>Null unless the values are quantities, which a seed's are not.</summary>
    public double[]? Numbers { get; }

    /// <summary>Whether the values are closer to evenly spaced on a logarithmic scale than on a plain one.</summary>
    public bool IsLog { get; }

    public string SettingOf(CellPlan cell) => string.Join("; ", Columns.Zip(Names, (key, name) => $"{name}={cell.Values[key]}"));

    public string TextOf(CellPlan cell) => Texts[PlaceOf(cell)];

    public int PlaceOf(CellPlan cell) => _placeOfCell[cell.Index];

    /// <summary>Where a cell lies on a chart's axis.</summary>
    public double PositionOf(CellPlan cell) => Numbers?[PlaceOf(cell)] ?? PlaceOf(cell);

    /// <summary>Whether it is a setting of this learner, which a key names by its name or by its place.</summary>
    public bool Sets(LearnerFigures learner) => Names.Any(key =>
        new[] { learner.Name, $"{learner.Index + 1}" }.Any(name => $"{key}.".StartsWith($"learners.{name}.", StringComparison.Ordinal)));

    /// <summary>The value a share of the way from one to another, on this key's scale.</summary>
    public double Between(double from, double to, double share) => IsLog ? from * Math.Pow(to / from, share) : from + (share * (to - from));

    private static double WidestShare(double[] rising) =>
        rising.Zip(rising[1..], (low, high) => high - low).Max() / (rising[^1] - rising[0]);
}
