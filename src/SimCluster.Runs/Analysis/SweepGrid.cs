namespace SimCluster.Runs;

/// <summary>The swept keys of a plan, as axes that can be measured along.</summary>
internal sealed class SweepGrid(RunPlan plan)
{
    /// <summary>For each key, its values in the scenario's order, or in rising order if it is numeric.</summary>
    public IReadOnlyList<SweptValues> Keys { get; } =
        [.. plan.SweptKeys.Select((name, key) => SweptValues.Of(name, key, plan.Cells.Select(cell => cell.Values[key])))];

    /// <summary>The keys that move along none of these keys' axes.</summary>
    public IEnumerable<SweptValues> Others(params SweptValues?[] keys) =>
        Keys.Where(other => keys.All(key => key is null || plan.SweptAxes[other.Index] != plan.SweptAxes[key.Index]));

    /// <summary>Such as "periods=7; episodes=512".</summary>
    public static string Setting(CellPlan cell, IEnumerable<SweptValues> keys) =>
        string.Join("; ", keys.Select(key => $"{key.Name}={cell.Values[key.Index]}"));
}

/// <summary>One swept key. <paramref name="Numbers"/> is null unless its values are quantities, which a seed's are not.</summary>
internal sealed record SweptValues(string Name, int Index, string[] Texts, double[]? Numbers)
{
    private readonly Dictionary<string, int> _places = Texts.Index().ToDictionary(text => text.Item, text => text.Index);

    /// <summary>Whether the values are closer to evenly spaced on a logarithmic scale than on a plain one.</summary>
    public bool IsLog { get; } = Numbers is [> 0, _, .., var last] && last >= 8 * Numbers[0]
        && WidestShare([.. Numbers.Select(number => Math.Log(number))]) < WidestShare(Numbers);

    public static SweptValues Of(string name, int index, IEnumerable<string> values)
    {
        string[] texts = [.. values.Distinct()];
        if (name == "seed" || !texts.All(text => double.TryParse(text, out double number) && double.IsFinite(number)))
        {
            return new SweptValues(name, index, texts, null);
        }

        texts = [.. texts.OrderBy(double.Parse)];
        return new SweptValues(name, index, texts, Array.ConvertAll(texts, double.Parse));
    }

    public int PlaceOf(CellPlan cell) => _places[cell.Values[Index]];

    /// <summary>Where a cell lies on a chart's axis.</summary>
    public double PositionOf(CellPlan cell) => Numbers?[PlaceOf(cell)] ?? PlaceOf(cell);

    /// <summary>The value a share of the way from one to another, on this key's scale.</summary>
    public double Between(double from, double to, double share) => IsLog ? from * Math.Pow(to / from, share) : from + (share * (to - from));

    private static double WidestShare(double[] rising) =>
        rising.Zip(rising[1..], (low, high) => high - low).Max() / (rising[^1] - rising[0]);
}
